"""Stores a logo and prints a label. Usage: print_label.py PORT LOGO.bmp"""
import sys
from pathlib import Path

import serial  # pyserial


def send(port: serial.Serial, command: bytes, expected: bytes) -> None:
    port.write(command)
    if (reply := port.read(1)) != expected:
        sys.exit(f"{command[:20]!r} was answered with {reply!r}")


# PORT is COM3, /tmp/tlspclink or socket://127.0.0.1:9100.
with serial.serial_for_url(sys.argv[1], 9600, rtscts=True, timeout=30) as printer:
    send(printer, b"\x02a\x02Q", b"0")  # feedback on; delete all images
    send(printer, b"\x02IBBLOGO\r" + Path(sys.argv[2]).read_bytes(), b"0")
    send(printer, b"\x02L", b"0")
    send(printer, b"1Y0000000100010LOGO\r", b"0")
    send(printer, b"190000900500010From Python\r", b"0")
    send(printer, b"E", b"C")
