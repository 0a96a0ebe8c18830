"""Starts servers from the programs that `setup` has prepared."""

import os
import secrets
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sharded.server import ACCOUNT, Server


class Launcher:
    """Its servers share one temporary folder and one password."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="tantivy-han-")))
        self._folder.chmod(0o755)
        self._password = secrets.token_hex(16)
        self._count = 0

    def stock(self) -> Server:
        """The system's PostgreSQL, with our extension."""
        return self._start(self._readable(Path(os.environ["STOCK_BIN"]), depth=5))

    def with_pg_search(self) -> Server:
        # The programs load libraries from the top of the wheel that they came in.
        programs = self._readable(Path(os.environ["SHARD_BIN"]), depth=3)
        return self._start(programs, "shared_preload_libraries='pg_search'")

    def coordinator(self) -> Server:
        """The system's PostgreSQL as it is, with PL/Proxy."""
        return self._start(Path(os.environ["COORDINATOR_BIN"]))

    def standby(self, primary: Server) -> Server:
        server = self._add(primary.programs)
        server.follow(primary)
        server.start()
        return server

    def _start(self, programs: Path, *settings: str) -> Server:
        server = self._add(programs)
        server.initialize(*settings)
        server.start()
        return server

    def _add(self, programs: Path) -> Server:
        self._count += 1
        server = Server(programs, self._folder / f"server{self._count}", self._password)
        self._stack.callback(server.stop)
        return server

    def _readable(self, programs: Path, depth: int) -> Path:
        """An account other than ours may not be let into the checkout, so it runs a copy.

        The programs are `depth` folders below the top of their installation.
        """
        if not ACCOUNT:
            return programs
        top = programs.parents[depth - 1]
        copy = self._folder / top.name
        if not copy.exists():
            shutil.copytree(top, copy, symlinks=True, ignore=shutil.ignore_patterns("include"))
        return copy / programs.relative_to(top)


@contextmanager
def launcher() -> Iterator[Launcher]:
    """Stops every server at the end, and leaves nothing behind."""
    with ExitStack() as stack:
        # By default, these signals would end the process without unwinding the stack.
        for ending in (signal.SIGTERM, signal.SIGHUP):
            before = signal.signal(ending, lambda number, _: sys.exit(128 + number))
            stack.callback(signal.signal, ending, before)
        yield Launcher(stack)
