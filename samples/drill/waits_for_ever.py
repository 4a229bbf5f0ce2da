"""Hangs: it reads until the answer is C."""
from printer import LABELS, Printer

printer = Printer(timeout=None)
for text in LABELS:
    printer.send(text)
    while printer.answer() != b"C":
        pass
