"""One throwaway PostgreSQL server."""

import os
import pwd
import shutil
import socket
import subprocess
from pathlib import Path

import psycopg
from psycopg.rows import TupleRow

Connection = psycopg.Connection[TupleRow]

LOOPBACK = "127.0.0.1"
USER = "han"
DATABASE = "postgres"

# PostgreSQL refuses to run as root.
ACCOUNT = pwd.getpwnam("nobody") if os.geteuid() == 0 else None


class CommandError(Exception):
    """One of PostgreSQL's programs failed."""


class Server:
    """A database cluster in `folder`, which listens on a free port and wants a password."""

    def __init__(self, programs: Path, folder: Path, password: str) -> None:
        self.programs = programs
        self.folder = folder
        self.data = folder / "data"
        self.password = password
        self.port = _free_port()

        folder.mkdir(mode=0o700)
        if ACCOUNT:
            os.chown(folder, ACCOUNT.pw_uid, ACCOUNT.pw_gid)

    def initialize(self, *settings: str) -> None:
        (self.folder / "password").write_text(self.password)
        (self.folder / "password").chmod(0o644)
        self._run(
            "initdb",
            *("--username", USER, "--pwfile=password", "--auth=scram-sha-256"),
            *("--encoding=UTF8", "--no-locale", "--no-sync"),
        )
        own = [f"listen_addresses='{LOOPBACK}'", "unix_socket_directories=''", "fsync=off"]
        self._configure(*own, *settings)

    def follow(self, primary: "Server") -> None:
        """Becomes a streaming standby."""
        self._run(
            "pg_basebackup",
            *(f"--dbname={primary.address}", f"--username={USER}", f"--pgdata={self.data}"),
            *("--write-recovery-conf", "--checkpoint=fast", "--no-sync"),
        )
        self._configure()

    @property
    def address(self) -> str:
        """Its connection string, without credentials."""
        return f"host={LOOPBACK} hostaddr={LOOPBACK} port={self.port} dbname={DATABASE}"

    def start(self) -> None:
        log = self.folder / "log"
        try:
            self._run("pg_ctl", "start", "--wait", f"--log={log}")
        except CommandError as error:
            error.add_note(log.read_text())
            raise

    def stop(self) -> None:
        if (self.data / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--wait", "--mode=fast")

    def crash(self) -> None:
        """Ends without writing what is in memory, and starts again."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")
        self.start()

    def promote(self) -> None:
        self._run("pg_ctl", "promote", "--wait")

    def connect(self, database: str = DATABASE) -> Connection:
        return psycopg.connect(
            self.address,
            dbname=database,
            user=USER,
            password=self.password,
            client_encoding="UTF8",
            autocommit=True,
        )

    def run_file(self, file: Path, *, before: str = "", **variables: str) -> None:
        """Runs a file of SQL with psql, after the commands in `before`."""
        options = [f"--set={name}={value}" for name, value in variables.items()]
        # The psql that comes with the shards' PostgreSQL crashes as it starts.
        psql = Path(os.environ["COORDINATOR_BIN"], "psql")
        # From standard input, `\ir` looks in the server's folder, which psql's account can read.
        for included in file.parent.glob(f"{file.stem}-*.sql"):
            shutil.copy(included, self.folder)
        script = f"{before}\n{file.read_text(encoding='utf-8')}"
        self._run(psql, "--no-psqlrc", *options, self.address, USER, stdin=script)

    def dump(self, database: str) -> Path:
        """Writes a database to a file of SQL."""
        file = self.folder / "dump.sql"
        source = f"{self.address} dbname={database}"
        self._run("pg_dump", f"--dbname={source}", f"--username={USER}", f"--file={file}")
        return file

    def _configure(self, *settings: str) -> None:
        with (self.data / "postgresql.conf").open("a") as configuration:
            print(f"port={self.port}", *settings, sep="\n", file=configuration)

    def _run(self, program: str | Path, *arguments: str, stdin: str = "") -> None:
        # The caller's own PG* variables must not point a program at another server.
        environment = {"PATH": os.defpath, "PGDATA": str(self.data), "PGPASSWORD": self.password}
        result = subprocess.run(
            [self.programs / program, *arguments],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            cwd=self.folder,
            env=environment,
            user=ACCOUNT.pw_uid if ACCOUNT else None,
            group=ACCOUNT.pw_gid if ACCOUNT else None,
            extra_groups=[] if ACCOUNT else None,
        )
        if result.returncode != 0:
            raise CommandError(f"{program} ended with {result.returncode}: {result.stderr}")


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        port: int = probe.getsockname()[1]
        return port
