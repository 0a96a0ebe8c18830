"""A file of JSON lines that an interrupted run adds to."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any


def resume(path: Path) -> None:
    """Make the file, or drop the half line that an interruption may have left in it."""
    path.touch()
    with path.open("r+b") as file:
        file.truncate(file.read().rfind(b"\n") + 1)


def read(path: Path) -> Iterator[Any]:
    """Yield the value of each whole line."""
    with path.open(encoding="utf-8") as file:
        yield from (json.loads(line) for line in file if line.endswith("\n"))


def append(path: Path, values: Iterable[object]) -> None:
    """Add a line for each value. An object is written as its fields."""
    with path.open("a", encoding="utf-8") as file:
        for value in values:
            print(json.dumps(value, default=vars, ensure_ascii=False), file=file)
