//! The tokens are a promise for good: FTS5 deletes a row by tokenizing its text again.
//! Never replace the fixture, and never change the checksum.

use std::fs;

use crate::{check_integrity, open, rowids, select, table, texts};

#[test]
fn a_released_database_is_searched_and_emptied() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.db");
    fs::write(&path, include_bytes!("fixtures/v1.db")).unwrap();
    let db = open(&path);
    check_integrity(&db);
    assert_eq!((rowids(&db, "泷泽"), rowids(&db, "北京")), (vec![2], vec![]));
    assert_eq!(rowids(&db, "长野の西口"), [4]);
    db.execute_batch("DELETE FROM t; CREATE VIRTUAL TABLE terms USING fts5vocab(t, row)").unwrap();
    assert_eq!(select::<i64>(&db, "SELECT count(*) FROM terms", []), [0]);
}

/// If a dependency brings a later Unicode, this fails for its new characters. The tokenizer must
/// then go on reading them as it does today.
#[test]
#[ignore = "too slow for valgrind or a debug build; `check` runs it"]
fn every_character_gives_its_released_tokens() {
    let characters = '\0'..=char::MAX;
    let db = table(&[String::from_iter(characters.flat_map(|c| ['木', c, '木', 'a', c, ' ']))]);
    db.execute("CREATE VIRTUAL TABLE tokens USING fts5vocab(t, instance)", []).unwrap();
    let terms = texts(&db, "SELECT term FROM tokens ORDER BY offset", []).join(" ");
    assert_eq!(crc32fast::hash(terms.as_bytes()), 4_240_116_000);
}
