//! Prints the figures of `docs/sqlite.md`. `DATA_DIR` is that of `docs/comparison.md`.
//!
//! ```sh
//! cargo run --release --features bundled --example measure -- DATA_DIR [recall|ranking|cost]
//! ```

mod cost;
#[path = "../../../benches/examples/compare/data.rs"]
#[allow(dead_code, reason = "the comparison reads more")]
mod data;
mod quality;
#[path = "../../../benches/common/remix.rs"]
mod remix;
#[path = "../../tests/sql/substrings.rs"]
mod substrings;

use std::path::Path;

use rusqlite::Connection;
use rusqlite::auto_extension::register_auto_extension;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let directory = arguments.next().ok_or("usage: measure DATA_DIR [recall|ranking|cost]")?;
    let directory = Path::new(&directory);
    // SAFETY: `init` opens no connection, and does not change the list of extensions.
    unsafe { register_auto_extension(tantivy_han_sqlite::init)? };
    println!("SQLite {}", rusqlite::version());
    match arguments.next().as_deref() {
        Some("recall") => quality::recall(directory),
        Some("ranking") => quality::ranking(directory),
        Some("cost") => cost::measure(directory),
        Some(other) => Err(format!("there is no part {other}").into()),
        None => [quality::recall, quality::ranking, cost::measure]
            .iter()
            .try_for_each(|it| it(directory)),
    }
}

/// Makes the table `t`, in which a passage's rowid is its index.
fn index(connection: &Connection, tokenizer: &str, passages: &[String]) -> Result<()> {
    let transaction = connection.unchecked_transaction()?;
    let create = format!("CREATE VIRTUAL TABLE t USING fts5(body, tokenize='{tokenizer}')");
    connection.execute(&create, [])?;
    let mut insert = connection.prepare("INSERT INTO t(rowid, body) VALUES (?, ?)")?;
    (0_i64..).zip(passages).try_for_each(|row| insert.insert(row).map(drop))?;
    Ok(transaction.commit()?)
}

/// `expression` is SQL that makes a `MATCH` expression of its parameter.
fn top_ten(connection: &Connection, expression: &str, text: &str) -> Result<Vec<usize>> {
    let sql = format!("SELECT rowid FROM t({expression}) ORDER BY rank LIMIT 10");
    let mut select = connection.prepare_cached(&sql)?;
    let hits = select.query_map([text], |row| Ok(row.get::<_, u32>(0)? as usize))?;
    Ok(hits.collect::<rusqlite::Result<_>>()?)
}
