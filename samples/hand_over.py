"""Hands each new label in an output folder to another printer, as a PDF at true size. It needs Pillow.

Usage: hand_over.py [--once] [--printed | --again] FOLDER COMMAND...    The PDF's path is added to the command.
It keeps its place in FOLDER/handed-over.json, so it and the emulator may stop and start at any time.
"""
import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from PIL import Image

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--once", action="store_true", help="end when all labels are handed over")
parser.add_argument("--printed", action="store_true", help="the label in doubt has printed")
parser.add_argument("--again", action="store_true", help="the label in doubt has not printed")
parser.add_argument("folder", type=Path)
parser.add_argument("command", nargs=argparse.REMAINDER)
options = parser.parse_args()
if not options.command:
    parser.error("give the command that prints a PDF, such as: lp -d office")
state_file = options.folder / "handed-over.json"
stopping = threading.Event()


def load() -> dict:
    """The offset is that of the next line in labels.jsonl. A label is in doubt while its command runs."""
    return json.loads(state_file.read_text()) if state_file.exists() else {"offset": 0, "inDoubt": False}


def save(offset: int, in_doubt: bool = False) -> None:
    partial = state_file.with_suffix(".partial")
    with partial.open("w") as file:
        json.dump({"offset": offset, "inDoubt": in_doubt}, file)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(state_file)


def line_at(offset: int) -> bytes:
    """Empty unless a whole line is there."""
    try:
        with (options.folder / "labels.jsonl").open("rb") as manifest:
            manifest.seek(max(offset - 1, 0))
            follows_a_line = offset == 0 or manifest.read(1) == b"\n"
            line = manifest.readline()
    except FileNotFoundError:
        return b""
    if not follows_a_line:
        sys.exit(f"labels.jsonl has been replaced. To hand over all that it has now, delete {state_file}.")
    return line if line.endswith(b"\n") else b""


def hand_over(label: dict, offset: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        pdf = Path(scratch, label["file"]).with_suffix(".pdf")
        Image.open(options.folder / label["file"]).save(pdf, resolution=label["dpi"])
        save(offset, in_doubt=True)
        try:
            # In a session of its own, Ctrl+C does not break the command off.
            code = subprocess.run([*options.command, pdf], start_new_session=True).returncode
        except OSError as error:
            save(offset)
            sys.exit(f"Cannot run {options.command[0]}: {error.strerror}.")
    if code > 0:
        save(offset)
        sys.exit(f"{options.command[0]} refused {label['file']}. Mend that, and start again.")
    if code < 0:
        sys.exit(f"{options.command[0]} was killed. Start again to settle {label['file']}.")
    print(label["file"], flush=True)


def settle_doubt() -> None:
    """Only the other printer knows whether a label got through before a crash, so the operator must say."""
    state = load()
    if not state["inDoubt"]:
        return
    line = line_at(state["offset"])
    if not (options.printed or options.again):
        sys.exit(f"{json.loads(line)['file']} may have printed. Look, then start with --printed or --again.")
    save(state["offset"] + (len(line) if options.printed else 0))


for request in (signal.SIGINT, signal.SIGTERM):
    signal.signal(request, lambda *_: stopping.set())
settle_doubt()
while not stopping.is_set():
    offset = load()["offset"]
    if not (line := line_at(offset)):
        if options.once:
            break
        stopping.wait(0.2)
        continue
    try:
        label = json.loads(line)
    except ValueError:
        label = None  # A killed emulator left half a line. Its host was never told that the label had printed.
    if label and not label["cancelled"]:
        hand_over(label, offset)
    save(offset + len(line))
