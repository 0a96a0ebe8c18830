"""Reads the code in the project's pages."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def blocks(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


def pages_with_code():
    patterns = ("README*.md", "python/README.md", "docs/*.md")
    pages = [path.relative_to(ROOT).as_posix() for it in patterns for path in ROOT.glob(it)]
    return sorted(filter(blocks, pages))
