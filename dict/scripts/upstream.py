"""Make a DATA folder from the repositories pinned in repositories.toml. What it has is kept."""

import argparse
import itertools
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

import layouts
from sources import DICT, SourceError

MANIFEST = DICT / "repositories.toml"


@dataclass(frozen=True)
class Origin:
    """One table of repositories.toml."""

    url: str
    commit: str
    files: list[str]
    layout: str
    lines: int | None = None


def pinned() -> dict[str, Origin]:
    """Return the origin of each file of DATA, by its path there."""
    manifest = tomllib.loads(MANIFEST.read_text(encoding="utf-8"))
    return {path: Origin(**fields) for path, fields in manifest.items()}


def make(origin: Origin, target: Path) -> None:
    """Write `target`, whole or not at all."""
    place = f"{', '.join(origin.files)} of {origin.url} at {origin.commit}"
    advice = f"make {target} another way, as dict/README.md describes it"
    try:
        lines = list(itertools.islice(layouts.READERS[origin.layout](_fetch(origin)), origin.lines))
    except subprocess.CalledProcessError as error:
        raise SourceError(f"cannot fetch {place} ({error.stderr.strip()}): {advice}") from error
    except (ValueError, KeyError, zipfile.BadZipFile) as error:
        raise SourceError(f"cannot read {place} ({error}): {advice}") from error
    if not any(lines):
        raise SourceError(f"found nothing in {place}: {advice}")
    if origin.lines and len(lines) < origin.lines:
        print(f"note: {place} has {len(lines)} lines, not {origin.lines}", file=sys.stderr)
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(".partial")
    partial.write_bytes("".join(f"{line}\n" for line in lines).encode())
    partial.replace(target)


def _fetch(origin: Origin) -> list[bytes]:
    """Download the repository's history, but the contents of only the wanted files."""
    with tempfile.TemporaryDirectory() as folder:

        def git(*arguments: str) -> str:
            command = ["git", "-C", folder, *arguments]
            return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout

        wanted = [f":(glob){pattern}" for pattern in origin.files]
        git("clone", "--quiet", "--filter=blob:none", "--no-checkout", origin.url, ".")
        git("checkout", origin.commit, "--", *wanted)
        paths = filter(None, git("ls-files", "-z", "--", *wanted).split("\0"))
        return [(Path(folder) / path).read_bytes() for path in paths]


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder to fill")
    data = parser.parse_args().data
    try:
        for path, origin in pinned().items():
            if not (data / path).exists():
                print(f"fetching {path} from {origin.url}", file=sys.stderr)
                make(origin, data / path)
    except (OSError, SourceError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
