"""Passes: it tells its user of the first label that did not print."""
import sys

from printer import LABELS, Printer

printer = Printer(timeout=2)  # A real printer needs about 30.
for text in LABELS:
    if (answer := printer.print(text)) != b"C":
        sys.exit(f"{text} was answered with {answer!r}")
