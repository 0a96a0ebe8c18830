"""The native module as an SQLite extension. `sqlite/tests` has the tests of its SQL."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import apsw
import pytest

import tantivy_han.sqlite

CREATE = "CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han')"
INSERT = "INSERT INTO t VALUES ('市立図書館')"
SEARCH = "SELECT han_snippet(t, 0) FROM t(han_query('图书馆')) ORDER BY rank"


def search(_=None):
    connection = apsw.Connection(":memory:")
    tantivy_han.sqlite.load(connection)
    return connection.execute(f"{CREATE}; {INSERT}; {SEARCH}").fetchall()


def python_that_loads_extensions():
    probe = "import sqlite3; sqlite3.Connection.enable_load_extension"
    for python in filter(os.path.exists, [sys.executable, "/usr/bin/python3"]):
        if subprocess.run([python, "-c", probe], capture_output=True).returncode == 0:
            return python
    pytest.skip("no Python here has a sqlite3 module that loads extensions")


def test_connections_in_several_threads():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(search, range(16))) == [[("市立<b>図書館</b>",)]] * 16


def test_the_standard_module_beside_another_copy_of_sqlite():
    program = f"""
import sqlite3, apsw, tantivy_han.sqlite
connections = [sqlite3.connect(":memory:"), apsw.Connection(":memory:")]
for connection in connections * 2:
    tantivy_han.sqlite.load(connection)
for connection in connections:
    for statement in {[CREATE, INSERT, SEARCH]}:
        rows = connection.execute(statement).fetchall()
    assert rows == [("市立<b>図書館</b>",)], rows
"""
    packages = str(Path(tantivy_han.__file__).parents[1])
    command = [python_that_loads_extensions(), "-c", program]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": packages}, check=True)


def test_sql_cannot_load_a_library_afterwards():
    connection = apsw.Connection(":memory:")
    tantivy_han.sqlite.load(connection)
    with pytest.raises(apsw.SQLError, match="not authorized"):
        connection.execute("SELECT load_extension('missing')")


def test_what_cannot_load_extensions_says_why():
    class BuiltWithout:
        def create_collation(self): ...

    with pytest.raises(RuntimeError, match="apsw"):
        tantivy_han.sqlite.load(BuiltWithout())
    with pytest.raises(TypeError, match="not str"):
        tantivy_han.sqlite.load("notes.db")
