//! SQLite full-text search for Traditional Chinese, Simplified Chinese and Japanese: the FTS5
//! tokenizer `han`, and the functions `han_query` and `han_snippet`. `docs/sqlite.md` is the manual.
//!
//! The crate links to no SQLite. It calls the one that loads it, so it builds a loadable extension,
//! and also works [beside any version of `rusqlite`](init).

mod ffi;
mod query;
mod register;
mod snippet;
mod sqlite;
mod tokenizer;

use std::ffi::{c_char, c_int, c_void};

/// Adds the tokenizer and the functions to a connection. Give it to `sqlite3_auto_extension`.
///
/// The types are those of your bindings: `sqlite3` and `sqlite3_api_routines`.
///
/// ```
/// // SAFETY: `init` opens no connection, and does not change the list of extensions.
/// unsafe { rusqlite::auto_extension::register_auto_extension(tantivy_han_sqlite::init)? };
///
/// let connection = rusqlite::Connection::open_in_memory()?;
/// connection.execute("CREATE VIRTUAL TABLE notes USING fts5(body, tokenize='han')", [])?;
/// # Ok::<(), rusqlite::Error>(())
/// ```
///
/// # Safety
///
/// The arguments must be those that SQLite gives to the entry point of an extension.
pub unsafe extern "C" fn init<Connection, Routines>(
    connection: *mut Connection,
    message: *mut *mut c_char,
    routines: *const Routines,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { register::register(connection.cast(), message, routines.cast()) }
}

/// The entry point that SQLite derives from the name of the library's file.
///
/// # Safety
///
/// As for [`init`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sqlite3_tantivyhansqlite_init(
    connection: *mut c_void,
    message: *mut *mut c_char,
    routines: *const c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    match unsafe { init(connection, message, routines) } {
        // Threads keep our buffers, whose destructors must outlive the connection.
        ffi::OK => ffi::OK_LOAD_PERMANENTLY,
        failure => failure,
    }
}
