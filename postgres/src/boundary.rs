//! The values that pass between C and Rust. `boundary.h` declares the same types.

use std::any::Any;
use std::error::Error;
use std::marker::PhantomData;
use std::panic::{self, UnwindSafe};
use std::{ptr, slice};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Rust aborts when it runs out of memory, and an abort restarts the whole server. At this size
/// even the terms of ﷺ, which folds to 18 characters, fit in the 1 GB of a `text`.
const MAX_TEXT_BYTES: usize = 32 << 20;

/// The bytes of a `text` argument, which C lends for the length of a call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Text<'a> {
    bytes: *const u8,
    length: usize,
    lifetime: PhantomData<&'a [u8]>,
}

impl<'a> Text<'a> {
    pub fn read(self) -> Result<&'a str> {
        let Self { bytes, length, .. } = self;
        if length > MAX_TEXT_BYTES {
            let reason = format!("the text has {length} bytes, and the limit is {MAX_TEXT_BYTES}");
            return Err(reason.into());
        }
        // SAFETY: a `Text` is only made from the payload of a datum that outlives the call.
        let bytes = unsafe { slice::from_raw_parts(bytes, length) };
        Ok(str::from_utf8(bytes)?)
    }
}

/// Asks the server whether the statement has been cancelled. It returns, whatever the answer.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Interrupt(extern "C" fn() -> bool);

impl Interrupt {
    #[cfg(test)]
    pub const NEVER: Self = {
        extern "C" fn never() -> bool {
            false
        }
        Self(never)
    };

    /// Every loop over a text calls this. C then raises the server's own error in place of ours.
    pub fn check(self) -> Result<()> {
        if (self.0)() { Err("cancelled".into()) } else { Ok(()) }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Done,
    Refused,
    Panicked,
}

/// A function's result, or its error message in UTF-8. C gives it back to be freed.
#[repr(C)]
pub struct Reply {
    status: Status,
    bytes: *mut u8,
    length: usize,
}

impl Reply {
    /// Runs `function`, and lets no panic out.
    pub fn of<T: Into<Vec<u8>>>(function: impl FnOnce() -> Result<T> + UnwindSafe) -> Self {
        let (status, bytes) = match panic::catch_unwind(function) {
            Ok(Ok(result)) => (Status::Done, result.into()),
            Ok(Err(error)) => (Status::Refused, error.to_string().into()),
            Err(payload) => (Status::Panicked, message(&*payload).into()),
        };
        let bytes = Box::into_raw(bytes.into_boxed_slice());
        Self { status, bytes: bytes.cast(), length: bytes.len() }
    }
}

impl Drop for Reply {
    fn drop(&mut self) {
        // SAFETY: these are the parts of the box that `of` let go of.
        drop(unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(self.bytes, self.length)) });
    }
}

fn message(payload: &(dyn Any + Send)) -> &str {
    let formatted = || payload.downcast_ref::<String>().map(String::as_str);
    payload.downcast_ref().copied().or_else(formatted).unwrap_or("no message")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reply(function: impl FnOnce() -> Result<&'static str> + UnwindSafe) -> (Status, String) {
        let reply = Reply::of(function);
        let text = Text { bytes: reply.bytes, length: reply.length, lifetime: PhantomData };
        (reply.status, text.read().unwrap().into())
    }

    #[test]
    fn a_reply_carries_a_result_or_an_error() {
        assert_eq!(reply(|| Ok("臺灣")), (Status::Done, "臺灣".into()));
        assert_eq!(reply(|| Ok("")), (Status::Done, String::new()));
        assert_eq!(reply(|| Err("why".into())), (Status::Refused, "why".into()));
    }

    #[test]
    fn a_panic_becomes_a_reply() {
        let line = line!();
        assert_eq!(reply(|| panic!("plain")), (Status::Panicked, "plain".into()));
        assert_eq!(reply(|| panic!("{line}")), (Status::Panicked, line.to_string()));
    }

    #[test]
    fn bytes_that_are_not_utf8_are_refused() {
        let big5 = b"\xBB\x4F";
        let text = Text { bytes: big5.as_ptr(), length: big5.len(), lifetime: PhantomData };
        assert!(text.read().unwrap_err().to_string().contains("utf-8"));
    }
}
