"""Link the forms that UniDic files under one lemma."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from entries import Entry, kanji_of
from forms import KANA, KATAKANA, Form, Link, Zipf, links

CONTENT_WORDS = {"名詞", "代名詞", "形状詞", "連体詞", "副詞", "接続詞", "感動詞", "動詞", "形容詞"}
# A form is mostly another word if that costs this much less.
MARGIN = 1500

Lemma = tuple[str, str, str]


def spellings(entries: Iterable[Entry], zipf: Zipf) -> Iterator[Link]:
    """Yield the links between the dictionary forms of each lemma."""
    costs: dict[Lemma, dict[str, int]] = defaultdict(dict)
    least: dict[str, int] = {}
    for entry in entries:
        if entry.text != entry.base:
            continue
        if _is_spelling(entry, zipf):
            own = costs[entry.lemma, entry.lemma_reading, entry.conjugation]
            own[entry.text] = min(entry.cost, own.get(entry.text, entry.cost))
        if _is_spelling(entry, zipf) or entry.part_of_speech[0] in ("助詞", "助動詞"):
            least[entry.text] = min(entry.cost, least.get(entry.text, entry.cost))
    for (lemma, _, _), own in costs.items():
        forms = []
        for text, cost in own.items():
            is_usual = cost - least[text] < MARGIN
            # Novels lend any kanji to a word: 奪る for 取る. JMdict has those in real use.
            is_fanciful = len(kanji_of(text)) == 1 and kanji_of(text) not in lemma
            is_typed = is_usual or bool(KANA.fullmatch(text))
            forms.append(Form(text, is_typed, is_usual and not is_fanciful))
        yield from links(forms, forms)


def _is_spelling(entry: Entry, zipf: Zipf) -> bool:
    kind, detail = entry.part_of_speech[:2]
    if kind not in CONTENT_WORDS or detail in ("数詞", "フィラー"):
        return False
    is_katakana = bool(KATAKANA.fullmatch(entry.text))
    if detail == "固有名詞" and entry.part_of_speech[2] != "一般":
        # The lemma of a person or a place is only its sound, unless it has a foreign spelling.
        return is_katakana and "-" in entry.lemma
    # UniDic has katakana for most native words, whether or not anyone writes them so.
    is_native = not KATAKANA.match(entry.lemma)
    return not (is_katakana and is_native) or zipf(entry.text) > 0
