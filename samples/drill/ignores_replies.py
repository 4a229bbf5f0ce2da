"""Loses labels: it never looks at what the printer answers."""
from printer import LABELS, Printer

printer = Printer(timeout=2)
for text in LABELS:
    printer.send(text)
