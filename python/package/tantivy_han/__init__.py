"""Search and word segmentation for Traditional Chinese, Simplified Chinese and Japanese.

>>> terms("国际经济") == terms("國際經濟") == terms("国際経済")
True
"""

from tantivy_han._errors import DriftError, DriftWarning, LockedError, UnknownKeyWarning
from tantivy_han._hits import Hit, Hits
from tantivy_han._index import Index
from tantivy_han._native import VERSION as __version__
from tantivy_han._native import Word
from tantivy_han._tokenizer import Tokenizer, cut, keywords, normalize, pretokenize, segment, terms

__all__ = [
    "DriftError",
    "DriftWarning",
    "Hit",
    "Hits",
    "Index",
    "LockedError",
    "Tokenizer",
    "UnknownKeyWarning",
    "Word",
    "__version__",
    "cut",
    "keywords",
    "normalize",
    "pretokenize",
    "segment",
    "terms",
]
