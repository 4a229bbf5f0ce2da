"""Prints a tag for each number, and stops at the first error. Usage: careful_tags.py NUMBER..."""
import os
import socket
import sys

host, port = os.environ.get("TLSPCLINK_TCP", "127.0.0.1:9100").rsplit(":", 1)
with socket.create_connection((host, int(port)), timeout=10) as printer:
    printer.sendall(b"\x02a")  # Answer each command.
    for number in sys.argv[1:]:
        for command, success in [("\x02L", b"0"), (f"190000900200010Bay {number}\r", b"0"), ("E", b"C")]:
            printer.sendall(command.encode("cp1252"))
            if (answer := printer.recv(1)) != success:
                sys.exit(f"Bay {number} did not print: the printer answered {answer!r}.")
