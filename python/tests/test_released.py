"""Folders that commits 84937dc and 35669d5 wrote."""

import shutil
from pathlib import Path

import pytest
from fixtures.write import DOCUMENTS, FIELDS, SYNONYMS

from tantivy_han import DriftError, Index

NEW = {"id": 5, "text": "高雄市立圖書館", "brand": "c", "price": 300}


@pytest.fixture
def folders(tmp_path):
    return shutil.copytree(Path(__file__).parent / "fixtures/84937dc", tmp_path / "copy")


def stored(index):
    return sorted(map(repr, index))


@pytest.mark.parametrize("options", [{}, {"fields": {"text": 2}, "lock_timeout": 1}])
def test_it_opens_searches_and_takes_new_documents(folders, options):
    with Index(folders / "plain", **options) as index:
        assert stored(index) == sorted(map(repr, DOCUMENTS))
        assert {hit.id for hit in index.search("图书馆")} == {"tw", 2, 3}
        index.add([NEW])
        assert index.delete([3]) == 1
    hits = Index(folders / "plain").search("图书馆", facets=["brand"], sort="-price")
    assert [hit.document for hit in hits] == [NEW, *DOCUMENTS[:2]]
    assert hits[2].snippets == {"text": "<b>图书馆</b>的软件已经更新"}
    assert hits.facets == {"brand": {"a": 1, "b": 1, "c": 1}}


@pytest.mark.parametrize(
    "conditions, expected",
    [({"price": {">=": 0}}, {"tw", 2, 4}), ({"id": "2"}, {2}), ({"brand": None}, {4})],
)
def test_new_filters_work_on_old_documents(folders, conditions, expected):
    assert {hit.id for hit in Index(folders / "plain").search(filter=conditions)} == expected


def test_a_folder_with_several_fields_keeps_them_and_their_boosts(tmp_path):
    shutil.copytree(Path(__file__).parent / "fixtures/35669d5/fields", tmp_path, dirs_exist_ok=True)
    index = Index(tmp_path)
    assert stored(index) == sorted(map(repr, DOCUMENTS))
    assert index.search("访问记")[0].snippets["title"] == "<b>訪問記</b>"
    index.add([NEW])
    assert index.search("访问记") == Index(tmp_path, fields=FIELDS).search("访问记")
    assert index.search("图书馆").total == 4


def test_it_moves_to_other_fields(folders):
    index = Index(folders / "plain", fields={"title": 3, "text": 1}, reindex=True)
    assert stored(index) == sorted(map(repr, DOCUMENTS))
    assert [hit.id for hit in index.search("访问记")] == [3]


def test_synonyms_that_were_taken_for_a_word_still_open_their_folder(folders):
    folder = folders / "synonyms"
    with Index(folder, synonyms=SYNONYMS) as index:
        index.add([NEW])
        assert [hit.id for hit in index.search("tv")] == [4]
    with pytest.raises(DriftError):
        Index(folder)
    Index(folder, synonyms=SYNONYMS, reindex=True)
    assert len(Index(folder)) == 5
