import io
import json
import subprocess
import zipfile

import pytest

import layouts
import upstream
from sources import DICT, SourceError


@pytest.fixture
def repository(tmp_path):
    """A local repository with two commits. Returns its URL and the first of them."""
    folder = tmp_path / "repository"
    (folder / "text/深").mkdir(parents=True)

    def git(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", "-C", folder, *identity, *arguments], text=True)

    git("init", "--quiet")
    git("config", "uploadpack.allowFilter", "true")
    for files in (
        {"text/a.md": "今天下雨了。", "text/深/（b）.md": "明天會放晴。", "c.md": "不要這一句。"},
        {"text/a.md": "後來改過了。", "text/d.md": "後來加上的。"},
    ):
        for name, content in files.items():
            (folder / name).write_text(content, encoding="utf-8")
        git("add", ".")
        git("commit", "--quiet", "--message", "Add text")
    return folder.as_uri(), git("rev-parse", "--short", "HEAD~").strip()


def test_the_wanted_files_come_from_the_pinned_commit(repository, tmp_path):
    target = tmp_path / "data/raw/text.txt"
    upstream.make(upstream.Origin(*repository, ["text/**/*.md"], "prose"), target)
    assert sorted(target.read_text(encoding="utf-8").split()) == ["今天下雨了。", "明天會放晴。"]
    upstream.make(upstream.Origin(*repository, ["text/**/*.md"], "prose", lines=1), target)
    assert len(target.read_text(encoding="utf-8").split()) == 1


def test_several_globs_add_up_and_too_few_lines_are_noted(repository, tmp_path, capsys):
    target = tmp_path / "text.txt"
    upstream.make(upstream.Origin(*repository, ["*/a.md", "c.md"], "prose", lines=3), target)
    assert sorted(target.read_text(encoding="utf-8").split()) == ["不要這一句。", "今天下雨了。"]
    assert "has 2 lines, not 3" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"commit": "0000000"}, "cannot fetch"),
        ({"files": ["c.md", "text/d.md"]}, "cannot fetch c.md, text/d.md"),
        ({"layout": "entities"}, "expected a word and its entity tag"),
        ({"layout": "counts"}, "cannot read"),
        ({"layout": "names"}, "found nothing"),
    ],
)
def test_a_failure_names_its_cause_and_writes_nothing(repository, tmp_path, change, cause):
    fields = dict(zip(("url", "commit"), repository, strict=True), files=["c.md"], layout="prose")
    with pytest.raises(SourceError, match=cause):
        upstream.make(upstream.Origin(**fields | change), tmp_path / "data/file.txt")
    assert not (tmp_path / "data").exists()


def test_every_file_of_data_has_an_origin_that_is_credited():
    origins, notice = upstream.pinned(), (DICT / "NOTICE").read_text(encoding="utf-8")
    assert set(origins) == set((DICT / "data.sha256").read_text().split()[1::2])
    for origin in origins.values():
        assert isinstance(origin.files, list)
        assert origin.layout in layouts.READERS
        assert f"{origin.url}, commit {origin.commit[:7]}" in notice


def test_both_layouts_of_entities_give_two_columns():
    numbered = "# text = 王明#\n1\t王\tB-PER\t-\t-\n2\t明\tI-PER\t-\t-\n\n1\t#\tO\t-\t-\n"
    for text in (numbered, "王 B-PER\r\n明 E-PER\r\n\r\n\r\n# O"):
        assert list(layouts.entities([text.encode()])) == ["王\tB-PER", "明\tI-PER", "", "#\tO", ""]


@pytest.mark.parametrize("identifier", ["", "<c><v>1</v></c>"])
@pytest.mark.parametrize(
    ("stored", "count"), [("366803", "366803"), ("73.900000000000006", "73.9")]
)
def test_a_workbook_gives_its_last_two_columns_without_the_heading(identifier, stored, count):
    def xml(body):
        return f'<root xmlns="urn:sheet">{body}</root>'

    text = '<c t="s"><v>{}</v></c>'.format
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as workbook:
        strings = "<si><t>姓</t></si><si><t>林</t><rPh><t>ハヤシ</t></rPh></si>"
        workbook.writestr("xl/sharedStrings.xml", xml(strings))
        cells = f'{identifier}{text(1)}<c><v>{stored}</v></c><c s="1"/>'
        rows = f"<row>{text(0)}{text(0)}</row><row>{cells}</row>"
        workbook.writestr("xl/worksheets/sheet1.xml", xml(rows))
    assert list(layouts.counts([buffer.getvalue()])) == [f"林\t{count}"]


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (layouts.prose, "### 講者說的話：\n- **先**切[洋蔥](a.md)。再加點鹽！\nNot 中文 at all"),
        (layouts.columns, "12\tcmn\t先切洋蔥。\nto title\t再加點鹽！\t好"),
        (layouts.dialogues, json.dumps([{"messages": [{"message": "先切洋蔥。再加點鹽！"}] * 2}])),
    ],
)
def test_only_chinese_sentences_are_kept(reader, text):
    assert sorted(reader([text.encode()])) == ["先切洋蔥。", "再加點鹽！"]


def test_an_abstract_is_split_at_ascii_stops_and_its_keywords_are_left_out():
    sentences = ["样品的平均含量为0.5克.", "大肠杆菌E. coli的数量明显减少.", "2组之间没有差别."]
    row = f"to keywords\t{''.join(sentences)}\t大肠杆菌_平均含量"
    assert sorted(layouts.columns([row.encode()])) == sorted(sentences)
