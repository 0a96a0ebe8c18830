//! `han_snippet`

use crate::{error, open, random_text, select, table, texts};

fn snippet(text: &str, typed: &str) -> String {
    texts(&table(&[text]), "SELECT han_snippet(t, 0) FROM t(han_query(?))", [typed]).remove(0)
}

#[test]
fn the_text_is_escaped() {
    assert_eq!(
        snippet("<img src='x'>臺北 & \"東京\"", "台北"),
        "&lt;img src=&#x27;x&#x27;&gt;<b>臺北</b> &amp; &quot;東京&quot;"
    );
}

#[test]
fn neighbouring_matches_are_joined() {
    assert_eq!(snippet("在北京大學的圖書館", "大学 北京"), "在<b>北京大學</b>的圖書館");
    assert_eq!(snippet("喝臺北的咖啡吧", "台北的咖啡"), "喝<b>臺北的咖啡</b>吧");
}

#[test]
fn characters_are_marked_only_where_their_word_is_missing() {
    assert_eq!(snippet("北京と京都の都市", "京都"), "北京と<b>京都</b>の都市");
    assert_eq!(snippet("図書館は休館", "图书馆在哪里"), "<b>図書館</b>は休館");
    assert_eq!(snippet("北京大學", "北大"), "<b>北</b>京<b>大</b>學");
}

#[test]
fn a_character_of_several_units_is_marked_whole() {
    assert_eq!(snippet("山田㍿です", "会社"), "山田<b>㍿</b>です");
}

#[test]
fn a_long_text_is_cut_around_the_most_of_the_query() {
    let padding = "あ".repeat(300);
    let db = table(&[format!("東京{padding}東京の図書館{padding}")]);
    let sql = "SELECT han_snippet(t, 0, ?) FROM t('东京 图书馆')";
    assert_eq!(texts(&db, sql, [10]), ["ああ<b>東京</b>の<b>図書館</b>ああ"]);
    assert_eq!(texts(&db, sql, [0]), [""]);
    assert_eq!(texts(&db, sql, [i64::MAX])[0].matches("<b>").count(), 3);
    let default = texts(&db, "SELECT han_snippet(t, 0) FROM t('图书馆')", []).remove(0);
    assert_eq!(default.chars().count(), 150 + "<b></b>".len());
}

#[test]
fn each_column_has_its_own_matches() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE VIRTUAL TABLE t USING fts5(a, b, c, d UNINDEXED, tokenize='han');
         INSERT INTO t VALUES ('東京<', '在東京', NULL, '東京')",
    )
    .unwrap();
    let column = |query: &str, column: i32| {
        select::<Option<String>>(&db, "SELECT han_snippet(t, ?) FROM t(?)", (column, query))
            .remove(0)
    };
    let expected = [Some("<b>東京</b>&lt;"), Some("在<b>東京</b>"), None, Some("東京")];
    assert_eq!([0, 1, 2, 3].map(|it| column("东京", it)), expected.map(|it| it.map(String::from)));
    assert_eq!(column("b: 东京", 0).unwrap(), "東京&lt;");
    assert_eq!(texts(&db, "SELECT han_snippet(t, 0) FROM t", []), ["東京&lt;"]);
}

#[test]
fn external_content_that_has_changed_loses_only_its_marks() {
    let db = open(":memory:");
    db.execute_batch(
        "CREATE TABLE notes(body); INSERT INTO notes VALUES ('很久很久以前的東京');
         CREATE VIRTUAL TABLE t USING fts5(body, content=notes, tokenize='han');
         INSERT INTO t(t) VALUES ('rebuild'); UPDATE notes SET body = '短'",
    )
    .unwrap();
    assert_eq!(texts(&db, "SELECT han_snippet(t, 0) FROM t('东京')", []), ["短"]);
}

#[test]
fn marks_never_change_the_text() {
    let samples = Vec::from_iter(random_text::samples(60).filter(|text| text.len() < 2000));
    let db = table(&samples);
    let plain = texts(&db, "SELECT han_snippet(t, 0, 9999) FROM t", []);
    let sql = "SELECT han_snippet(t, 0, 9999) FROM t(han_query(?)) WHERE rowid = ?";
    let mut count = 0;
    for ((rowid, text), plain) in (1..).zip(&samples).zip(plain) {
        for marked in texts(&db, sql, (text, rowid)) {
            assert!(marked.contains("<b>") && !marked.contains("</b><b>"), "{marked:?}");
            assert_eq!(marked.replace("<b>", "").replace("</b>", ""), plain);
            count += 1;
        }
    }
    assert!(count > 40);
}

#[test]
fn wrong_arguments_are_named() {
    let db = table(&["東京"]);
    for (arguments, cause) in [
        ("t", "it takes the table"),
        ("t, 0, '<b>', '</b>'", "it takes the table"),
        ("t, 1", "the column must be"),
        ("t, -1", "the column must be"),
        ("t, 4294967296", "the column must be"),
        ("t, 'body'", "the column must be"),
        ("t, NULL", "the column must be"),
        ("t, 0, -1", "max_chars must be"),
        ("t, 0, 1.5", "max_chars must be"),
    ] {
        let message = error(&db, &format!("SELECT han_snippet({arguments}) FROM t('东京')"));
        assert!(message.starts_with(&format!("han_snippet: {cause}")), "{message}");
    }
}
