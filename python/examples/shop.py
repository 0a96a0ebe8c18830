"""A shop's search over a pandas frame: `python shop.py QUERY`."""

import sys
from pathlib import Path

import pandas

from tantivy_han import Index

PAGE_SIZE = 3
products = pandas.read_csv(Path(__file__).with_name("products.csv"), parse_dates=["added"])
index = Index(fields={"title": 3, "description": 1}, sound=True)
index.add(products.to_dict("records"))


def show(query: str, page: int = 1, max_price: float = 10_000, sort: str | None = None) -> None:
    budget, offset = {"price": {"<=": max_price}}, (page - 1) * PAGE_SIZE
    hits = index.search(
        query, PAGE_SIZE, offset=offset, filter=budget, facets=["brand"], sort=sort, match="auto"
    )
    if hits.correction:
        print(f"Did you mean {hits.correction}?")
    print(f"{hits.total} products, page {page}. Brands: {hits.facets['brand']}")
    for hit in hits:
        print(hit.document["price"], hit.snippets["title"], hit.snippets["description"])


if __name__ == "__main__":
    show(" ".join(sys.argv[1:]), sort="-price")
