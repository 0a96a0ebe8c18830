"""Link the forms of each entry of JMdict, and clipped words with their full forms."""

import lzma
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field

import sources
from entries import kanji_of
from forms import KANA, KATAKANA, Form, Link, links

USUALLY_KANA = "word usually written using kana alone"
OBSOLETE = {"archaism", "obsolete term", "obscure term"}
# Their words have entries of their own.
SAYINGS = {"proverb", "idiomatic expression"}
INFLECTING = ("Godan verb", "Ichidan verb", "adjective (keiyoushi)")


@dataclass
class Article:
    """An entry, with what is said of its first sense."""

    kanji: list[str] = field(default_factory=list)
    kana: list[str] = field(default_factory=list)
    # The forms that have a mark of priority.
    common: set[str] = field(default_factory=set)
    # The kana that are a spelling, and no reading of the kanji.
    not_readings: set[str] = field(default_factory=set)
    marks: set[str] = field(default_factory=set)
    references: list[str] = field(default_factory=list)
    gloss: str = ""
    inflects: bool = False

    def written(self) -> list[str]:
        """Return the forms that people write. Most kana only give the reading."""
        if not self.kanji:
            return self.kana
        usual = {self.kana[0], *self.common} if USUALLY_KANA in self.marks else set()
        return self.kanji + [it for it in self.kana if it in usual or it in self.not_readings]

    def standing(self, text: str) -> int:
        """Return how likely `text` is to mean this entry, beside others that have it."""
        is_first = text in self.kanji[:1] + self.kana[:1]
        return 4 * (text in self.common) + 2 * (not self.marks & OBSOLETE) + is_first


def read() -> list[Article]:
    """Return the entries of the pinned JMdict."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(lzma.decompress(sources.read("jamdict-data", "jamdict.db.xz")))
        return parse(database)


def parse(database: sqlite3.Connection) -> list[Article]:
    """Read the tables of jamdict."""
    articles: dict[int, Article] = defaultdict(Article)
    query = "SELECT idseq, text, ID IN (SELECT kid FROM {}), {} FROM {} ORDER BY ID"
    for number, text, is_common, _ in database.execute(query.format("KJP", 0, "Kanji")):
        articles[number].kanji.append(text)
        articles[number].common.update([text] * is_common)
    for number, text, is_common, is_own in database.execute(query.format("KNP", "nokanji", "Kana")):
        articles[number].kana.append(text)
        articles[number].common.update([text] * is_common)
        articles[number].not_readings.update([text] * is_own)

    senses = dict(database.execute("SELECT min(ID), idseq FROM Sense GROUP BY idseq"))

    def of_first_senses(table: str) -> Iterator[tuple[Article, str]]:
        rows = database.execute(f"SELECT sid, text FROM {table} ORDER BY rowid")
        return ((articles[senses[sense]], text) for sense, text in rows if sense in senses)

    for article, mark in of_first_senses("misc"):
        article.marks.add(mark)
    for article, reference in of_first_senses("xref"):
        article.references.append(reference.split("・")[0])
    for article, gloss in of_first_senses("SenseGloss"):
        article.gloss = article.gloss or gloss
    for article, part_of_speech in of_first_senses("pos"):
        article.inflects |= part_of_speech.startswith(INFLECTING)
    return list(articles.values())


class Index:
    """The entries by their written forms."""

    def __init__(self, articles: Iterable[Article]) -> None:
        self.articles = list(articles)
        self.by_form: dict[str, list[Article]] = defaultdict(list)
        self.by_gloss: dict[str, list[Article]] = defaultdict(list)
        for article in self.articles:
            self.by_gloss[article.gloss].append(article)
            for text in article.written():
                self.by_form[text].append(article)

    def spellings(self) -> Iterator[Link]:
        """Yield the links within each entry, and between a clipped word and its full form."""
        for article in self.articles:
            if article.marks & (OBSOLETE | SAYINGS):
                continue
            forms = self._forms(article)
            yield from links(forms, forms)
            for full in map(self._forms, self._full_forms(article)):
                yield from links(forms, full)
                yield from links(full, forms)

    def tells_apart(self, one: str, other: str) -> bool:
        """Whether they are common words with other kanji, which only sound alike: 暑い and 熱い."""
        kanji, other_kanji = set(kanji_of(one)), set(kanji_of(other))
        if kanji <= other_kanji or other_kanji <= kanji:
            return False
        own, others = (
            [it for it in self.by_form.get(text, []) if text in it.common] for text in (one, other)
        )
        # One entry may hold several verbs, and tell in its notes which kanji has which sense.
        is_one_word = any(other in it.kanji and not it.inflects for it in own)
        return bool(own and others) and not is_one_word

    def _forms(self, article: Article) -> list[Form]:
        forms = []
        for text in article.written():
            best = max(rival.standing(text) for rival in self.by_form[text])
            is_usual = article.standing(text) == best
            is_native_kana = bool(article.kanji and KANA.fullmatch(text))
            forms.append(Form(text, is_usual or is_native_kana, is_usual))
        if article.kana[0] in article.common:
            forms.append(Form(article.kana[0], is_sought=False))
        return forms

    def _full_forms(self, article: Article) -> list[Article]:
        if "abbreviation" not in article.marks:
            return []
        named = [it for text in article.references for it in self.by_form.get(text, [])]
        clipped = [it for it in article.written() if len(it) > 1 and not _is_hiragana(it)]
        return [
            full
            for full in named or self.by_gloss[article.gloss]
            if full is not article
            and any(_is_clipped(short, long) for short in clipped for long in full.written())
        ]


def _is_hiragana(text: str) -> bool:
    return bool(KANA.fullmatch(text)) and not KATAKANA.search(text)


def _is_clipped(short: str, long: str) -> bool:
    rest = iter(long)
    return len(short) < len(long) and all(character in rest for character in short)
