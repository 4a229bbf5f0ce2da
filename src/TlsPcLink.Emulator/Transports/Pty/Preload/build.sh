#!/bin/sh
# Compiles the library for x64 and Arm64, as far as compilers are installed. Usage: build.sh FOLDER [true]
# With "true", a library that cannot be built is an error.
sources=$(dirname "$0")
mkdir -p "$1"
for target in x86_64:x64 aarch64:arm64; do
    machine=${target%:*}
    library=$1/libtlspclink-${target#*:}.so
    compiler=$machine-linux-gnu-gcc
    [ "$machine" != "$(uname -m)" ] || compiler=cc
    [ "$library" -nt "$sources/modem.c" ] && [ "$library" -nt "$sources/attach.c" ] && continue

    # Several projects may build at once, so the library gets its name only when it is complete.
    if "$compiler" -shared -fPIC -nostdlib -fno-stack-protector -U_FORTIFY_SOURCE -O2 -s -Wall -Wextra \
        -o "$library.$$" "$sources/modem.c" "$sources/attach.c" >"$library.log" 2>&1; then
        mv "$library.$$" "$library"
    elif [ "${2:-}" = true ]; then
        cat "$library.log"
        exit 1
    elif [ "$compiler" = cc ]; then
        echo "No C compiler built the library for modem lines, so the virtual COM port will have none; see $library.log."
    fi
done
