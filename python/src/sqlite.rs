//! Makes this module an SQLite extension too, so that the wheel holds one copy of the dictionary.

use std::ffi::{c_char, c_int, c_void};

/// The entry point that SQLite derives from the name `_native`. Before Python 3.12,
/// `load_extension` can name no other.
///
/// # Safety
///
/// The arguments must be those that SQLite gives to the entry point of an extension.
#[expect(unsafe_code, reason = "it is a C interface")]
#[unsafe(no_mangle)]
unsafe extern "C" fn sqlite3_native_init(
    connection: *mut c_void,
    message: *mut *mut c_char,
    routines: *const c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { tantivy_han_sqlite::init(connection, message, routines) }
}
