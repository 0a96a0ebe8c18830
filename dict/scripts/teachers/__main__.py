"""Label raw text by a vote of three models, and have the transformer judge the listed words.

An interrupted run goes on where it stopped.
"""

import argparse
import functools
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from lists import LISTS
from sources import CACHE, CORPORA, SourceError
from teachers import ballots, taggers, verdicts, vote

WORK = CACHE / "teachers"
GOLD = "corpora/zh-gsd.train.iob2"


def label(data: Path, command: Path, dictionary: Path) -> None:
    """Write the labelled corpus, from the raw text in `data`, and the list of verdicts."""

    @functools.cache
    def transformer() -> verdicts.Transformer:
        from teachers import tune  # Loading PyTorch takes long, and a finished run needs none.

        tagger = tune.tuned(data / GOLD, WORK / "transformer.pt")
        tagger.quantise()
        return tagger.opinions

    def voters() -> ballots.Voters:
        lac = taggers.Lac()
        return ballots.Voters(
            lambda sentences: [lac.tag(sentence) for sentence in sentences],
            functools.partial(taggers.by_dictionary, command, dictionary),
            transformer(),
        )

    for folder in (WORK, CORPORA):
        folder.mkdir(parents=True, exist_ok=True)
    # None of the voters knows Cantonese.
    files = [file for file in sorted(data.glob("raw/*.txt")) if ".yue" not in file.suffixes]
    ballots.collect(ballots.interleaved(files), voters, WORK / "ballots.jsonl")
    sentences = ballots.read(WORK / "ballots.jsonl")
    _write(CORPORA / "labelled.iob2", (line for it in sentences for line in vote.iob2(it)))

    words = verdicts.listed_words([LISTS / "jieba.txt", LISTS / "cedict.txt"])
    verdicts.collect(words, transformer, WORK / "verdicts.jsonl")
    _write(WORK / "verdicts.txt", verdicts.word_list(words, WORK / "verdicts.jsonl"))


def _write(path: Path, lines: Iterable[str]) -> None:
    partial = path.with_suffix(".partial")
    with partial.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)
    partial.replace(path)


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m teachers", description=__doc__)
    parser.add_argument("data", type=Path, help=f"a folder that holds raw/ and {GOLD}")
    parser.add_argument("command", type=Path, help="the tantivy-han command")
    parser.add_argument("dictionary", type=Path, help="the dictionary that votes")
    try:
        label(**vars(parser.parse_args()))
    except (OSError, ValueError, SourceError, subprocess.CalledProcessError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
