#!/usr/bin/env bash
# `make test-cross`: runs one program on every target and compares the bits; holds the firmware to its
# limits. Its argument is Cargo's target folder, with the host's libraries and the DLL already built.
set -euo pipefail
host=$1/release
export CARGO_TARGET_DIR=$1/cross
out=$CARGO_TARGET_DIR
flags=(-std=c99 -O2 -ffp-contract=off -Wall -Wextra -pedantic -Werror -Iinclude)
cortex=(arm-none-eabi-gcc -mcpu=cortex-m7 -mthumb -mfloat-abi=hard -mfpu=fpv5-sp-d16)
FLASH_LIMIT=$((64 * 1024)) STACK_LIMIT=2048

scripts/need.sh gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm \
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user wine wine64

# Builds a target's archive, and prints its path.
archive() {
    scripts/cross-cargo.sh "$1" core rustc -p ycurve-capi --profile "$2" --crate-type staticlib >&2
    echo "$out/$1/$2/libycurve_capi.a"
}

seal() {
    CC=$3 NM=$2-nm OBJCOPY=$2-objcopy AR=$2-ar scripts/seal.sh "$1" "$out/libycurve-$2.a"
}

link_firmware() {
    "${cortex[@]}" "${flags[@]}" -Os -nostartfiles -Wl,--gc-sections,-z,noexecstack -T examples-c/firmware/link.ld \
        examples-c/firmware/startup.c "$1" "$out/libycurve-arm-none-eabi.a" -o "$2"
}

on_board() {
    timeout 300 qemu-system-arm -M mps2-an500 -display none -serial none -monitor none -semihosting -kernel "$1" 2>&1 </dev/null
}

agreed=0 failed=0
compare() {
    local name=$1 backend=$2 got
    shift 2
    if got=$("$@" | tr -d '\r') && [ "$got" = "$expected $backend" ]; then
        agreed=$((agreed + 1))
    else
        failed=$((failed + 1)) got="FAILED: '$got', expected '$expected $backend'"
    fi
    printf '%-22s %s\n' "$name" "$got"
}

built=$(archive thumbv7em-none-eabihf firmware)
seal "$built" arm-none-eabi "${cortex[*]}"
built=$(archive aarch64-unknown-linux-gnu release)
seal "$built" aarch64-linux-gnu aarch64-linux-gnu-gcc
built=$(archive riscv32imac-unknown-none-elf firmware)
echo "built for riscv32imac-unknown-none-elf: $(wc -c <"$built") bytes of archive"

link_firmware examples-c/firmware/main.c "$out/firmware.elf"
read -r text data _ < <(arm-none-eabi-size "$out/firmware.elf" | tail -n 1)
read -r _ own_data own_bss _ < <(arm-none-eabi-size -A "$out/libycurve-arm-none-eabi.a" |
    awk '/^\.data/ { data += $2 } /^\.bss/ { bss += $2 } END { print 0, data + 0, bss + 0 }')
stacks=$(on_board "$out/firmware.elf")
echo "firmware flash: $((text + data)) bytes; the library's own RAM: $((own_data + own_bss)) bytes"
echo "$stacks"
[ $((text + data)) -le $FLASH_LIMIT ] || { echo "the flash is over $FLASH_LIMIT bytes" >&2; exit 1; }
[ "$(awk -v limit=$STACK_LIMIT '/^stack/ && $NF <= limit' <<<"$stacks" | wc -l)" = 2 ] ||
    { echo "the stack is over $STACK_LIMIT bytes" >&2; exit 1; }
if arm-none-eabi-nm "$out/firmware.elf" | grep -E 'malloc|sbrk'; then
    echo "the firmware has a heap" >&2
    exit 1
fi

cc "${flags[@]}" tests/cross/digest.c "$host/libycurve.a" -o "$out/digest"
link_firmware tests/cross/digest.c "$out/digest.elf"
aarch64-linux-gnu-gcc "${flags[@]}" -static tests/cross/digest.c "$out/libycurve-aarch64-linux-gnu.a" -o "$out/digest-aarch64"
x86_64-w64-mingw32-gcc "${flags[@]}" tests/cross/digest.c "$host/ycurve.dll" -o "$host/digest.exe"

on_host=$("$out/digest")
expected=${on_host% *}
printf '%-22s %s\n' host "$on_host"
compare "Cortex-M, bare metal" scalar on_board "$out/digest.elf"
compare aarch64 neon qemu-aarch64 "$out/digest-aarch64"
compare "x86-64 with no AVX" sse2 qemu-x86_64 -cpu Nehalem "$out/digest"
compare "Windows x64, as a DLL" "${on_host#* }" scripts/wine.sh "$1" "$host/digest.exe"
echo "$agreed of $((agreed + failed)) targets agreed with the host"
[ "$failed" = 0 ]
