"""Turn the files of the upstream repositories into the lines of a DATA folder."""

import io
import json
import random
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from xml.etree import ElementTree

HAN = re.compile("[\u4e00-\u9fff]")
NAME = re.compile("[々\u3041-\u30ff\u3400-\u9fff\uf900-\ufaff]{2,}")
ENTITY_TAG = re.compile(r"O|[BIELSU]-\w+")
# BIOES and BILOU mark the ends of entities too, which IOB2 does not.
IOB2_PLACES = {"S": "B", "U": "B", "E": "I", "L": "I"}
SENTENCE = re.compile(r"[^。！？]+[。！？」”]*")
# Abstracts mostly end a sentence with a full stop in ASCII. That of 0.5 or E. coli ends none.
AFTER_ASCII_STOP = re.compile(rf"(?<={HAN.pattern}\.)")
KEYWORDS = re.compile(r"[^_，。]+(_[^_，。]+)+(?<!\.)")
MARKUP = re.compile(r"^\s*#.*|^[\s>*+-]+|^\s*\d+\.\s|!\[.*?\]\(.*?\)|\]\(.*?\)|<.*?>|[*`\[]")
SHORTEST_SENTENCE = 4


def entities(files: Sequence[bytes]) -> Iterator[str]:
    """Yield `word<TAB>tag` for rows that have a word just before its tag, and blank lines."""
    for text in map(_decode, files):
        for sentence in re.split(r"\n\s*\n", text.strip()):
            for line in sentence.splitlines():
                columns = line.split("\t" if "\t" in line else " ")
                # A row of more than two columns starts with its number.
                word, tag = [*columns, ""][:2] if len(columns) < 3 else columns[1:3]
                if ENTITY_TAG.fullmatch(tag):
                    yield f"{word}\t{IOB2_PLACES.get(tag[0], tag[0])}{tag[1:]}"
                elif not line.startswith("#"):
                    raise ValueError(f"expected a word and its entity tag, but found {line!r}")
            yield ""


def counts(files: Sequence[bytes]) -> Iterator[str]:
    """Yield `name<TAB>count` for the rows of a workbook's first sheet that end in those."""
    for workbook in (zipfile.ZipFile(io.BytesIO(file)) for file in files):
        shared = ElementTree.fromstring(workbook.read("xl/sharedStrings.xml"))
        # A string's own text, without the readings that Japanese workbooks add to it.
        strings = [
            "".join(run.text or "" for run in item.findall("{*}t") + item.findall("{*}r/{*}t"))
            for item in shared
        ]
        sheet = ElementTree.fromstring(workbook.read("xl/worksheets/sheet1.xml"))
        for row in sheet.iterfind(".//{*}row"):
            match [(cell.get("t", "n"), value) for cell in row if (value := cell.findtext("{*}v"))]:
                case [*_, ("s", name), ("n", count)]:
                    # A workbook stores 73.9 as 73.900000000000006.
                    yield f"{strings[int(name)].strip()}\t{float(count):.10g}"


def names(files: Sequence[bytes]) -> Iterator[str]:
    """Yield the lines that are names, and not the list's heading."""
    return filter(NAME.fullmatch, map(str.strip, _lines(files)))


def prose(files: Sequence[bytes]) -> list[str]:
    """Return the sentences of plain text or Markdown, without headings."""
    return _sentences(MARKUP.sub("", line) for line in _lines(files))


def columns(files: Sequence[bytes]) -> list[str]:
    """Return the sentences in any column of a table, but for a column of keywords."""
    cells = (cell for line in _lines(files) for cell in line.split("\t"))
    texts = (cell for cell in cells if not KEYWORDS.fullmatch(cell))
    return _sentences(piece for text in texts for piece in AFTER_ASCII_STOP.split(text))


def dialogues(files: Sequence[bytes]) -> list[str]:
    """Return the sentences of KdConv's conversations."""
    conversations = (conversation for file in files for conversation in json.loads(file))
    return _sentences(turn["message"] for it in conversations for turn in it["messages"])


READERS: dict[str, Callable[[Sequence[bytes]], Iterable[str]]] = {
    reader.__name__: reader for reader in (entities, counts, names, prose, columns, dialogues)
}


def _sentences(paragraphs: Iterable[str]) -> list[str]:
    """The distinct ones that are mostly Chinese, shuffled so that any first part is a sample."""
    found = {it.strip() for paragraph in paragraphs for it in SENTENCE.findall(paragraph)}
    kept = sorted(
        sentence
        for sentence in found
        if len(sentence) >= SHORTEST_SENTENCE and 2 * len(HAN.findall(sentence)) > len(sentence)
    )
    random.Random(0).shuffle(kept)
    return kept


def _lines(files: Sequence[bytes]) -> Iterator[str]:
    return (line for file in files for line in _decode(file).splitlines())


def _decode(file: bytes) -> str:
    return file.decode("utf-8-sig").replace("\r\n", "\n")
