"""Find how normalised Chinese is written in Simplified and in Traditional characters."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from lexicons import CedictEntry, Word

# Simplified, then Traditional.
Forms = tuple[str, str]


def table(
    entries: Iterable[CedictEntry], words: Iterable[Word], normalise: Callable[[str], str]
) -> dict[str, list[str]]:
    """Return the usual forms of each character that has any, and of words that have other ones."""
    frequencies = {word.text: word.frequency for word in words}
    of_words: dict[str, Counter[Forms]] = defaultdict(Counter)
    of_characters: dict[str, Counter[Forms]] = defaultdict(Counter)
    for entry in entries:
        key = normalise(entry.traditional)
        if key != normalise(entry.simplified) or len(key) != len(entry.traditional):
            continue
        if len(key) > 1:
            # An entry that only points to another spelling must not outvote it.
            is_variant = "variant of" in entry.definition
            votes = 1 if is_variant else 2 + frequencies.get(entry.simplified, 0)
            of_words[key][entry.simplified, entry.traditional] += votes
        else:
            votes = 1
        for character, *forms in zip(key, entry.simplified, entry.traditional, strict=True):
            of_characters[character][forms[0], forms[1]] += votes

    characters = {key: _usual(votes) for key, votes in of_characters.items()}
    lines = {key: list(forms) for key, forms in characters.items() if forms != (key, key)}
    for key, counter in of_words.items():
        simplified, traditional = zip(*(characters[character] for character in key), strict=True)
        if _usual(counter) != ("".join(simplified), "".join(traditional)):
            lines[key] = list(_usual(counter))
    return lines


def _usual(votes: Counter[Forms]) -> Forms:
    return min(votes, key=lambda forms: (-votes[forms], forms))
