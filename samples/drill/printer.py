"""What the sample hosts share: five labels, and a line to the printer that is named in TLSPCLINK_TCP."""
import os
import socket

LABELS = [f"Bay {number}" for number in range(1, 6)]


class Printer:
    def __init__(self, timeout: float | None) -> None:
        host, port = os.environ["TLSPCLINK_TCP"].rsplit(":", 1)
        self.line = socket.create_connection((host, int(port)), timeout)

    def send(self, text: str) -> None:
        """Sends one label. Feedback is on only for the print itself, so there is one answer."""
        self.line.sendall(b"\x02A\x02L190000900500010" + text.encode("cp1252") + b"\rX\x02a\x02G")

    def answer(self) -> bytes:
        """Gives a feedback character, or the version line if the printer has restarted."""
        reply = self.line.recv(1)
        while reply.startswith(b"V") and not reply.endswith(b"\r"):
            reply += self.line.recv(1)
        return reply

    def print(self, text: str) -> bytes:
        self.send(text)
        return self.answer()
