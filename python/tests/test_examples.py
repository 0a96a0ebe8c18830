"""The shop and the manual's retrievers, with the real pandas, LangChain and LlamaIndex."""

import asyncio
import runpy
from pathlib import Path

import pytest
from langchain_core.documents import Document
from llama_index.core.schema import TextNode
from pages import blocks

from tantivy_han import Index

EXAMPLES = Path(__file__).parents[1] / "examples"
PASSAGES = {"a": "臺灣的圖書館週一休館", "b": "市立図書館は駅の前です", 3: "京都の天気は晴れです"}
QUESTION = '图书馆 -休馆 是"哪一天"？'


def load(name):
    return runpy.run_path(str(EXAMPLES / name))


def test_the_shop_is_short():
    assert len((EXAMPLES / "shop.py").read_text(encoding="utf-8").splitlines()) < 30


def test_the_shop_has_pages_facets_a_filter_and_a_sort(capsys):
    show = load("shop.py")["show"]
    show("耳机", sort="-price")
    show("耳机", page=2, sort="-price")
    assert capsys.readouterr().out.splitlines() == [
        "4 products, page 1. Brands: {'小象': 1, '聲海': 1, '跃动': 1}",
        "2990.0 無線藍牙<b>耳機</b> 主動降噪，續航三十小時",
        "890.0 运动<b>耳机</b> 防水防汗，适合跑步",
        "590.0 兒童<b>耳機</b> ",
        "4 products, page 2. Brands: {'小象': 1, '聲海': 1, '跃动': 1}",
        "190.0 收納包 可放<b>耳機</b>和充電線",
    ]


@pytest.mark.parametrize(
    "typed, meant, found", [("bluetoth", "bluetooth", "Bluetooth"), ("兰牙", "蓝牙", "藍牙")]
)
def test_the_shop_asks_what_was_meant(capsys, typed, meant, found):
    load("shop.py")["show"](typed)
    suggestion, total, hit = capsys.readouterr().out.splitlines()
    assert suggestion == f"Did you mean {meant}?"
    assert total.startswith("1 products") and f"<b>{found}</b>" in hit


def recipe(name):
    """The class of that name in the manual."""
    [code] = [block for block in blocks("docs/python.md") if f"class {name}(" in block]
    exec(code, names := {"__name__": __name__})
    return names[name]


@pytest.fixture
def passages():
    index = Index()
    index.add({"id": id, "text": text, "metadata": {"id": [id]}} for id, text in PASSAGES.items())
    return index


def test_langchain(passages):
    retriever = recipe("LangChainRetriever")(index=passages, k=1)
    expected = [Document(PASSAGES["a"], id="a", metadata={"id": ["a"]})]
    assert retriever.invoke(QUESTION) == asyncio.run(retriever.ainvoke(QUESTION)) == expected
    chain = retriever | (lambda found: found[0].id)
    assert chain.batch(["图书馆休馆", "天气"]) == ["a", "3"]


def test_llama_index(passages):
    retriever = recipe("LlamaIndexRetriever")(passages, k=1)
    expected = TextNode(id_="a", text=PASSAGES["a"], metadata={"id": ["a"]})
    for [found] in (retriever.retrieve(QUESTION), asyncio.run(retriever.aretrieve(QUESTION))):
        assert found.node == expected and found.score > 0
    assert retriever.retrieve("天气")[0].node_id == "3"
