#!/bin/sh
# Builds labeller.elf in the working folder. On Debian it needs gcc-arm-none-eabi.
exec arm-none-eabi-gcc -mcpu=cortex-m3 -Os -Wall -Wextra -Werror -ffreestanding -nostdlib -o labeller.elf \
    -Wl,--entry=reset,--section-start=.vectors=0,-Ttext=0x100,-Tbss=0x20000000 "$(dirname "$0")/labeller.c"
