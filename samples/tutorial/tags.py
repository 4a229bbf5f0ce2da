"""Prints a tag for each number. It never reads the printer's answers. Usage: tags.py NUMBER..."""
import os
import socket
import sys

host, port = os.environ.get("TLSPCLINK_TCP", "127.0.0.1:9100").rsplit(":", 1)
with socket.create_connection((host, int(port)), timeout=10) as printer:
    for number in sys.argv[1:]:
        printer.sendall(f"\x02L190000900200010Bay {number}\rE".encode("cp1252"))
