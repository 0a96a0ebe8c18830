"""`make install`, in a copy of this folder, with the Rust library that `setup` has built."""

import os
import re
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).parents[1]


def another_server(programs, root):
    """As much of an installation as `make` reads, whose headers claim another version."""
    pg_config = programs / "pg_config"
    paths = subprocess.check_output([pg_config, "--includedir-server", "--pgxs"], text=True)
    headers, pgxs = map(Path, paths.splitlines())
    for folder in (headers, pgxs.parents[2]):
        shutil.copytree(folder, root / folder.relative_to("/"))
    (root / programs.relative_to("/")).mkdir()
    shutil.copy(pg_config, root / programs.relative_to("/"))

    header = root / headers.relative_to("/") / "pg_config.h"
    version = r"(?<=#define PG_VERSION_NUM )\d+"
    header.write_text(re.sub(version, lambda it: str(int(it[0]) + 100), header.read_text()))
    return root / programs.relative_to("/")


def test_each_server_gets_its_own_library_without_cargo(tmp_path):
    folder = tmp_path / "postgres"
    shutil.copytree(HERE, folder, ignore=shutil.ignore_patterns("target", ".*", "*.o", "*.so"))
    for name in ("src", "dict", "Cargo.toml", "build.rs"):
        (tmp_path / name).symlink_to(HERE.parent / name)

    def install(programs):
        destination = tmp_path / "installed"
        shutil.rmtree(destination, ignore_errors=True)
        variables = [f"PG_CONFIG={programs}/pg_config", f"DESTDIR={destination}"]
        subprocess.run(["make", "install", "CARGO=false", *variables], cwd=folder, check=True)
        [library] = destination.rglob("tantivy_han.so")
        return library.read_bytes()

    system = Path(os.environ["COORDINATOR_BIN"])
    servers = [system, another_server(system, tmp_path / "other"), system]
    first, other, again = map(install, servers)
    assert (first == other, first == again) == (False, True)

    built = (folder / "tantivy_han.so").stat().st_mtime_ns
    install(system)
    assert (folder / "tantivy_han.so").stat().st_mtime_ns == built
