import itertools
import random
from pathlib import Path

import pytest

from sharded.cluster import running_cluster
from sharded.demo import PASSAGES, read_lines
from sharded.launcher import launcher

NUMBERS = itertools.count()


@pytest.fixture(scope="session")
def passages():
    return PASSAGES + read_lines(Path(__file__).parents[2] / "benches/common/sample.txt")


@pytest.fixture(scope="session")
def odd_texts():
    """Of characters that fold to several, to none, or by their neighbours."""
    rng = random.Random(1)
    characters = "台臺北々ｶﾞ゙㍿㈱ﷺ¨aＡ1½. \n\u200d👍🏽𠮷，弁護・İß"
    return ["".join(rng.choices(characters, k=rng.randrange(20))) for _ in range(200)]


@pytest.fixture(scope="session")
def cluster(passages):
    with running_cluster() as cluster:
        cluster.load(passages)
        yield cluster


@pytest.fixture
def shard(cluster):
    with cluster.shards[0].connect() as connection:
        yield connection


@pytest.fixture
def value(shard):
    """Evaluates an expression on a shard."""
    return lambda expression, *values: shard.execute(f"SELECT {expression}", values).fetchone()[0]


@pytest.fixture(scope="session")
def launch():
    with launcher() as launch:
        yield launch


@pytest.fixture(scope="session")
def stock_server(launch):
    return launch.stock()


class Database:
    """A new, empty database, which is dropped when its `with` ends."""

    def __init__(self, server):
        self.server, self.name = server, f"test{next(NUMBERS)}"
        with server.connect() as connection:
            connection.execute(f"CREATE DATABASE {self.name}")
        self.connection = server.connect(self.name)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.connection.close()
        with self.server.connect() as connection:
            connection.execute(f"DROP DATABASE {self.name}")

    def run(self, statements, *values):
        return self.connection.execute(statements, values or None)

    def rows(self, query, *values):
        return self.run(query, *values).fetchall()

    def column(self, query, *values):
        return [row[0] for row in self.run(query, *values)]

    def value(self, expression, *values):
        return self.run(f"SELECT {expression}", *values).fetchone()[0]

    def restored(self):
        """A new database, from a dump of this one."""
        copy = Database(self.server)
        copy.run_file(self.server.dump(self.name), ON_ERROR_STOP="on")
        return copy

    def run_file(self, file, before="", **variables):
        self.server.run_file(file, before=f"\\connect {self.name}\n{before}", **variables)


@pytest.fixture
def database(cluster):
    """On a server with pg_search."""
    with Database(cluster.shards[0]) as database:
        yield database


@pytest.fixture
def stock(stock_server):
    """On the system's PostgreSQL, with our extension alone."""
    with Database(stock_server) as database:
        database.run("CREATE EXTENSION tantivy_han")
        yield database
