"""The examples in the docstrings and the manual are run, and the stubs are checked."""

import doctest
import importlib.metadata
import re
import subprocess
import sys

import pytest
from pages import blocks, pages_with_code

import tantivy_han


@pytest.mark.parametrize("page", pages_with_code())
def test_a_page_runs_and_prints_what_its_comments_say(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(blocks(page))
    exec(code, {"__name__": __name__})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\) +# (.*)", code)


@pytest.mark.parametrize("module", [tantivy_han, tantivy_han._index, tantivy_han._tokenizer])
def test_the_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > failed == 0


def test_the_stubs_match_the_native_module(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "mypy.stubtest", "tantivy_han._native"], cwd=tmp_path, check=True
    )


def test_the_version_is_the_wheel_s():
    assert tantivy_han.__version__ == importlib.metadata.version("tantivy-han")
