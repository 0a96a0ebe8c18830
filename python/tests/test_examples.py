"""The shop, with the real pandas."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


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


def test_the_shop_puts_no_partial_match_first(capsys):
    load("shop.py")["show"]("运动耳机", sort="-price")
    assert capsys.readouterr().out.splitlines()[1:] == ["890.0 <b>运动耳机</b> 防水防汗，适合跑步"]
