//! The FTS5 tokenizer `han`.
//!
//! FTS5 deletes a row by tokenizing its text again, so these tokens must never change.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::NonNull;

use tantivy_han::UnitTokenizer;
use tantivy_tokenizer_api::{TokenStream, Tokenizer};

use crate::ffi::{self, Fts5Tokenizer, TokenCallback};
use crate::sqlite::{bytes_of, check, code_of, decode};

pub const METHODS: Fts5Tokenizer = Fts5Tokenizer { create, delete, tokenize };

/// An instance has no state, since a callback may tokenize another text. A thread's buffers are
/// reused all the same.
unsafe extern "C" fn create(
    _user_data: *mut c_void,
    _options: *const *const c_char,
    option_count: c_int,
    instance: *mut *mut c_void,
) -> c_int {
    if option_count > 0 {
        return ffi::ERROR;
    }
    // SAFETY: FTS5 gives a place to write to. It takes null for no tokenizer, and reads no other.
    unsafe { *instance = NonNull::dangling().as_ptr() };
    ffi::OK
}

extern "C" fn delete(_instance: *mut c_void) {}

unsafe extern "C" fn tokenize(
    _instance: *mut c_void,
    context: *mut c_void,
    _flags: c_int,
    text: *const c_char,
    length: c_int,
    emit: TokenCallback,
) -> c_int {
    code_of(|| {
        // SAFETY: FTS5 keeps the text until this returns.
        let text = decode(unsafe { bytes_of(text, length) });
        let mut tokenizer = UnitTokenizer::default();
        let mut tokens = tokenizer.token_stream(&text);
        let mut end = 0;
        while let Some(token) = tokens.next() {
            // The units of ㍿ share their bytes, which `highlight` would take for a negative length.
            let start = end.max(token.offset_from as c_int);
            end = start.max(token.offset_to as c_int);
            let term = &token.text;
            // SAFETY: the context is the callback's own, and the term outlives the call.
            check(unsafe {
                emit(context, 0, term.as_ptr().cast(), term.len() as c_int, start, end)
            })?;
        }
        Ok(())
    })
}
