"""Ask the transformer where it would cut each listed word, and write that as a word list.

The lists follow other standards of "word", and most of their words are in no corpus. The trainer
learns how far to trust each tag and band of frequency, so a verdict is written as those.
"""

import bisect
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from layouts import HAN
from teachers import journal
from teachers.text import Opinion, simplified

# By the length of a word: the log odds of a cut at which its tag changes. Alone, nearly any two
# characters look like a word, so they are told apart by how surely.
BANDS = {2: (-7, -6, -5, -4, -3, -1.5, 0, 2), 3: (-5, -2, 0, 2, 5), 4: (-2, 2)}
# The frequency is 1 where a cut has these log odds, and grows e-fold with each step down.
SUREST_CUT = 9
STEP = 1.5
MOST_STEPS = 10
WORDS_PER_ROUND = 5000

Transformer = Callable[[Sequence[Sequence[str]]], list[Opinion]]


def listed_words(lists: Iterable[Path]) -> list[str]:
    """Return the Han words of word lists that get a verdict, in one spelling."""
    lines = (line for path in lists for line in path.read_text(encoding="utf-8").splitlines())
    words = {simplified(line.split()[0]) for line in lines}
    return sorted(word for word in words if len(word) in BANDS and all(map(HAN.match, word)))


def collect(words: Sequence[str], transformer: Callable[[], Transformer], path: Path) -> None:
    """Add the words that `path` lacks. `transformer` is called only if there are any."""
    journal.resume(path)
    known = dict(journal.read(path))
    new = [word for word in words if word not in known]
    for start in range(0, len(new), WORDS_PER_ROUND):
        asked = new[start : start + WORDS_PER_ROUND]
        opinions = zip(asked, transformer()(asked), strict=True)
        journal.append(path, ((word, it.cut_before[1:]) for word, it in opinions))
        print(f"judging: {start + len(asked)} of {len(new)} words", file=sys.stderr)


def word_list(words: Sequence[str], path: Path) -> Iterator[str]:
    """Yield a line for each of `words`, from what `collect` wrote."""
    known = dict(journal.read(path))
    for word in words:
        steps = min(max((SUREST_CUT - max(known[word])) / STEP, 0), MOST_STEPS)
        tag = "".join(str(bisect.bisect(BANDS[len(word)], odds)) for odds in known[word])
        yield f"{word} {math.ceil(math.exp(steps))} {tag}"
