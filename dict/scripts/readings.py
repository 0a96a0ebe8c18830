"""Write the tables of the crate in dict/readings, byte for byte the same each time."""

import sys
from collections.abc import Iterable, Mapping

import character_groups
import japanese_readings
import lexicons
import mandarin_readings
import written_forms
from sources import DICT, GENERATED, SourceError

TABLES = DICT / "readings/tables"


def word_lines(costs: Iterable[tuple[str, str, float]]) -> dict[str, list[str]]:
    """Group (reading, word, cost) by reading: each word once, with its cost, the cheapest first."""
    best: dict[tuple[str, str], float] = {}
    for reading, word, cost in costs:
        best[reading, word] = min(cost, best.get((reading, word), cost))
    lines: dict[str, list[str]] = {}
    for (reading, word), cost in sorted(best.items(), key=lambda it: (round(it[1], 6), it[0])):
        lines.setdefault(reading, []).append(f"{word}{round(cost)}")
    return lines


def render(lines: Mapping[str, Iterable[str]]) -> str:
    """Return a table, in the order of its keys' bytes, which is that of their code points."""
    return "".join(f"{key}\t{' '.join(lines[key])}\n" for key in sorted(lines))


def write_tables() -> None:
    """Write every table into `TABLES`."""
    groups = (GENERATED / "variants.txt").read_text(encoding="utf-8").splitlines()
    normalise = character_groups.normaliser(it for it in groups if not it.startswith("#"))
    cedict, jieba = lexicons.cedict(), lexicons.jieba()
    mandarin = mandarin_readings.Mandarin(cedict, jieba, mandarin_readings.unihan(), normalise)
    for name, lines in {
        "mandarin": word_lines(mandarin.words()),
        "characters": mandarin.characters(),
        "polyphones": mandarin.polyphones(),
        "written": written_forms.table(cedict, jieba, normalise),
        "japanese": word_lines(japanese_readings.words(normalise)),
    }.items():
        (TABLES / f"{name}.txt").write_text(render(lines), encoding="utf-8", newline="\n")


def main() -> None:
    """Run the command."""
    try:
        write_tables()
    except (OSError, SourceError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
