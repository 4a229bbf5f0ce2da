"""Fails unless each PNG under APPROVED has the same dots under PRINTED. Usage: same-dots.py APPROVED PRINTED"""
import sys
from pathlib import Path

from PIL import Image


def dots(path: Path) -> tuple[tuple[int, int], bytes]:
    with Image.open(path) as picture:
        return picture.size, picture.convert("1").tobytes()


approved, printed = map(Path, sys.argv[1:])
names = [path.relative_to(approved) for path in approved.rglob("*.png")]
differing = [str(name) for name in names if dots(approved / name) != dots(printed / name)]
if differing or not names:
    sys.exit(f"Of {len(names)} pictures, these differ: {', '.join(differing)}")
print(f"{len(names)} of {len(names)} pictures in {printed} have the approved dots.")
