#!/bin/sh
# Runs labeller.elf with its first UART on the printer, and its second on standard output. On Debian it needs qemu-system-arm.
exec qemu-system-arm -machine mps2-an385 -display none -kernel labeller.elf \
    -serial "tcp:$TLSPCLINK_TCP,nodelay=on" -serial stdio
