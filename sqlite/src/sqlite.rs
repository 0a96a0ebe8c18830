//! A safe layer over calls from SQLite: their arguments, their results, and no panic across them.

use std::borrow::Cow;
use std::ffi::{c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;

use crate::ffi::{self, Context, Routines, Value};

pub enum Error {
    /// A call to SQLite failed with this code.
    Code(c_int),
    Message(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Self::Message(message.into())
    }
}

impl From<tantivy_han::Error> for Error {
    fn from(error: tantivy_han::Error) -> Self {
        Self::Message(error.to_string())
    }
}

/// Reads the result code of a call.
pub fn check(code: c_int) -> Result<()> {
    if code == ffi::OK { Ok(()) } else { Err(Error::Code(code)) }
}

/// Runs `work`, and turns a panic into an error.
pub fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("internal error".into()))
}

/// The result code of `work`, for a callback that can give no message.
pub fn code_of(work: impl FnOnce() -> Result<()>) -> c_int {
    match guard(work) {
        Ok(()) => ffi::OK,
        Err(Error::Code(code)) => code,
        Err(Error::Message(_)) => ffi::ERROR,
    }
}

/// One call of an SQL function.
pub struct Call<'a> {
    routines: &'a Routines,
    context: *mut Context,
    arguments: &'a [*mut Value],
}

impl<'a> Call<'a> {
    /// # Safety
    ///
    /// The SQLite of `routines` gave the other arguments to a function that is still running.
    pub unsafe fn new(
        routines: &'a Routines,
        context: *mut Context,
        count: c_int,
        arguments: *const *mut Value,
    ) -> Self {
        // SAFETY: SQLite gives `count` values.
        Self { routines, context, arguments: unsafe { slice_of(arguments, count) } }
    }

    pub fn argument_count(&self) -> usize {
        self.arguments.len()
    }

    /// An argument as text. NULL is empty.
    pub fn text(&self, index: usize) -> String {
        let value = self.arguments[index];
        // SAFETY: the value is live. Its length is asked for after it has been converted to text.
        let bytes = unsafe {
            let text = (self.routines.value_text)(value);
            bytes_of(text, (self.routines.value_bytes)(value))
        };
        decode(bytes).into_owned()
    }

    /// An argument, if it is an integer.
    pub fn integer(&self, index: usize) -> Option<i64> {
        let (routines, value) = (self.routines, self.arguments[index]);
        // SAFETY: the value is live.
        unsafe {
            ((routines.value_numeric_type)(value) == ffi::INTEGER)
                .then(|| (routines.value_int64)(value))
        }
    }

    /// Gives SQLite the outcome of the function `name`. `None` is NULL.
    pub fn reply(self, name: &str, function: impl FnOnce(&Self) -> Result<Option<String>>) {
        let Self { routines, context, .. } = self;
        match guard(|| function(&self)) {
            Ok(None) => {}
            // SAFETY: the context is live, and SQLite copies the text.
            Ok(Some(text)) => unsafe {
                let (bytes, length) = (text.as_ptr().cast(), text.len() as u64);
                (routines.result_text64)(context, bytes, length, ffi::TRANSIENT, ffi::UTF8);
            },
            // SAFETY: the context is live.
            Err(Error::Code(code)) => unsafe { (routines.result_error_code)(context, code) },
            Err(Error::Message(message)) => {
                let message = format!("{name}: {message}\0");
                // SAFETY: the context is live, and SQLite copies the text up to its NUL.
                unsafe { (routines.result_error)(context, message.as_ptr().cast(), -1) }
            }
        }
    }
}

/// # Safety
///
/// `items` is null, or has `count` items that stay unchanged for `'a`.
unsafe fn slice_of<'a, T>(items: *const T, count: c_int) -> &'a [T] {
    match usize::try_from(count) {
        // SAFETY: the caller's promise.
        Ok(count) if !items.is_null() => unsafe { slice::from_raw_parts(items, count) },
        _ => &[],
    }
}

/// # Safety
///
/// `text` is null, or has `length` bytes that stay unchanged for `'a`.
pub unsafe fn bytes_of<'a>(text: *const c_char, length: c_int) -> &'a [u8] {
    // SAFETY: the caller's promise.
    unsafe { slice_of(text.cast(), length) }
}

/// SQLite does not check its UTF-8. Each invalid byte becomes `?`, so that offsets stay the same.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    text.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_an_error() {
        assert_eq!(code_of(|| panic!("a bug")), ffi::ERROR);
        assert_eq!(code_of(|| check(7)), 7);
    }

    #[test]
    fn invalid_bytes_keep_their_place() {
        assert_eq!(decode(b"a\xE4\xBA\xFF\xE4\xBA\xAC\xE4"), "a???京?");
    }
}
