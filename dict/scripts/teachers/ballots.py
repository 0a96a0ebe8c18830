"""Collect what the three voters say of raw text, in a file that an interrupted run adds to."""

import itertools
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from teachers import journal
from teachers.memory import Clause, Memory, clauses
from teachers.taggers import Tagging
from teachers.text import Opinion, units

LONGEST_SENTENCE = 200
# The memory learns only between rounds, and larger ones fill the transformer's batches better.
SENTENCES_PER_ROUND = 400


@dataclass(frozen=True)
class Ballot:
    """A clause with the transformer's opinion, which was either asked for or recalled."""

    clause: Clause
    transformer: Opinion
    was_asked: bool


@dataclass(frozen=True)
class Voters:
    """Each takes many sentences, or clauses, at once."""

    lac: Callable[[Sequence[str]], list[Tagging]]
    dictionary: Callable[[Sequence[str]], list[Tagging]]
    transformer: Callable[[Sequence[Sequence[str]]], list[Opinion]]


def interleaved(files: Sequence[Path]) -> list[str]:
    """Return the distinct sentences, so ordered that the files share any first part evenly."""
    placed: list[tuple[int, str]] = []
    for file in files:
        lines = map(str.strip, file.read_text(encoding="utf-8").splitlines())
        kept = [line for line in lines if 0 < len(line) <= LONGEST_SENTENCE]
        placed += zip(itertools.accumulate(map(len, kept)), kept, strict=True)
    return list(dict.fromkeys(sentence for _, sentence in sorted(placed)))


def read(path: Path) -> Iterator[list[Ballot]]:
    """Yield the ballots of each sentence."""
    return ([_ballot(**fields) for fields in sentence] for sentence in journal.read(path))


def collect(sentences: Sequence[str], voters: Callable[[], Voters], path: Path) -> None:
    """Add the sentences that `path` lacks. `voters` is called only if there are any."""
    journal.resume(path)
    memory, done = Memory(), 0
    for sentence, ballots in zip(sentences, read(path), strict=False):
        if units(sentence) != [unit for ballot in ballots for unit in ballot.clause.units]:
            raise ValueError(f"{path} is from other text: delete it to label anew")
        for ballot in ballots:
            if ballot.was_asked:
                memory.add(ballot.clause, ballot.transformer)
        done += 1
    if done == len(sentences):
        return
    panel = voters()
    for start in range(done, len(sentences), SENTENCES_PER_ROUND):
        polled = _poll(sentences[start : start + SENTENCES_PER_ROUND], panel, memory)
        journal.append(path, polled)
        print(f"labelling: {start + len(polled)} of {len(sentences)} sentences", file=sys.stderr)


def _poll(sentences: Sequence[str], voters: Voters, memory: Memory) -> list[list[Ballot]]:
    taggings = zip(sentences, voters.lac(sentences), voters.dictionary(sentences), strict=True)
    recalled = [
        [(clause, memory.recall(clause)) for clause in clauses(units(sentence), lac, ours)]
        for sentence, lac, ours in taggings
    ]
    questions = [clause.units for row in recalled for clause, opinion in row if opinion is None]
    answers = iter(voters.transformer(questions))

    def ballot(clause: Clause, opinion: Opinion | None) -> Ballot:
        if opinion is not None:
            return Ballot(clause, opinion, was_asked=False)
        memory.add(clause, answer := next(answers))
        return Ballot(clause, answer, was_asked=True)

    return [list(itertools.starmap(ballot, row)) for row in recalled]


def _ballot(clause: dict[str, Any], transformer: dict[str, Any], was_asked: bool) -> Ballot:
    taggings = Tagging(**clause["lac"]), Tagging(**clause["dictionary"])
    return Ballot(Clause(clause["units"], *taggings), Opinion(**transformer), was_asked)
