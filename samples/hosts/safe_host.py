"""Prints two batches of wire markers, and neither loses nor doubles one, whatever goes wrong.

Usage: safe_host.py [SECONDS]    How long to wait for each label. docs/guides/survive-faults.md explains it.
"""
import os
import socket
import sys

BATCHES = [(101, 6), (201, 3)]  # the first number, and how many
TRIES = 10
SECONDS_PER_LABEL = float(sys.argv[1]) if len(sys.argv) > 1 else 6.0  # A label takes about 3.


class PrinterError(Exception):
    """The printer has answered, but not with success."""

    def __init__(self, answer: bytes) -> None:
        super().__init__(f"the printer answered {answer.decode('latin-1')!r}")
        self.answer = answer


def read(count: int) -> bytes:
    data = replies.read(count)
    if len(data) < count:
        raise ConnectionError("the printer has hung up")
    return data


def read_answer() -> bytes:
    """A feedback character, or the version line of a printer that has restarted."""
    answer = read(1)
    while answer.startswith(b"V") and not answer.endswith(b"\r"):
        answer += read(1)
    return answer


def send(command: str, success: bytes = b"0", labels: int = 1) -> None:
    printer.settimeout(labels * SECONDS_PER_LABEL)
    printer.sendall(command.encode("cp1252"))
    if (answer := read_answer()) != success:
        raise PrinterError(answer)


def count_roll() -> int:
    """The labels left on the roll. Feedback is turned on again, in case the printer has restarted."""
    send("\x02a\x02V")  # The cell's first digit is always 0, and an unreadable cell gives E.
    return int(read(64)[1:5], 16)  # 63 more digits, and the feedback character


def prepare(first: int, count: int) -> None:
    """Sends all that the batch needs, since a restart makes the printer forget."""
    send("\x02a\x02c", b"J")  # It uses no label, but takes the report of a new roll before the batch can.
    for command in ["\x02n", "\x02L", f"190000900500010W-{first:03}\r", "+001\r", "X", f"\x02E{count:04}"]:
        send(command)


def print_batch(first: int, count: int) -> None:
    for _ in range(TRIES):
        try:
            prepare(first, count)
            before = count_roll()
        except PrinterError as error:
            print(f"Not ready for W-{first}: {error}.")  # A real host waits for its operator here.
            continue
        try:
            return send("\x02G", b"C", labels=count)
        except PrinterError as error:
            print(f"W-{first} to W-{first + count - 1} stopped: {error}.")
            printed = count_printed(before, count, error.answer)
        first += printed
        count -= printed
    sys.exit(f"W-{first} did not print. Check the printer.")


def count_printed(before: int, count: int, answer: bytes) -> int:
    if count == 1:
        return 0
    # F is another roll, and E one that cannot be read. Neither count says what was printed.
    if answer in (b"E", b"F") or not 0 <= (printed := before - count_roll()) < count:
        sys.exit("The roll does not show how much of the batch printed. Count the labels.")
    return printed


try:
    host, port = os.environ.get("TLSPCLINK_TCP", "127.0.0.1:9100").rsplit(":", 1)
    printer = socket.create_connection((host, int(port)), SECONDS_PER_LABEL)
    replies = printer.makefile("rb")
    for batch in BATCHES:
        print_batch(*batch)
except (OSError, PrinterError) as error:
    sys.exit(f"Printing has stopped: {error}. Check the printer, and count the labels.")
