import socket

import pytest


def print_tag(address: tuple[str, int], text: str) -> bytes:
    """Stands for your own code. It gives the printer's answer to the print."""
    with socket.create_connection(address, timeout=30) as line:
        line.sendall(b"\x02A\x02L190000900100010" + text.encode("cp1252") + b"\rX\x02a\x02G")
        return line.recv(1)


@pytest.mark.printer(media="1x0.5in")
def test_a_tag_has_its_text(printer):
    assert print_tag(printer.address, "Rack 7") == b"C"
    assert printer.texts(count=1) == [["Rack 7"]]


def test_an_open_head_is_reported(printer):
    printer.call("PUT", "faults/head-open")
    assert print_tag(printer.address, "Rack 7") == b"7"
