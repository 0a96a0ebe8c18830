"""Checks and reads the arguments of `Tokenizer` and `Index`."""

import math
import operator
import os
import sys
from collections.abc import Iterable, Mapping
from typing import SupportsFloat, TypeVar

from tantivy_han import _native

FilePath = str | os.PathLike[str]
Source = tuple[str, str]
"""The name of some entries, for error messages, and their lines."""

T = TypeVar("T")


def several(name: str, items: Iterable[T]) -> Iterable[T]:
    """Refuses one item where several are due, which Python would take apart without a word."""
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise TypeError(f"{name} must be a list or another iterable, not {type(items).__name__}")
    return items


def string(name: str, value: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return value


def strings(name: str, items: Iterable[str]) -> list[str]:
    return [string(f"{name}[{index}]", item) for index, item in enumerate(several(name, items))]


def expand_user(path: FilePath) -> str:
    """`path`, with the home folder in place of a `~` that starts it."""
    literal = os.fsdecode(path)
    expanded = os.path.expanduser(literal)
    # The first release took `~` for a name, and what it stored there must not seem lost.
    return literal if os.path.exists(literal) and not os.path.exists(expanded) else expanded


def read_files(name: str, paths: Iterable[FilePath], encoding: str | None) -> list[Source]:
    files = map(expand_user, several(name, paths))
    return [(file, _native.read_text(file, encoding)) for file in files]


def join_lines(name: str, lines: Iterable[str]) -> Source:
    # The lines of an open file bring their own ends.
    return name, "\n".join(line.rstrip("\r\n") for line in strings(name, lines))


def read_words(
    user_dictionaries: Iterable[FilePath], user_words: Iterable[str], encoding: str | None
) -> list[Source]:
    files = read_files("user_dictionaries", user_dictionaries, encoding)
    return [*files, join_lines("user_words", user_words)]


def read_synonyms(synonyms: Iterable[str] | os.PathLike[str], encoding: str | None) -> list[Source]:
    if isinstance(synonyms, os.PathLike):
        return read_files("synonyms", [synonyms], encoding)
    return [join_lines("synonyms", synonyms)]


def count(name: str, value: int) -> int:
    """`value` as a number of things that the native module can take."""
    if operator.index(value) < 0:
        raise ValueError(f"{name} must not be negative")
    return min(value, sys.maxsize)


def number(name: str, value: float, most: float = math.inf, least: float = 0) -> float:
    if isinstance(value, bool) or not isinstance(value, SupportsFloat):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if not least <= float(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return float(value)
