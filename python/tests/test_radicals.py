from pathlib import Path

from tantivy_han import Index

TABLE = Path(__file__).parents[2] / "tests/search/radicals.tsv"


def test_every_radical_is_found_by_its_ideograph_in_quotes():
    pairs = [line.split("\t") for line in TABLE.read_text(encoding="utf-8").splitlines()]
    index = Index()
    index.add([{"id": radical, "text": f"第{radical}部"} for radical, _ in pairs])
    for radical, ideograph in pairs:
        assert radical in [hit.id for hit in index.search(f'"第{ideograph}部"')]
