//! Values that are not ordinary text.

use crate::{check_integrity, error, open, rowids, select, table, texts};

#[test]
fn invalid_utf8_and_nul_read_as_punctuation() {
    let db = table(&["東\0京大阪"]);
    let bytes = ["東".as_bytes(), b"\xFF", "京大阪".as_bytes(), b"\xE9\x98"].concat();
    db.execute("INSERT INTO t VALUES (CAST(? AS TEXT))", [bytes]).unwrap();
    assert_eq!((rowids(&db, "大阪"), rowids(&db, "東京")), (vec![1, 2], vec![]));
    let snippets = texts(&db, "SELECT han_snippet(t, 0) FROM t('大阪')", []);
    assert_eq!(snippets, ["東 京<b>大阪</b>", "東?京<b>大阪</b>??"]);
    check_integrity(&db);
}

#[test]
fn blobs_numbers_and_null_are_read_as_their_text() {
    let db = table(&[""]);
    db.execute("INSERT INTO t VALUES (CAST('東京' AS BLOB)), (2031), (1.5), (NULL), (x'')", [])
        .unwrap();
    let search =
        |typed| select::<i64>(&db, &format!("SELECT rowid FROM t(han_query({typed}))"), []);
    assert_eq!(["CAST('东京' AS BLOB)", "2031", "1.5"].map(search), [[2], [3], [4]]);
    check_integrity(&db);
}

#[test]
fn random_bytes_can_be_stored_sought_and_deleted() {
    let (db, mut rng) = (table(&[""; 0]), fastrand::Rng::with_seed(1));
    for _ in 0..100 {
        let mut bytes = "東京 USB ｶﾞ、𠮷田の図書館".as_bytes().to_vec();
        for _ in 0..5 {
            let at = rng.usize(..bytes.len());
            bytes[at] = rng.u8(..);
        }
        db.execute("INSERT INTO t VALUES (?)", [&bytes]).unwrap();
        let sql = "SELECT han_snippet(t, 0) FROM t(han_query(?, 'all')) WHERE rowid = last_insert_rowid()";
        assert!(texts(&db, sql, [&bytes])[0].contains("<b>"), "{bytes:?}");
    }
    db.execute("DELETE FROM t WHERE rowid % 2", []).unwrap();
    check_integrity(&db);
}

#[test]
fn a_database_in_utf16_works() {
    let db = open(":memory:");
    db.execute_batch(
        "PRAGMA encoding = 'UTF-16be'; CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han');
         INSERT INTO t VALUES ('𠮷田の図書館')",
    )
    .unwrap();
    let snippets = texts(&db, "SELECT han_snippet(t, 0) FROM t(han_query('图书馆'))", []);
    assert_eq!(snippets, ["𠮷田の<b>図書館</b>"]);
}

#[test]
fn unknown_options_are_refused() {
    let db = open(":memory:");
    let create = "CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han remove_diacritics 1')";
    assert!(error(&db, create).contains("error in tokenizer constructor"));
    for mode in ["'every'", "NULL", "1"] {
        let message = error(&db, &format!("SELECT han_query('東京', {mode})"));
        assert_eq!(message, "han_query: the second argument can only be 'all'");
    }
}

#[test]
#[ignore = "too slow for valgrind or a debug build; `check` runs it"]
fn a_text_of_100_mb_is_searched() {
    let sentence = "臺灣的圖書館很多，USB 也是。";
    let text = sentence.repeat(100_000_000 / sentence.len()) + "最後是東京";
    let db = table(&[text, "a".repeat(100_000_000) + " 大阪"]);
    let sql = "SELECT han_snippet(t, 0, 4) FROM t(han_query(?)) ORDER BY rank";
    assert_eq!(texts(&db, sql, ["东京"]), ["後是<b>東京</b>"]);
    assert_eq!(texts(&db, sql, ["大阪"]), ["a <b>大阪</b>"]);
    assert!(error(&db, "SELECT han_query(body) FROM t").contains("longer than 10000 characters"));
}
