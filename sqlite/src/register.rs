//! Adds the tokenizer and the functions to a connection.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::{self, null_mut};
use std::sync::OnceLock;

use crate::ffi::{
    self, Connection, Context, Fts5Api, Fts5Context, Fts5ExtensionApi, Routines, Value,
};
use crate::snippet::Row;
use crate::sqlite::{Call, Error, Result, check, guard};
use crate::{query, snippet, tokenizer};

/// The first with all of [`Routines`], and with `SQLITE_INNOCUOUS`.
const OLDEST_VERSION: c_int = 3_031_000;

/// The routines of each SQLite that has loaded us. A process may have several, as Python's `sqlite3`
/// and `apsw` do. A function cannot ask which is calling it, so it has one instance for each.
static LIBRARIES: [OnceLock<&Routines>; FUNCTIONS.len()] = [const { OnceLock::new() }; _];
const FUNCTIONS: [(ffi::Function, ffi::AuxiliaryFunction); 4] = [
    (han_query::<0>, han_snippet::<0>),
    (han_query::<1>, han_snippet::<1>),
    (han_query::<2>, han_snippet::<2>),
    (han_query::<3>, han_snippet::<3>),
];

/// # Safety
///
/// The arguments are those that SQLite gives to the entry point of an extension.
pub unsafe fn register(
    connection: *mut Connection,
    message: *mut *mut c_char,
    routines: *const Routines,
) -> c_int {
    // SAFETY: the table is a constant of SQLite's. It is null if SQLite was built to load nothing.
    let Some(routines) = (unsafe { routines.as_ref() }) else { return ffi::ERROR };
    // SAFETY: the connection is open, and belongs to these routines.
    match guard(|| unsafe { add_to(connection, routines) }) {
        Ok(()) => ffi::OK,
        Err(Error::Code(code)) => code,
        Err(Error::Message(text)) => {
            let text = format!("tantivy-han {text}\0");
            // SAFETY: SQLite frees the message, so it must come from SQLite's allocator.
            unsafe {
                let copy = (routines.malloc)(text.len() as c_int).cast::<u8>();
                if !copy.is_null() {
                    copy.copy_from(text.as_ptr(), text.len());
                }
                *message = copy.cast();
            }
            ffi::ERROR
        }
    }
}

/// # Safety
///
/// `connection` is open, and belongs to the SQLite of `routines`.
unsafe fn add_to(connection: *mut Connection, routines: &'static Routines) -> Result<()> {
    // SAFETY: it takes no argument.
    if unsafe { (routines.libversion_number)() } < OLDEST_VERSION {
        return Err("needs SQLite 3.31 or later".into());
    }
    let library = (LIBRARIES.iter())
        .position(|slot| ptr::eq(*slot.get_or_init(|| routines), routines))
        .ok_or("is loaded by too many copies of SQLite in one process")?;
    let (han_query, han_snippet) = FUNCTIONS[library];
    let flags = c_int::from(ffi::UTF8) | ffi::DETERMINISTIC | ffi::INNOCUOUS;
    let name = CStr::as_ptr;
    // SAFETY: the connection is open, and owns `fts5`. SQLite copies the names and the methods.
    unsafe {
        let fts5 = fts5_of(connection, routines).ok_or("needs an SQLite with FTS5")?;
        let Fts5Api { create_tokenizer, create_function, .. } = *fts5;
        check(create_tokenizer(fts5, name(c"han"), null_mut(), &tokenizer::METHODS, None))?;
        check(create_function(fts5, name(c"han_snippet"), null_mut(), han_snippet, None))?;
        for arguments in [1, 2] {
            let (create, name) = (routines.create_function_v2, name(c"han_query"));
            check(create(
                connection,
                name,
                arguments,
                flags,
                null_mut(),
                han_query,
                None,
                None,
                None,
            ))?;
        }
    }
    Ok(())
}

/// # Safety
///
/// As for [`add_to`].
unsafe fn fts5_of(connection: *mut Connection, routines: &Routines) -> Option<*mut Fts5Api> {
    let (mut fts5, mut statement) = (null_mut::<Fts5Api>(), null_mut());
    let (sql, tag) = (c"SELECT fts5(?1)".as_ptr(), c"fts5_api_ptr".as_ptr());
    // SAFETY: the statement writes to `fts5`, which outlives it.
    unsafe {
        check((routines.prepare_v2)(connection, sql, -1, &mut statement, null_mut())).ok()?;
        (routines.bind_pointer)(statement, 1, (&raw mut fts5).cast(), tag, None);
        (routines.step)(statement);
        (routines.finalize)(statement);
    }
    (!fts5.is_null()).then_some(fts5)
}

unsafe extern "C" fn han_query<const LIBRARY: usize>(
    context: *mut Context,
    count: c_int,
    arguments: *const *mut Value,
) {
    let Some(routines) = LIBRARIES[LIBRARY].get() else { return };
    // SAFETY: only the SQLite of these routines was given this instance.
    unsafe { Call::new(routines, context, count, arguments) }.reply("han_query", query::expression);
}

unsafe extern "C" fn han_snippet<const LIBRARY: usize>(
    api: &Fts5ExtensionApi,
    row: *mut Fts5Context,
    context: *mut Context,
    count: c_int,
    arguments: *const *mut Value,
) {
    let Some(routines) = LIBRARIES[LIBRARY].get() else { return };
    // SAFETY: as in `han_query`. The row is live until this returns.
    let (call, row) =
        unsafe { (Call::new(routines, context, count, arguments), Row::new(api, row)) };
    call.reply("han_snippet", |call| snippet::html(call, &row));
}
