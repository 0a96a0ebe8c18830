//! The extension through SQL. `check` runs these on the system's SQLite and on the newest.

mod bad_input;
mod integrity;
mod query;
#[path = "../../../tests/common/random_text.rs"]
mod random_text;
mod snippet;
mod stability;
mod substrings;
mod tokenizer;

use std::path::Path;

use rusqlite::auto_extension::register_auto_extension;
use rusqlite::types::FromSql;
use rusqlite::{Connection, Params};

fn open(path: impl AsRef<Path>) -> Connection {
    // SAFETY: `init` opens no connection, and does not change the list of extensions.
    unsafe { register_auto_extension(tantivy_han_sqlite::init) }.unwrap();
    Connection::open(path).unwrap()
}

/// A database whose table `t` has these texts, from rowid 1.
fn table(texts: &[impl AsRef<str>]) -> Connection {
    let db = open(":memory:");
    db.execute_batch("CREATE VIRTUAL TABLE t USING fts5(body, tokenize='han'); BEGIN").unwrap();
    for text in texts {
        db.execute("INSERT INTO t VALUES (?)", [text.as_ref()]).unwrap();
    }
    db.execute_batch("COMMIT").unwrap();
    db
}

/// The first column of a query.
#[track_caller]
fn select<T: FromSql>(db: &Connection, sql: &str, parameters: impl Params) -> Vec<T> {
    let mut statement = db.prepare_cached(sql).unwrap();
    let rows = statement.query_map(parameters, |row| row.get(0)).unwrap();
    rows.collect::<Result<_, _>>().unwrap()
}

#[track_caller]
fn texts(db: &Connection, sql: &str, parameters: impl Params) -> Vec<String> {
    select(db, sql, parameters)
}

/// The rowids that an expression finds in `t`, in order.
#[track_caller]
fn rowids(db: &Connection, expression: &str) -> Vec<i64> {
    select(db, "SELECT rowid FROM t WHERE t MATCH ? ORDER BY rowid", [expression])
}

#[track_caller]
fn error(db: &Connection, sql: &str) -> String {
    db.query_row(sql, [], |_| Ok(())).unwrap_err().to_string()
}

/// It tokenizes every text again, and compares the result with the index.
#[track_caller]
fn check_integrity(db: &Connection) {
    db.execute("INSERT INTO t(t, rank) VALUES ('integrity-check', 1)", []).unwrap();
}
