"""The SQL of docs/postgres.md. A comment in an example is a row that it gives."""

import re

from sharded.cluster import SQL

PAGE = (SQL.parents[1] / "docs/postgres.md").read_text(encoding="utf-8")
STOCK, PG_SEARCH = (
    re.findall(r"```sql\n(.*?)```", part, re.S) for part in PAGE.split("## BM25 with `pg_search`")
)


def run(database, examples):
    assert examples
    for example in examples:
        cursor = database.run(example)
        while cursor.nextset():
            pass
        rows = [" | ".join(map(str, row)) for row in cursor] if cursor.description else []
        assert rows == re.findall("^-- (.*)", example, re.M), example


def test_the_stock_examples(stock):
    stock.run("DROP EXTENSION tantivy_han")
    run(stock, STOCK)


def test_the_examples_of_pg_search(database):
    run(database, STOCK[:1])
    database.run_file(SQL / "index.sql", table="passages", key="id", text="body")
    run(database, PG_SEARCH)
