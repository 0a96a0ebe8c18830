"""What the sources say of a word: its written forms, and how each may be used in a search."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from entries import KANJI

# What is typed, and what it should find.
Link = tuple[str, str]
# The Zipf frequency of a word, or 0 if it is too rare to have one.
Zipf = Callable[[str], float]

KANA = re.compile("[ぁ-ゖゝゞァ-ヺーヽヾ]+")
KATAKANA = re.compile("[ァ-ヺーヽヾ]+")
HAN = re.compile(f"[{KANJI}〆]+")


@dataclass(frozen=True)
class Form:
    """One way to write a word."""

    text: str
    # Whether someone who types it may well mean this word.
    is_typed: bool = True
    # Whether a document that has it most likely means this word.
    is_sought: bool = True


def links(typed: Iterable[Form], sought: Iterable[Form]) -> Iterator[Link]:
    """Link each form that is typed to each other one that is sought.

    Links are never chained, so words that share only their kana stay apart.
    """
    targets = [form.text for form in sought if form.is_sought]
    for form in typed:
        if form.is_typed:
            yield from ((form.text, target) for target in targets if target != form.text)
