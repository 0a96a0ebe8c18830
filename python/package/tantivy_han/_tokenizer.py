"""Words and terms."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from tantivy_han import _native
from tantivy_han._arguments import FilePath, Source, count, expand_user, read_words, several
from tantivy_han._native import Word

Mode = Literal["mixed", "search", "words", "grams"]

KEYWORDS = 20
"""How many `keywords` gives by default, which is as many as jieba does."""


@dataclass(frozen=True)
class _Settings:
    """All that a pickle holds. User dictionaries are in it, so their files need not travel."""

    mode: Mode
    normalize: bool
    long: bool
    parts: bool
    dictionary: str | None
    words: list[Source]


class Tokenizer:
    """Cuts text into words or terms. It can be pickled, and shared between threads.

    >>> Tokenizer(user_words=["雲端原生"], mode="words").terms("云端原生的应用")
    ['雲端原生', '的', '應用']

    Args:
        mode: Which terms to make. "words" gives each word once; "search" also gives the parts of
            names and compounds; "mixed" follows those with the characters of the longer ones,
            which ranks best; "grams" gives each character and each pair of neighbours.
        normalize: Whether terms are the same in every script, or spelt as in the text.
        long: Whether compounds such as 圖書館 are one word, as jieba's users expect.
        parts: Whether `segment` gives names, dates and the like in their parts.
        dictionary: A compiled dictionary to use in place of the built-in one.
        user_dictionaries: Files of your own words, such as jieba's. Later ones win.
        user_words: More lines in the format of those files, most simply one word each.
        encoding: The encoding of those files that are not in UTF-8 or UTF-16.

    Raises:
        OSError: If a file cannot be read.
        ValueError: If an option, a file or an entry is not valid.
    """

    def __init__(
        self,
        mode: Mode = "mixed",
        *,
        normalize: bool = True,
        long: bool = False,
        parts: bool = False,
        dictionary: FilePath | None = None,
        user_dictionaries: Iterable[FilePath] = (),
        user_words: Iterable[str] = (),
        encoding: str | None = None,
    ) -> None:
        compiled = None if dictionary is None else os.path.abspath(expand_user(dictionary))
        words = read_words(user_dictionaries, user_words, encoding)
        self.__setstate__(_Settings(mode, normalize, long, parts, compiled, words))

    def cut(self, text: str) -> list[str]:
        """The long words and punctuation of `text` as strings, whatever `long` and `parts` say."""
        return self._native.cut(text)

    def keywords(self, text: str, limit: int = KEYWORDS) -> list[str]:
        """The key words and phrases of `text` as it writes them, best first."""
        return self._native.keywords(text, count("limit", limit))

    def segment(self, text: str) -> list[Word]:
        """The words and punctuation of `text` as they are written, without the white space."""
        return self._native.segment(text)

    def segment_batch(self, texts: Iterable[str]) -> list[list[Word]]:
        """`segment` of each text, with the GIL released once for all of them."""
        return self._native.segment_batch(list(several("texts", texts)))

    def terms(self, text: str) -> list[str]:
        """The terms to index or search `text` by. Punctuation makes none."""
        return self._native.terms(text)

    def terms_batch(self, texts: Iterable[str]) -> list[list[str]]:
        """`terms` of each text, with the GIL released once for all of them."""
        return self._native.terms_batch(list(several("texts", texts)))

    def pretokenize(self, text: str) -> dict[str, Any]:
        """`text` with its tokens, as a field's value for tantivy-py's `IndexWriter.add_json`.

        Each of its "tokens" has "text", "position", "position_length", and the offsets in UTF-8
        bytes "offset_from" and "offset_to".
        """
        return {"text": text, "tokens": self._native.tokens(text)}

    @property
    def fingerprint(self) -> str:
        """A digest of all that decides the terms. Stored terms are stale when it changes."""
        return self._native.fingerprint()

    def __getstate__(self) -> _Settings:
        return self._settings

    def __setstate__(self, settings: _Settings) -> None:
        dictionaries = _native.Dictionaries(settings.dictionary, settings.words, synonyms=[])
        self._settings = settings
        self._native = _native.Tokenizer(
            dictionaries, settings.mode, settings.normalize, settings.long, settings.parts
        )

    def __repr__(self) -> str:
        return f"<tantivy_han.Tokenizer {self._settings.mode} {self.fingerprint}>"


_DEFAULT = Tokenizer()


def cut(text: str) -> list[str]:
    """The long words and punctuation of `text` as they are written, without the white space.

    >>> cut("我在图书馆看书。")
    ['我', '在', '图书馆', '看书', '。']
    """
    return _DEFAULT.cut(text)


def keywords(text: str, limit: int = KEYWORDS) -> list[str]:
    """The key words and phrases of a Chinese or Japanese text as it writes them, best first.

    >>> keywords("機械学習は便利です。私は機械学習を使います。", limit=1)
    ['機械学習']
    """
    return _DEFAULT.keywords(text, limit)


def normalize(text: str) -> str:
    """`text` with each character in the form that terms have. Compare it, but do not display it.

    >>> normalize("台湾Ａ") == normalize("臺灣a")
    True
    """
    return _native.normalize(text)


def segment(text: str) -> list[Word]:
    """The words and punctuation of `text` as they are written, without the white space.

    >>> segment("泷泽秀明主演")
    [Word('泷泽秀明', 0, 4, 'japanese_name'), Word('主演', 4, 6, 'word')]
    """
    return _DEFAULT.segment(text)


def terms(text: str) -> list[str]:
    """The terms to index or search `text` by, the same in every script: words, then characters.

    >>> terms("国际的经济。")
    ['國際', '的', '經濟', '國', '際', '經', '濟']
    """
    return _DEFAULT.terms(text)


def pretokenize(text: str) -> dict[str, Any]:
    """`text` with its tokens, as a field's value for tantivy-py's `IndexWriter.add_json`.

    >>> [(token["text"], token["position"]) for token in pretokenize("国际的")["tokens"]]
    [('國', 0), ('國際', 0), ('際', 1), ('的', 2)]
    """
    return _DEFAULT.pretokenize(text)
