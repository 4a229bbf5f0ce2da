"""Prints two batches of wire markers, and neither loses nor doubles one, whatever goes wrong.

Usage: safe_host.py [SECONDS]    How long to wait for an answer. docs/guides/survive-faults.md explains it.
The variable LABEL_PRINTER holds HOST:PORT, or the name of a serial port, which needs pyserial.
"""
import io
import os
import socket
import sys
import time

BATCHES = [(101, 6), (201, 3)]  # the first number, and how many
TRIES = 10
ADDRESS = os.environ.get("LABEL_PRINTER") or os.environ.get("TLSPCLINK_TCP", "127.0.0.1:9100")
TIMEOUT = float(sys.argv[1]) if len(sys.argv) > 1 else 3.0


class PrinterError(Exception):
    """The printer has answered, but not with success."""


def connect() -> io.RawIOBase:
    if ":" in ADDRESS:
        host, port = ADDRESS.rsplit(":", 1)
        return socket.create_connection((host, int(port)), TIMEOUT).makefile("rwb", buffering=0)
    import serial

    return serial.Serial(ADDRESS, 9600, rtscts=True, timeout=TIMEOUT, write_timeout=TIMEOUT)


def write(command: str) -> None:
    printer.write(command.encode("cp1252"))


def read_character() -> str:
    if not (byte := printer.read(1)):
        raise ConnectionError("the printer does not answer")
    return byte.decode("latin-1")


def read_line() -> str:
    return "".join(iter(read_character, "\r"))


def send(command: str, success: str = "0") -> None:
    write(command)
    if (answer := read_character()) != success:
        raise PrinterError(f"the printer answered {answer}")


def get_into_step() -> None:
    """Ends a format that was left open, skips old replies, and turns feedback and immediate commands on."""
    write("\x02L\rX\x02A\x02v")
    while "Version" not in read_line():
        pass
    send("\x02a\x02H", "5")


def count_roll() -> int:
    send("\x02V")  # The cell's first digit is always 0, and an unreadable cell gives E.
    rest = "".join(read_character() for _ in range(64))  # 63 more digits, and the feedback character
    return int(rest[1:5], 16)


def wait_for_print() -> str:
    """Polls the status, so that a long batch needs no long timeout. Gives the print's answer, if one came."""
    answer = ""
    while True:
        write("\x01A")
        line = read_line()
        if "Version" in line:  # The printer has restarted.
            return "V"
        answer += line[:-8]  # A feedback character may stand before the eight flags.
        if line[-8:][3] == "N":  # It is no longer printing a batch.
            return answer
        time.sleep(0.2)


def print_format() -> str:
    global printer
    try:
        write("\x02G")
        return wait_for_print()
    except OSError:  # The printer may be printing still.
        printer.close()
        printer = connect()
        return wait_for_print()


def count_printed(before: int, count: int, answer: str) -> int:
    if answer and count == 1:
        return 0
    get_into_step()
    after = count_roll()
    printed = before if answer == "6" and after > before else before - after  # An empty roll may be replaced by now.
    most = count - 1 if answer else count  # Only a batch that got no answer can be whole.
    if answer in ("E", "F") or not 0 <= printed <= most:  # An unreadable or another roll says nothing.
        raise PrinterError("the roll does not show how much of the batch printed")
    return printed


def print_batch(first: int, count: int) -> None:
    for _ in range(TRIES):
        try:
            get_into_step()
            send("\x02c", "J")  # It uses no label, but takes the report of a new roll before the batch can.
            before = count_roll()
            for command in ["\x02n", "\x02L", f"190000900500010W-{first:03}\r", "+001\r", "X", f"\x02E{count:04}"]:
                send(command)
        except PrinterError as error:
            print(f"Not ready for W-{first}: {error}.")  # A real host waits for its operator here.
            continue
        answer = print_format()
        printed = count if answer == "C" else count_printed(before, count, answer)
        if printed == count:
            return
        first += printed
        count -= printed
        print(f"The batch stopped before W-{first}, with the answer {answer!r}.")
    raise PrinterError(f"W-{first} did not print")


try:
    printer = connect()
    for batch in BATCHES:
        print_batch(*batch)
except (OSError, PrinterError) as error:
    sys.exit(f"Printing has stopped: {error}. Check the printer, and count the labels.")
