"""Doubles labels: after an error it begins again with the first."""
import sys

from printer import LABELS, Printer

printer = Printer(timeout=2)
for _ in range(3):
    if all(printer.print(text) == b"C" for text in LABELS):
        sys.exit()
sys.exit("The labels did not print")
