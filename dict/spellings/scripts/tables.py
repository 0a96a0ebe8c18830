"""Choose which links go into each table."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

import conjugation
from entries import KANJI, kanji_of
from forms import HAN, KANA, Link, Zipf

Fold = Callable[[str], str]
# What each normalised text finds.
Table = dict[str, list[str]]

# Letters may be part of a word, as in tシャツ. Digits are another kind's.
WORD = re.compile(f"[a-z]*[{KANJI}〆ぁ-ゖゝゞァ-ヺーヽヾ][{KANJI}〆ぁ-ゖゝゞァ-ヺーヽヾa-z]*")
HIRAGANA = re.compile("[ぁ-ゖ]+")
# Longer entries are sayings, whose words have entries of their own.
LONGEST = 14
# Each costs a query a look-up.
MAX_SPELLINGS = 6
# Two hiragana that are this common are grammar: こと, いる, した.
GRAMMAR_ZIPF = 4.8
# If people wrote so common a word in hiragana, wordfreq would have seen it.
COMMON_ZIPF = 3.0
# Two words that are both this common in Chinese are seldom one word there: 意思, 意志.
CHINESE_WORD_ZIPF = 3.5


def folded(links: Iterable[Link], fold: Fold) -> set[Link]:
    """Return the links in normalised characters, without those that normalising makes needless."""
    pairs = ((fold(typed), fold(sought)) for typed, sought in set(links))
    return {(typed, sought) for typed, sought in pairs if typed != sought}


def japanese_words(links: Iterable[Link], in_japanese: Zipf, in_chinese: Zipf) -> Table:
    """Return the commonest other spellings of each word."""

    def is_telling(text: str) -> bool:
        is_grammar = (
            len(text) == 2 and HIRAGANA.fullmatch(text) and in_japanese(text) > GRAMMAR_ZIPF
        )
        is_one_kana = len(text) == 1 and KANA.fullmatch(text)
        return (
            bool(WORD.fullmatch(text)) and len(text) <= LONGEST and not (is_grammar or is_one_kana)
        )

    def are_chinese_words(link: Link) -> bool:
        return all(HAN.fullmatch(it) for it in link) and (
            all(len(it) == 1 for it in link) or min(map(in_chinese, link)) >= CHINESE_WORD_ZIPF
        )

    def is_only_reading(typed: str, sought: str) -> bool:
        is_unseen = HIRAGANA.fullmatch(sought) and in_japanese(sought) == 0
        return bool(is_unseen) and in_japanese(typed) >= COMMON_ZIPF

    table = _grouped(
        link
        for link in links
        if all(map(is_telling, link))
        and not are_chinese_words(link)
        and not is_only_reading(*link)
        and not _differ_in_script(*link)
    )
    return {
        typed: sorted(others, key=lambda it: -in_japanese(it))[:MAX_SPELLINGS]
        for typed, others in table.items()
    }


def words(
    japanese: Table, chinese: Iterable[Link], inflected: Iterable[conjugation.Word], fold: Fold
) -> Table:
    """Return words.txt: all but what the table of stems finds."""
    in_stems = {fold(word.head.base) for word in inflected if word.head.conjugation != "*"}
    table = {
        typed: [it for it in others if not (typed in in_stems and it in in_stems)]
        for typed, others in japanese.items()
    }
    for typed, others in _grouped(link for link in chinese if len(link[0]) > 1).items():
        table[typed] = list(dict.fromkeys(others + table.get(typed, [])))
    return {typed: others for typed, others in table.items() if others}


def characters(variants: Iterable[Link], listed: Iterable[Link], everyday: set[str]) -> Table:
    """Return characters.txt. Two everyday characters stay apart, unless they are `listed`."""
    rare = [link for link in variants if not everyday.issuperset(link)]
    return _grouped(link for link in {*rare, *listed} if len(link[0]) == 1)


def lines(table: Table) -> list[str]:
    """Return lines of keys, a tab, and what they find. A key may be among that, to share a line."""
    keys = defaultdict(list)
    for typed, others in sorted(table.items()):
        is_sought = any(typed in table.get(other, []) for other in others)
        keys[" ".join(sorted(others + [typed] * is_sought))].append(typed)
    return [f"{' '.join(typed)}\t{sought}" for sought, typed in keys.items()]


def inflections(
    inflected: list[conjugation.Word], japanese: Mapping[str, list[str]], fold: Fold
) -> tuple[list[str], list[str]]:
    """Return the lines of conjugations.txt and of stems.txt."""
    counts = Counter(_spell_out(word.endings) for word in inflected)
    conjugations = sorted(counts, key=lambda line: (-counts[line], line))
    numbers = {line: number for number, line in enumerate(conjugations)}

    by_base = defaultdict(list)
    for word in inflected:
        by_base[fold(word.head.base), word.head.conjugation].append(word)

    def respelt_stems(word: conjugation.Word) -> set[str]:
        base, kind = fold(word.head.base), word.head.conjugation
        ending = base.removeprefix(fold(word.stem))
        others = (it for text in japanese.get(base, []) for it in by_base.get((text, kind), []))
        stems = {fold(it.stem) for it in others if fold(it.head.base) == fold(it.stem) + ending}
        # The forms of a stem of one kana are all over any text. Other words have no endings.
        return {it for it in stems if kind != "*" and (len(it) > 1 or kanji_of(it))}

    stems: dict[tuple[str, int], set[str]] = defaultdict(set)
    for word, others in zip(inflected, conjugation.other_stems(inflected), strict=True):
        key = (fold(word.stem), numbers[_spell_out(word.endings)])
        stems[key].update(map(fold, others), respelt_stems(word))
    lines = [
        " ".join([f"{stem}\t{number}", *sorted(others | {stem} if others - {stem} else [])])
        for (stem, number), others in sorted(stems.items())
    ]
    return conjugations, lines


def _spell_out(endings: conjugation.Endings) -> str:
    slots = defaultdict(list)
    for ending, slot in sorted(endings):
        slots[ending].append(slot)
    return " ".join(f"{ending}:{','.join(names)}" for ending, names in slots.items())


def _grouped(links: Iterable[Link]) -> Table:
    table = defaultdict(list)
    for typed, sought in sorted(links):
        table[typed].append(sought)
    return table


def _differ_in_script(one: str, other: str) -> bool:
    """Whether one is the other in hiragana, which a rule finds for any word."""
    to_hiragana = {code: code - 0x60 for code in range(ord("ァ"), ord("ヴ") + 1)}
    return one.translate(to_hiragana) == other.translate(to_hiragana)
