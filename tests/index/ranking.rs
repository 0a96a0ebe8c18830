//! How much of a query a hit needs, and how values raise a score.

use serde_json::json;
use tantivy_han::index::{Error, Filter, HanIndex, Match, Sort};

use crate::{ids, index_of};

fn shop() -> HanIndex {
    let index = HanIndex::builder().with_field("title", 3.0).with_field("text", 1.0);
    let index = index.in_memory().unwrap();
    let items = [
        json!({"id": 1, "title": "魔法少女小圓", "sold": 5}),
        json!({"id": 2, "title": "少女的洋裝", "sold": 900}),
        json!({"id": 3, "title": "少女", "text": "會用魔法", "sold": 10}),
        json!({"id": 4, "title": "法國少年與魔女", "sold": 70}),
        json!({"id": 5, "title": "リンゴのジュース", "sold": 1}),
        json!({"id": 6, "title": "蜜柑のジュース", "sold": 2}),
    ];
    index.add(items).unwrap();
    index
}

#[test]
fn a_query_that_would_take_too_long_is_invalid() {
    let all = Vec::from_iter(('丽'..).take(30));
    let index = HanIndex::builder().in_memory().unwrap();
    index.add((0..10_000).map(|id| json!({"id": id, "text": String::from_iter(&all)}))).unwrap();
    let phrases = (3..=all.len()).flat_map(|length| all.windows(length).map(String::from_iter));
    let typed = Vec::from_iter(phrases.map(|phrase| format!("「{phrase}」"))).join(" OR ");
    let Err(Error::Invalid(cause)) = index.search(&typed).run() else { panic!("it ran") };
    assert!(cause.starts_with("the query has too many common terms"), "{cause}");
}

#[test]
fn auto_needs_every_content_word_if_any_document_has_them_all() {
    let index = shop();
    let popular =
        |query, mode| index.search(query).with_match(mode).with_sort(Sort::descending("sold"));
    assert_eq!(ids(popular("魔法少女", Match::Best))[0], "2");
    for query in ["魔法少女", "魔法的少女", "少女 魔法"] {
        assert_eq!(ids(popular(query, Match::Auto)), ["3", "1"], "{query}");
    }
    assert_eq!(ids(popular("魔法少女 -小圆", Match::Auto)), ["3"]);
    assert_eq!(ids(popular("りんご ジュース", Match::Auto)), ["5"]);

    let best = ids(popular("少女漫畫", Match::Best));
    assert!(!best.is_empty() && best == ids(popular("少女漫畫", Match::Auto)));
    assert_eq!(
        ids(popular("魔法少女", Match::Auto).with_filter(Filter::range("sold", 100..))),
        ["2"]
    );
    index.delete([1, 3]).unwrap();
    assert_eq!(ids(popular("魔法少女", Match::Auto))[0], "2");
}

#[test]
fn a_boost_reorders_similar_matches_but_not_different_ones() {
    let index = index_of([
        json!({"id": 0, "text": "藍牙耳機"}),
        json!({"id": 1, "text": "藍牙耳機紅", "sold": 0, "added": "2025-06-01"}),
        json!({"id": 2, "text": "藍牙耳機黑", "sold": 500, "added": "2024-01-01"}),
        json!({"id": 3, "text": "有線耳機", "sold": 9_000_000, "added": "2025-12-01"}),
        json!({"id": 4, "text": "藍牙耳機白", "added": "2025-11-01"}),
        json!({"id": 5, "text": "機械鍵盤"}),
    ]);
    let search = || index.search("蓝牙耳机");
    assert_eq!(ids(search()), ["0", "1", "2", "4", "3"]);
    assert_eq!(ids(search().with_boost_by("sold", 1000.0)), ["0", "2", "1", "4", "3"]);
    assert_eq!(ids(search().with_boost_by("added", 1.0)), ["0", "4", "1", "2", "3"]);
    assert_eq!(ids(search().with_boost_by("added", -1.0))[..2], ["0", "2"]);
    assert_eq!(ids(index.search("").with_boost_by("sold", 1.0))[..2], ["3", "2"]);
}

#[test]
fn bad_options_are_refused() {
    let index = shop();
    let search = || index.search("少女");
    for bad in [
        search().with_boost_by("sold", f32::NAN),
        search().with_group_by("text"),
        search().with_group_by("sold").with_group_size(0),
        search().with_group_size(2),
        search().with_match(Match::All).with_floor(0.5),
    ] {
        assert!(matches!(bad.run(), Err(Error::Invalid(_))), "{bad:?}");
    }
    assert!(search().run().unwrap().facet("sold").is_err());
}
