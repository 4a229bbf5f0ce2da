"""Loses labels when a fault lasts: it prints again after an error, but does not check that answer."""
from printer import LABELS, Printer

printer = Printer(timeout=2)
for text in LABELS:
    if printer.print(text) != b"C":
        printer.print(text)
