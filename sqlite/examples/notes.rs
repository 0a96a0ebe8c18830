//! The extension linked statically, beside `rusqlite`.

use rusqlite::auto_extension::register_auto_extension;
use rusqlite::{Connection, Result};

fn main() -> Result<()> {
    // SAFETY: `init` opens no connection, and does not change the list of extensions.
    unsafe { register_auto_extension(tantivy_han_sqlite::init)? };

    let connection = Connection::open_in_memory()?;
    connection.execute("CREATE VIRTUAL TABLE notes USING fts5(body, tokenize='han')", [])?;
    connection.execute("INSERT INTO notes VALUES (?)", ["市立図書館は月曜休館です"])?;

    let search = "SELECT han_snippet(notes, 0) FROM notes(han_query(?)) ORDER BY rank";
    let snippet: String = connection.query_row(search, ["图书馆"], |row| row.get(0))?;
    println!("{snippet}");
    Ok(())
}
