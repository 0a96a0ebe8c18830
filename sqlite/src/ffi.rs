//! The parts of `sqlite3ext.h` and `fts5.h` that the extension uses.
//!
//! `libsqlite3-sys` would have to be the user's version, and serves either a loadable extension or
//! a static one. SQLite only ever appends to these tables, so each is declared as far as we read it.

use std::ffi::{c_char, c_int, c_void};

pub const OK: c_int = 0;
pub const ERROR: c_int = 1;
pub const OK_LOAD_PERMANENTLY: c_int = 256;

pub const INTEGER: c_int = 1;
pub const UTF8: u8 = 1;
pub const DETERMINISTIC: c_int = 0x800;
pub const INNOCUOUS: c_int = 0x20_0000;
/// The destructor that makes SQLite copy a result.
pub const TRANSIENT: isize = -1;
pub const TOKEN_COLOCATED: c_int = 1;

macro_rules! opaque {
    ($($name:ident),*) => {$(
        #[repr(C)]
        pub struct $name([u8; 0]);
    )*};
}
opaque!(Connection, Statement, Context, Value, Fts5Context);

/// Entries that we do not call.
type Unused<const COUNT: usize> = [Option<unsafe extern "C" fn()>; COUNT];
type Destructor = Option<unsafe extern "C" fn(*mut c_void)>;

pub type Function = unsafe extern "C" fn(*mut Context, c_int, *const *mut Value);
pub type AuxiliaryFunction = unsafe extern "C" fn(
    &Fts5ExtensionApi,
    *mut Fts5Context,
    *mut Context,
    c_int,
    *const *mut Value,
);
/// Takes its context, flags, the term and its length, and the offsets.
pub type TokenCallback =
    unsafe extern "C" fn(*mut c_void, c_int, *const c_char, c_int, c_int, c_int) -> c_int;

/// `sqlite3_api_routines`. Each gap is named after the index at which it starts.
#[repr(C)]
pub struct Routines {
    _0: Unused<57>,
    pub finalize: unsafe extern "C" fn(*mut Statement) -> c_int,
    _58: Unused<9>,
    pub libversion_number: unsafe extern "C" fn() -> c_int,
    pub malloc: unsafe extern "C" fn(c_int) -> *mut c_void,
    _69: Unused<11>,
    pub result_error: unsafe extern "C" fn(*mut Context, *const c_char, c_int),
    _81: Unused<13>,
    pub step: unsafe extern "C" fn(*mut Statement) -> c_int,
    _95: Unused<8>,
    pub value_bytes: unsafe extern "C" fn(*mut Value) -> c_int,
    _104: Unused<3>,
    pub value_int64: unsafe extern "C" fn(*mut Value) -> i64,
    pub value_numeric_type: unsafe extern "C" fn(*mut Value) -> c_int,
    pub value_text: unsafe extern "C" fn(*mut Value) -> *const c_char,
    _110: Unused<6>,
    pub prepare_v2: unsafe extern "C" fn(
        *mut Connection,
        *const c_char,
        c_int,
        *mut *mut Statement,
        *mut *const c_char,
    ) -> c_int,
    _117: Unused<29>,
    pub result_error_code: unsafe extern "C" fn(*mut Context, c_int),
    _147: Unused<15>,
    pub create_function_v2: unsafe extern "C" fn(
        *mut Connection,
        *const c_char,
        c_int,
        c_int,
        *mut c_void,
        Function,
        Option<Function>,
        Option<unsafe extern "C" fn(*mut Context)>,
        Destructor,
    ) -> c_int,
    _163: Unused<39>,
    pub result_text64: unsafe extern "C" fn(*mut Context, *const c_char, u64, isize, u8),
    _203: Unused<16>,
    pub bind_pointer: unsafe extern "C" fn(
        *mut Statement,
        c_int,
        *mut c_void,
        *const c_char,
        Destructor,
    ) -> c_int,
}

/// `fts5_api`
#[repr(C)]
pub struct Fts5Api {
    _version: c_int,
    pub create_tokenizer: unsafe extern "C" fn(
        *mut Self,
        *const c_char,
        *mut c_void,
        &Fts5Tokenizer,
        Destructor,
    ) -> c_int,
    _find_tokenizer: Unused<1>,
    pub create_function: unsafe extern "C" fn(
        *mut Self,
        *const c_char,
        *mut c_void,
        AuxiliaryFunction,
        Destructor,
    ) -> c_int,
}

/// `fts5_tokenizer`
#[repr(C)]
pub struct Fts5Tokenizer {
    pub create:
        unsafe extern "C" fn(*mut c_void, *const *const c_char, c_int, *mut *mut c_void) -> c_int,
    pub delete: unsafe extern "C" fn(*mut c_void),
    pub tokenize: unsafe extern "C" fn(
        *mut c_void,
        *mut c_void,
        c_int,
        *const c_char,
        c_int,
        TokenCallback,
    ) -> c_int,
}

/// `Fts5PhraseIter`
#[repr(C)]
pub struct PhraseIterator(pub [*const u8; 2]);

/// `Fts5ExtensionApi`
#[repr(C)]
pub struct Fts5ExtensionApi {
    _version: c_int,
    _user_data: Unused<1>,
    pub column_count: unsafe extern "C" fn(*mut Fts5Context) -> c_int,
    _row_count_to_column_total_size: Unused<2>,
    pub tokenize: unsafe extern "C" fn(
        *mut Fts5Context,
        *const c_char,
        c_int,
        *mut c_void,
        TokenCallback,
    ) -> c_int,
    pub phrase_count: unsafe extern "C" fn(*mut Fts5Context) -> c_int,
    pub phrase_size: unsafe extern "C" fn(*mut Fts5Context, c_int) -> c_int,
    _inst_count_to_rowid: Unused<3>,
    pub column_text:
        unsafe extern "C" fn(*mut Fts5Context, c_int, &mut *const c_char, &mut c_int) -> c_int,
    _column_size_to_get_auxdata: Unused<4>,
    pub phrase_first: unsafe extern "C" fn(
        *mut Fts5Context,
        c_int,
        &mut PhraseIterator,
        &mut c_int,
        &mut c_int,
    ) -> c_int,
    pub phrase_next:
        unsafe extern "C" fn(*mut Fts5Context, &mut PhraseIterator, &mut c_int, &mut c_int),
}
