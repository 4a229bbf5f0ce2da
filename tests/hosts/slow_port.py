"""Runs a command with a slow serial port in front of a printer: slow_port.py PRINTER-PORT BYTES-PER-SECOND LIBRARY COMMAND...

The word PORT in the command becomes the port's path. What is still in the port's queue when the command ends is lost.
"""
import os
import pty
import select
import socket
import subprocess
import sys
import time
import tty

printer_port, speed, library, *command = sys.argv[1:]
master, slave = pty.openpty()
tty.setraw(slave)
process = subprocess.Popen(
    [os.ttyname(slave) if word == "PORT" else word for word in command],
    pass_fds=[master],
    env=os.environ | {"LD_PRELOAD": library, "SLOW_PORT_MASTER": str(master)},
)
with socket.create_connection(("127.0.0.1", int(printer_port))) as printer:
    while process.poll() is None:
        ready = select.select([printer, master] if int(speed) else [printer], [], [], 0.01)[0]
        if printer in ready:
            os.write(master, printer.recv(4096))
        if master in ready:
            piece = os.read(master, 16)
            printer.sendall(piece)
            time.sleep(len(piece) / int(speed))
    printer.shutdown(socket.SHUT_WR)
    while printer.recv(4096):
        pass
sys.exit(process.returncode)
