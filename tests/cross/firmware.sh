# Sourced by run.sh: holds the firmware examples to their limits.

cortex=(arm-none-eabi-gcc -mcpu=cortex-m7 -mthumb -mfloat-abi=hard -mfpu=fpv5-sp-d16)
firmware_library=$out/libycurve-arm-none-eabi.a

link_firmware() {
    "${cortex[@]}" "${flags[@]}" -Os -nostartfiles -Wl,--gc-sections,-z,noexecstack -T examples-c/firmware/link.ld \
        examples-c/firmware/startup.c "$1" "$firmware_library" -o "$2"
}

on_board() {
    timeout 300 qemu-system-arm -M mps2-an500 -display none -serial none -monitor none -semihosting -kernel "$1" 2>&1 </dev/null
}

# Its arguments are an example's name, and its limits of flash and of stack in KiB.
measure_firmware() {
    local image=$out/$1.elf text data zeroed stacks
    link_firmware "examples-c/firmware/$1.c" "$image"
    read -r text data zeroed _ < <(arm-none-eabi-size "$image" | tail -n 1)
    stacks=$(on_board "$image")
    printf 'firmware %s.c: %s bytes of flash, %s of RAM\n%s\n' "$1" $((text + data)) $((data + zeroed)) "$stacks"
    [ $((text + data)) -le $(($2 * 1024)) ] || fail "the flash is over $2 KiB"
    awk -v limit=$(($3 * 1024)) '!/^stack/ || $NF > limit { exit 1 }' <<<"$stacks" || fail "the stack is over $3 KiB"
    arm-none-eabi-nm "$image" | awk '/malloc|sbrk/ { found = 1 } END { exit found }' || fail "the firmware has a heap"
}

built=$(archive thumbv7em-none-eabihf firmware)
CC=${cortex[*]} NM=arm-none-eabi-nm OBJCOPY=arm-none-eabi-objcopy AR=arm-none-eabi-ar scripts/seal.sh "$built" "$firmware_library"
measure_firmware main 64 2
measure_firmware step_forward 20 2
measure_firmware market 448 32
arm-none-eabi-size -A "$firmware_library" | awk '/^\.(data|bss)/ { bytes += $2 } END { print "the library'"'"'s own RAM: " bytes + 0 " bytes" }'
