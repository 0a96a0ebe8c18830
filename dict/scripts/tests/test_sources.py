import hashlib
import io
import tarfile
import zipfile

import pytest

import sources

FILES = {"pkg/dict.txt": b"words", "pkg/userdict.txt": b"mine", "a/same": b"", "b/same": b""}


def wheel():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in FILES.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarball():
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, content in FILES.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def debian_package():
    package = sources.AR_MAGIC
    for name, content in (("control.tar", b"odd"), ("data.tar.gz", tarball())):
        package += f"{name:48}{len(content):<10}`\n".encode() + content + b"\n" * (len(content) % 2)
    return package


@pytest.fixture
def pin(tmp_path, monkeypatch):
    """Pin a package `pkg` whose download gives `served`, and return the list of commands run."""
    monkeypatch.setattr(sources, "CACHE", tmp_path)

    def pin(file, content, served=None):
        commands = []

        def run(command, cwd, **_):
            commands.append(command)
            (cwd / file).write_bytes(served or content)

        source = sources.Source("pkg", "pypi", "1.0", file, hashlib.sha256(content).hexdigest())
        monkeypatch.setattr(sources, "pinned", lambda: {"pkg": source})
        monkeypatch.setattr(sources.subprocess, "run", run)
        return commands

    return pin


@pytest.mark.parametrize(
    ("file", "make"), [("p.whl", wheel), ("p.tar.gz", tarball), ("p.deb", debian_package)]
)
def test_downloads_once_and_reads_a_member(pin, file, make):
    commands = pin(file, make())
    assert sources.read("pkg", "dict.txt") == b"words"
    assert sources.read("pkg", "pkg/userdict.txt") == b"mine"
    assert len(commands) == 1


@pytest.mark.parametrize("suffix", ["absent", "same"])
def test_suffix_must_name_one_file(pin, suffix):
    pin("p.whl", wheel())
    with pytest.raises(sources.SourceError, match="expected one file"):
        sources.read("pkg", suffix)


def test_wrong_download_is_not_kept(pin, tmp_path):
    pin("p.whl", wheel(), served=b"something else")
    with pytest.raises(sources.SourceError, match="SHA-256"):
        sources.fetch("pkg")
    assert not list(tmp_path.iterdir())


def test_damaged_cache_is_refused(pin, tmp_path):
    pin("p.whl", wheel())
    (tmp_path / "p.whl").write_bytes(b"cut short")
    with pytest.raises(sources.SourceError, match="SHA-256"):
        sources.fetch("pkg")


def test_unpinned_package_is_refused():
    with pytest.raises(sources.SourceError, match="not pinned"):
        sources.fetch("absent")
