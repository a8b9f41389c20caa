#!/usr/bin/env bash
# `make test-cross`: runs one program on every target and compares the bits; holds the firmware to its
# limits. Its argument is Cargo's target folder, with the host's libraries and the DLL already built.
set -euo pipefail
host=$1/release
export CARGO_TARGET_DIR=$1/cross
out=$(realpath -m "$CARGO_TARGET_DIR")
flags=(-std=c99 -O2 -ffp-contract=off -Wall -Wextra -pedantic -Werror -Iinclude)

scripts/need.sh gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
    gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user wine wine64 cmake ninja-build clang clang-tools lld llvm
command -v node >/dev/null || scripts/need.sh nodejs
# Debian keeps clang-cl and Apple's tools off the path.
PATH=$(llvm-config --bindir):$PATH

fail() {
    echo "$1" >&2
    exit 1
}

# Builds a target's archive, and prints its path.
archive() {
    scripts/cross-cargo.sh "$1" core rustc -p ycurve-capi --profile "$2" --crate-type staticlib >&2
    echo "$out/$1/$2/libycurve_capi.a"
}

# Builds $out/TOOLCHAIN/static and $out/TOOLCHAIN/shared.
with_cmake() {
    cmake -S tests/cross -B "$out/$1" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_TOOLCHAIN_FILE="$PWD/tests/cross/toolchains/$1.cmake" -DYCURVE_CARGO="$PWD/tests/cross/cargo.sh" "${@:2}" >/dev/null
    cmake --build "$out/$1" >"$out/$1.log" 2>&1 || fail "$(cat "$out/$1.log")"
}

make_msvc_runtime() {
    for name in msvcrt ntdll; do llvm-dlltool -m i386:x86-64 -d "tests/cross/stand-ins/$name.def" -l "$out/$name.lib"; done
    for name in start floats; do
        clang-cl --target=x86_64-pc-windows-msvc /W4 /WX /GS- /c "/Fo$out/$name.obj" -- "tests/cross/stand-ins/$name.c"
    done
    llvm-lib "/out:$out/start.lib" "$out/start.obj" "$out/floats.obj"
}

# Its arguments are a command that lists a library's global symbols, one a line, with the name last.
exports_only_ours() {
    local names
    names=$("$@" | awk 'NF && !/:$/ { sub(/^_/, "", $NF); print $NF }' | sort)
    [ "$names" = "$(nm -D --defined-only "$host/libycurve.so" | awk '{ print $NF }' | sort)" ] || fail "wrong symbols: $*"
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
    printf '%-26s %s\n' "$name" "$got"
}

source tests/cross/firmware.sh
link_firmware tests/cross/digest.c "$out/digest.elf"
built=$(archive riscv32imac-unknown-none-elf firmware)
echo "built for riscv32imac-unknown-none-elf: $(wc -c <"$built") bytes of archive"

cc "${flags[@]}" tests/cross/digest.c "$host/libycurve.a" -o "$out/digest"
x86_64-w64-mingw32-gcc "${flags[@]}" tests/cross/digest.c "$host/ycurve.dll" -o "$host/digest.exe"
built=$(archive wasm32-unknown-unknown release)
clang --target=wasm32 "${flags[@]}" -nostdlib -Wl,--no-entry,--export=main,--allow-undefined,--stack-first,-z,stack-size=65536 \
    tests/cross/digest.c "$built" -o "$out/digest.wasm"

# Each build keeps to one core, so two run at a time.
(with_cmake aarch64; with_cmake i686) &
for_linux=$!
make_msvc_runtime
with_cmake msvc -DRUNTIME="$out/start.lib $out/msvcrt.lib $out/ntdll.lib"
cp "$out/msvc/ycurve/ycurve.dll" "$out/msvc"
with_cmake darwin
wait $for_linux
for toolchain in aarch64 i686; do
    exports_only_ours llvm-nm --extern-only --defined-only "$out/$toolchain/ycurve/libycurve.a"
    exports_only_ours llvm-nm --dynamic --defined-only "$out/$toolchain/ycurve/libycurve.so"
done
exports_only_ours llvm-nm --extern-only --defined-only "$out/darwin/ycurve/libycurve.dylib"
echo "linked for aarch64-apple-darwin: $(llvm-readobj "$out/darwin/static" | sed -n 's/^Format: //p')"

on_host=$("$out/digest")
expected=${on_host% *}
printf '%-26s %s\n' host "$on_host"
compare "Cortex-M, bare metal" scalar on_board "$out/digest.elf"
compare "x86-64 with no AVX" sse2 qemu-x86_64 -cpu Nehalem "$out/digest"
compare wasm32 scalar node tests/cross/wasm.mjs "$out/digest.wasm"
compare "Windows x64, MinGW, DLL" "${on_host#* }" scripts/wine.sh "$1" "$host/digest.exe"
for kind in static shared; do
    compare "Windows x64, MSVC, $kind" "${on_host#* }" scripts/wine.sh "$1" "$out/msvc/$kind.exe"
    compare "aarch64, $kind" neon qemu-aarch64 -L /usr/aarch64-linux-gnu "$out/aarch64/$kind"
    compare "32-bit x86, $kind" scalar qemu-i386 -L /usr/i686-linux-gnu "$out/i686/$kind"
done
echo "$agreed of $((agreed + failed)) builds agreed with the host"
[ "$failed" = 0 ]
