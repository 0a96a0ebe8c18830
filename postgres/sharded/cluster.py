"""Shards and their coordinator, set up as docs/postgres.md describes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from psycopg import sql

from sharded.launcher import launcher
from sharded.server import USER, Connection, Server

SQL = Path(__file__).parent.parent / "sql"
BATCH = 1000


class Hit(NamedTuple):
    id: int
    score: float
    snippet: str


@dataclass
class Cluster:
    """Servers that share the table `passages`."""

    shards: list[Server]
    coordinator: Server
    connection: Connection

    def load(self, passages: Sequence[str]) -> None:
        """Stores each passage under its number, from 1."""
        for start in range(0, len(passages), BATCH):
            texts = list(passages[start : start + BATCH])
            ids = list(range(start + 1, start + 1 + len(texts)))
            self.connection.execute("SELECT passages_put(%s, %s)", [ids, texts])

    def search(
        self, query: str, max_hits: int = 10, *, exact: bool = False, **others: int
    ) -> list[Hit]:
        """Only what is in `others` is passed by name, so that it works with version 1.0 too."""
        named = "".join(f", {name} => %s" for name in others)
        rows = self.connection.execute(
            f"SELECT * FROM passages_search(%s, %s, %s{named})",
            [query, max_hits, exact, *others.values()],
        )
        return [Hit(*row) for row in rows]

    def reconnect(self) -> None:
        """Drops the coordinator's connections to the shards, which a crash leaves broken."""
        self.connection.close()
        self.connection = self.coordinator.connect()

    def run_index_sql(self, scripts: Path = SQL) -> None:
        for shard in self.shards:
            shard.run_file(scripts / "index.sql", table="passages", key="id", text="body")

    def run_coordinator_sql(self, scripts: Path = SQL) -> None:
        addresses = "; ".join(shard.address for shard in self.shards)
        self.coordinator.run_file(
            scripts / "coordinator.sql", table="passages", key_type="bigint", shards=addresses
        )

    def set_up(self, scripts: Path = SQL) -> None:
        for shard in self.shards:
            with shard.connect() as connection:
                connection.execute(
                    "CREATE TABLE passages (id bigint PRIMARY KEY, body text NOT NULL)"
                )
        self.run_index_sql(scripts)
        self.run_coordinator_sql(scripts)
        mapping = (
            "CREATE USER MAPPING FOR CURRENT_USER SERVER passages_shards "
            "OPTIONS (user {}, password {})"
        )
        self.connection.execute(sql.SQL(mapping).format(USER, self.coordinator.password))


@contextmanager
def bare_cluster(shard_count: int = 2) -> Iterator[Cluster]:
    """Servers on which nothing is set up yet."""
    with launcher() as launch:
        shards = [launch.with_pg_search() for _ in range(shard_count)]
        coordinator = launch.coordinator()
        cluster = Cluster(shards, coordinator, coordinator.connect())
        try:
            yield cluster
        finally:
            cluster.connection.close()


@contextmanager
def running_cluster(shard_count: int = 2) -> Iterator[Cluster]:
    """Servers with an empty table."""
    with bare_cluster(shard_count) as cluster:
        cluster.set_up()
        yield cluster
