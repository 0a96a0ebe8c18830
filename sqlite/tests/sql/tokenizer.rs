//! A plain `MATCH`, and what FTS5 builds on it.

use fastrand::Rng;

use crate::substrings::{quote, respell, sample};
use crate::{check_integrity, error, open, random_text, rowids, select, table, texts};

const PLACES: [&str; 5] = [
    "臺灣的圖書館很多",
    "市立図書館は月曜休館です",
    "一路往北，京都就到了",
    "北京图书大厦卖USB3.0转接器",
    "ｶﾞｲﾄﾞ：佐々木さんの Library 案内",
];

#[test]
fn a_match_finds_a_substring_in_any_script() {
    let db = table(&PLACES);
    for (expression, expected) in [
        ("图书馆", &[1, 2][..]),
        ("書", &[1, 2, 4]),
        ("湾的图", &[1]),
        ("北京", &[4]),
        ("往北，京都", &[3]),
        ("ｕｓｂ３", &[4]),
        ("ガイド", &[5]),
        ("佐佐木", &[5]),
        ("馆图", &[]),
        ("。", &[]),
    ] {
        assert_eq!(rowids(&db, expression), expected, "{expression}");
    }
}

#[test]
fn every_substring_finds_its_text() {
    let all = Vec::from_iter(random_text::samples(80).map(|text| text.replace('\0', " ")));
    let (db, mut rng, mut tried) = (table(&all), Rng::with_seed(1), 0);
    for (rowid, text) in (1..).zip(&all).flat_map(|row| [row; 4]) {
        let Some(copied) = sample(&mut rng, text) else { continue };
        for typed in [copied, &respell(&mut rng, copied)] {
            assert!(rowids(&db, &quote(typed)).contains(&rowid), "{typed:?} in {text:?}");
        }
        tried += 1;
    }
    assert!(tried > 200);
}

#[test]
fn the_syntax_of_fts5_works() {
    let db = table(&PLACES);
    for (expression, expected) in [
        ("图书 台湾", &[1][..]),
        ("京都 OR 北京", &[3, 4]),
        ("图书 NOT (休馆 OR 大厦)", &[1]),
        ("图书 + 馆", &[1, 2]),
        ("^北", &[4]),
        ("NEAR(台湾 图书馆, 1)", &[1]),
        ("NEAR(台湾 很多, 1)", &[]),
        ("body: 休馆", &[2]),
        ("lib*", &[5]),
        ("卖us*", &[4]),
        ("图书*", &[1, 2, 4]),
        ("lib", &[]),
    ] {
        assert_eq!(rowids(&db, expression), expected, "{expression}");
    }
}

#[test]
fn bm25_takes_the_weights_of_columns() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE VIRTUAL TABLE t USING fts5(title, body, tokenize='han', prefix='2 3');
         INSERT INTO t VALUES ('圖書館', '開放時間'), ('開放時間', '図書館'), ('甲', '乙'), ('丙', '丁'), ('戊', '己')",
    )
    .unwrap();
    let ranked = "SELECT rowid FROM t('图书馆') ORDER BY bm25(t, ?, ?)";
    assert_eq!(select::<i64>(&db, ranked, [5, 1]), [1, 2]);
    assert_eq!(select::<i64>(&db, ranked, [1, 5]), [2, 1]);
    check_integrity(&db);
}

#[test]
fn highlight_and_snippet_mark_the_text_as_written() {
    let db = table(&PLACES);
    let highlight = "SELECT highlight(t, 0, '[', ']') FROM t(?)";
    assert_eq!(texts(&db, highlight, ["休馆"]), ["市立図書館は月曜[休館]です"]);
    assert_eq!(texts(&db, highlight, ["北，京"]), ["一路往[北，京]都就到了"]);
    let snippet = "SELECT snippet(t, 0, '[', ']', '…', 4) FROM t(?)";
    assert_eq!(texts(&db, snippet, ["大厦"]), ["…书[大厦]卖…"]);
}

#[test]
fn highlight_keeps_the_text_where_units_share_a_character() {
    let db = table(&["㍿山田と㈱川口の½"]);
    for expression in ["株 社", "式", "社山", "株 川 1 2", "会社 OR 株式"] {
        let marked = texts(&db, "SELECT highlight(t, 0, '', '') FROM t(?)", [expression]);
        assert_eq!(marked, ["㍿山田と㈱川口の½"], "{expression}");
    }
}

#[test]
fn a_table_with_external_content_follows_its_triggers() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE TABLE notes(id INTEGER PRIMARY KEY, body);
         INSERT INTO notes VALUES (1, '臺灣的圖書館'), (2, '東京の図書館');
         CREATE VIRTUAL TABLE t USING fts5(body, content=notes, content_rowid=id, tokenize='han');
         INSERT INTO t(t) VALUES ('rebuild');
         CREATE TRIGGER changed AFTER UPDATE ON notes BEGIN
             INSERT INTO t(t, rowid, body) VALUES ('delete', old.id, old.body);
             INSERT INTO t(rowid, body) VALUES (new.id, new.body);
         END;
         UPDATE notes SET body = '臺灣的博物館' WHERE id = 1",
    )
    .unwrap();
    assert_eq!(
        texts(&db, "SELECT han_snippet(t, 0) FROM t('图书馆')", []),
        ["東京の<b>図書館</b>"]
    );
    assert_eq!(rowids(&db, "博物馆"), [1]);
    check_integrity(&db);
}

#[test]
fn a_contentless_table_finds_rows_and_has_no_snippet() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE VIRTUAL TABLE t USING fts5(body, content='', tokenize='han');
         INSERT INTO t(rowid, body) VALUES (1, '臺灣的圖書館'), (2, '東京の図書館');
         INSERT INTO t(t, rowid, body) VALUES ('delete', 1, '臺灣的圖書館')",
    )
    .unwrap();
    assert_eq!(
        select::<i64>(&db, "SELECT rowid FROM t(han_query('图书馆')) ORDER BY rank", []),
        [2]
    );
    assert_eq!(select::<Option<String>>(&db, "SELECT han_snippet(t, 0) FROM t('馆')", []), [None]);
}

#[test]
fn porter_adds_english_stems() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE VIRTUAL TABLE t USING fts5(body, tokenize='porter han');
         INSERT INTO t VALUES ('臺灣的 libraries')",
    )
    .unwrap();
    let snippet = "SELECT han_snippet(t, 0) FROM t(han_query('台湾 library', 'all'))";
    assert_eq!(texts(&db, snippet, []), ["<b>臺灣</b>的 <b>libraries</b>"]);
}

#[test]
fn a_table_without_positions_refuses_a_word() {
    let db = open(":memory:");
    db.execute("CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han', detail=none)", []).unwrap();
    assert!(error(&db, "SELECT * FROM t('圖書')").contains("detail!=full"));
}
