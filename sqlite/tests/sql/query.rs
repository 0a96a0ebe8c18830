//! `han_query`

use rusqlite::Connection;

use crate::{error, random_text, select, table, texts};

const TEXTS: [&str; 14] = [
    "護照遺失了，應該到外交部申請補發",
    "请问钥匙丢了应该怎么办",
    "照片的保護方法",
    "北京大學的圖書館",
    "北海道の旅",
    "人材を募集しています",
    "弁護士に相談する",
    "昨日、寿司を食べた",
    "東京都の大学と京都の図書館",
    "大學生在北京",
    "cats AND dogs",
    "cats",
    "これは",
    "「往北」，京都",
];

/// Those among hundreds of others.
fn collection() -> Connection {
    let filler = (0..300).map(|number| format!("第{number}號公告的內容與說明です"));
    table(&Vec::from_iter(TEXTS.map(String::from).into_iter().chain(filler)))
}

fn best(db: &Connection, typed: &str) -> Vec<String> {
    texts(db, "SELECT body FROM t WHERE t MATCH han_query(?) ORDER BY rank", [typed])
}

fn all(db: &Connection, typed: &str) -> Vec<String> {
    texts(db, "SELECT body FROM t WHERE t MATCH han_query(?, 'all') ORDER BY rank", [typed])
}

#[test]
fn a_question_is_a_search_for_its_content_words() {
    let db = collection();
    assert_eq!(best(&db, "请问护照应该怎么办？"), [TEXTS[0]]);
    assert_eq!(best(&db, "寿司はどこで食べられますか")[0], TEXTS[7]);
    assert_eq!(best(&db, "食べる"), [TEXTS[7]]);
}

#[test]
fn keywords_put_the_text_that_has_them_whole_first() {
    let db = collection();
    assert_eq!(best(&db, "北京大学")[..2], [TEXTS[3], TEXTS[9]]);
    assert_eq!(best(&db, "京都　图书馆")[0], TEXTS[8]);
}

#[test]
fn an_abbreviation_needs_all_its_characters() {
    let hits = best(&collection(), "北大");
    assert!(hits.contains(&TEXTS[3].into()) && !hits.contains(&TEXTS[4].into()), "{hits:?}");
}

#[test]
fn word_variants_are_found() {
    let db = collection();
    for search in [best, all] {
        assert_eq!(search(&db, "人才"), [TEXTS[5]]);
        assert_eq!(search(&db, "辩护")[0], TEXTS[6]);
    }
}

#[test]
fn all_requires_every_word_in_any_order() {
    let db = collection();
    assert_eq!(all(&db, "北京大学"), [TEXTS[3], TEXTS[9]]);
    assert_eq!(all(&db, "图书馆　北京"), [TEXTS[3]]);
    assert_eq!(all(&db, "北京 寿司"), [""; 0]);
}

#[test]
fn function_words_alone_are_all_required() {
    assert_eq!(best(&collection(), "これは"), [TEXTS[12]]);
}

#[test]
fn nothing_typed_is_an_operator() {
    let db = collection();
    assert_eq!(all(&db, "cats AND"), [TEXTS[10]]);
    assert_eq!(all(&db, "cats NOT dogs"), [""; 0]);
    assert_eq!(all(&db, "cat*"), [""; 0]);
    for typed in ["cats -dogs", "\"dogs", "(cats ^dogs", "{dogs}: + cats", "dogs\0cats"] {
        assert_eq!(all(&db, typed), [TEXTS[10]], "{typed:?}");
        assert_eq!(best(&db, typed)[0], TEXTS[10], "{typed:?}");
    }
}

#[test]
fn text_without_words_finds_nothing() {
    let db = collection();
    for typed in ["NULL", "''", "' '", "'\"'", "'*'", "'。->'", "x''", "x'ff00'"] {
        for mode in ["", ", 'all'"] {
            let count = format!("SELECT count(*) FROM t WHERE t MATCH han_query({typed}{mode})");
            assert_eq!(select::<i64>(&db, &count, []), [0], "{typed}");
        }
    }
}

#[test]
fn the_expression_is_one_operand() {
    let db = collection();
    let search = "SELECT body FROM t('body: ' || han_query(?) || ' NOT ' || han_query(?))";
    assert_eq!(texts(&db, search, ["北京 寿司", "大学"]), [TEXTS[7], TEXTS[13]]);
    assert_eq!(texts(&db, search, ["寿司", ""]), [TEXTS[7]]);
}

#[test]
fn any_text_finds_itself() {
    let awkward = ["木、々", "a々 々", "3½ ㍿", "👨‍👩‍👧🇯🇵🇹🇼", "\u{1112} \u{1161}", "İß"];
    let samples = random_text::samples(150).filter(|text| text.len() < 2000);
    for text in samples.chain(awkward.map(String::from)) {
        let db = table(&[&text]);
        let has_tokens = select::<bool>(&db, "SELECT sz != x'00' FROM t_docsize", []) == [true];
        for search in [best, all] {
            assert_eq!(search(&db, &text).len(), usize::from(has_tokens), "{text:?}");
        }
    }
}

#[test]
fn the_longest_query_is_no_syntax_error() {
    let text = String::from_iter(('一'..).take(10_000));
    let db = table(&[&text]);
    assert_eq!((best(&db, &text).len(), all(&db, &text).len()), (1, 1));
    let message = error(&db, "SELECT han_query(body || '一') FROM t");
    assert_eq!(message, "han_query: the query is longer than 10000 characters");
}

#[test]
fn a_view_may_call_it_when_the_schema_is_not_trusted() {
    let db = table(&["東京"]);
    db.execute_batch("PRAGMA trusted_schema = OFF; CREATE VIEW v AS SELECT han_query('书', 'ALL')")
        .unwrap();
    assert_eq!(texts(&db, "SELECT * FROM v", []), ["\"書\""]);
}
