"""Part each verb and adjective into a stem and the endings that UniDic lists for it.

An ending comes with its slots, which say what may follow it.
src/search/expand/loose/inflection/grammar.rs has the other half: what each slot takes.
"""

import os.path
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from entries import KANJI, Entry, kanji_of

# Each ending with one of its slots.
Endings = frozenset[tuple[str, str]]

SPELLING = re.compile(f"[{KANJI}ぁ-んァ-ヶー]+")
HIRAGANA = re.compile("[ぁ-ん]*")
FEWEST_FORMS = 5
# In kana, いる is nearly always "be", and seldom "roast". This much more cost drops a homograph.
RARE_HOMOGRAPH = 2500
# The auxiliaries that IPADIC, and so users of other search tools, count as verbs.
VERB_LIKE = {"れる", "られる", "せる", "させる"}


@dataclass
class Word:
    """One spelling of a word that inflects."""

    head: Entry
    cost: int
    # Each whole form with one of its slots.
    forms: set[tuple[str, str]] = field(default_factory=set)

    @property
    def stem(self) -> str:
        """What all the forms start with."""
        return os.path.commonprefix([text for text, _ in self.forms])

    @property
    def endings(self) -> Endings:
        """The rest of each form."""
        start = len(self.stem)
        return frozenset((text[start:], slot) for text, slot in self.forms)

    @property
    def is_derived(self) -> bool:
        """Whether it is filed under another word, as 書ける is under 書く."""
        return self.head.base_reading != self.head.lemma_reading


def words(entries: Iterable[Entry]) -> list[Word]:
    """Return the words that inflect."""
    found: dict[tuple[str, ...], Word] = {}
    for entry in entries:
        if slots := slots_of(entry):
            key = (entry.base, entry.base_reading, entry.conjugation, entry.lemma)
            word = found.setdefault(key, Word(entry, entry.cost))
            word.cost = min(word.cost, entry.cost)
            word.forms.update((entry.text, slot) for slot in slots)
    usual = [word for word in found.values() if _is_usual_spelling(word)]
    return _merge_derived(_without_rare_homographs(usual))


def slots_of(entry: Entry) -> list[str]:
    """Return the slots of a form of standard modern Japanese, and none for any other."""
    kind = entry.part_of_speech
    if kind[:2] == ("形状詞", "一般") or kind[2] in ("形状詞可能", "サ変形状詞可能"):
        return ["nominal"] if len(entry.text) > 1 and entry.text == entry.base else []
    is_irregular = entry.conjugation.endswith("変格")
    stem = entry.base[: -2 if is_irregular and not kanji_of(entry.base[-2:]) else -1]
    if not entry.text.startswith(stem) or not HIRAGANA.fullmatch(entry.text, len(stem)):
        return []
    if entry.form == "終止形-一般" and entry.text != entry.base:
        return []
    if entry.conjugation == "形容詞":
        return _adjective_slots(entry.form)
    if kind[0] in ("動詞", "接尾辞") or (kind[0] == "助動詞" and entry.lemma in VERB_LIKE):
        return _verb_slots(entry)
    return []


def _adjective_slots(form: str) -> list[str]:
    return {
        "終止形-一般": ["final"],
        "連用形-一般": ["adverbial"],
        "連用形-促音便": ["past"],
        "仮定形-一般": ["conditional"],
        "語幹-一般": ["stem"],
    }.get(form, [])


def _verb_slots(entry: Entry) -> list[str]:
    is_godan = entry.conjugation.startswith("五段")
    row = entry.conjugation.removeprefix("五段-")
    match entry.form:
        case "終止形-一般":
            return ["final"]
        case "未然形-一般" if row == "サ行変格":
            return ["negative"]
        case "未然形-一般":
            return ["negative", "literary", "passive" if is_godan else "long-passive"]
        case "未然形-サ":
            return ["passive"]
        case "未然形-セ":
            return ["literary"]
        case "連用形-一般":
            return ["continuative"] if is_godan and row != "サ行" else ["continuative", "past"]
        case "連用形-イ音便":
            return {"カ行": ["past"], "ガ行": ["voiced-past"], "ラ行": ["continuative"]}.get(
                row, []
            )
        case "連用形-促音便" if is_godan:
            return ["past"]
        case "連用形-ウ音便" if entry.text == entry.base:
            return ["past"]
        case "連用形-撥音便" if row in ("ナ行", "バ行", "マ行"):
            return ["voiced-past"]
        case "仮定形-一般" if is_godan:
            return ["conditional", "final"]
        case "仮定形-一般" if entry.text == entry.base[:-1] + "れ":
            return ["conditional"]
        case "命令形" if not is_godan and entry.text.endswith(("ろ", "よ", "こい", "来い")):
            return ["final"]
        case "意志推量形" if entry.text.endswith("う" if is_godan else "よう"):
            return ["final"]
    return []


def _is_usual_spelling(word: Word) -> bool:
    base, lemma = word.head.base, word.head.lemma
    if word.head.conjugation == "*":
        return bool(SPELLING.fullmatch(base))
    # Were 分る taken for 分ける, every 分 would be a form of it.
    lacks_okurigana = (
        "一段" in word.head.conjugation
        and kanji_of(base[-2:])
        and (word.is_derived or not kanji_of(lemma[-2:]))
    )
    # UniDic has a form or two of slurred words, and いい has only that one.
    is_whole = (base, "final") in word.forms and len(word.endings) >= FEWEST_FORMS
    return is_whole and bool(SPELLING.fullmatch(base)) and not lacks_okurigana


def _without_rare_homographs(all_words: list[Word]) -> list[Word]:
    least: dict[str, int] = {}
    for word in all_words:
        least[word.head.base] = min(word.cost, least.get(word.head.base, word.cost))
    return [
        word
        for word in all_words
        if kanji_of(word.head.base) or word.cost - least[word.head.base] < RARE_HOMOGRAPH
    ]


def _merge_derived(all_words: list[Word]) -> list[Word]:
    """Make 書ける forms of 書く, but leave 切れる, which is a word of its own too."""
    kept = [word for word in all_words if not word.is_derived]
    own = {word.head.base for word in kept}
    by_lemma = defaultdict(list)
    for word in kept:
        by_lemma[word.head.lemma, word.head.lemma_reading].append((word.stem, word))
    for word in all_words:
        if not word.is_derived:
            continue
        base = word.head.base
        parents = [
            parent
            for stem, parent in by_lemma[word.head.lemma, word.head.lemma_reading]
            if stem
            and parent.head.conjugation != word.head.conjugation
            and base.startswith(stem)
            and len(base) - len(stem) <= 2
            and not kanji_of(base[len(stem) :])
        ]
        if not parents:
            kept.append(word)
        elif base not in own:
            forms = {(text, slot) for text, slot in word.forms if slot != "final" or text == base}
            for parent in parents:
                parent.forms |= forms
    return kept


def other_stems(all_words: list[Word]) -> list[set[str]]:
    """Return the stems of each word that differ only in okurigana: 行な for the 行 of 行う."""

    def key(word: Word) -> tuple[str, ...]:
        head = word.head
        return (kanji_of(head.base) or head.base, head.base_reading, head.conjugation, head.lemma)

    stems = defaultdict(set)
    for word in all_words:
        stems[key(word)].add(word.stem)
    return [stems[key(word)] - {word.stem} for word in all_words]
