//! Reading text files in the encodings that people save them in (feature `files`).
//!
//! Every reader takes an optional [`Encoding`]. The first of these rules that applies decides:
//!
//! 1. A byte-order mark gives UTF-8 or UTF-16.
//! 2. Line breaks of two bytes, one of them NUL, give UTF-16.
//! 3. The given encoding is used, if the text is valid in it.
//! 4. The text is read as UTF-8.
//!
//! Nothing is replaced, and no legacy encoding is assumed unless [`Encoding::AUTO`] is given. Bytes
//! that do not decode are an error that names the line and the likely encoding.
//!
//! ```
//! use tantivy_han::files::{Encoding, LineReader};
//!
//! let big5: &[u8] = b"\xBB\x4F\xC6\x57\xAA\xBA\xA4\xD1\xAE\xF0\r\n";
//! assert_eq!(LineReader::new(big5, Some(Encoding::BIG5)).next_line()?, Some("臺灣的天氣"));
//!
//! let error = LineReader::new(big5, None).next_line().unwrap_err();
//! assert_eq!(error.to_string(), "line 1: the text is not UTF-8, and looks like Big5");
//! assert_eq!(Encoding::suggested_by(&error), Some(Encoding::BIG5));
//! # Ok::<(), tantivy_han::Error>(())
//! ```

mod detect;
mod encoding;
mod guess;
mod lines;
#[cfg(test)]
mod tests;
mod transcoder;
mod utf16;

use std::fs::File;
use std::path::Path;

pub use self::encoding::Encoding;
pub use self::lines::LineReader;
use crate::Result;

/// Reads a whole text file, and ends each of its lines with `\n`.
///
/// ```no_run
/// use tantivy_han::UserDictionary;
/// use tantivy_han::files::{self, Encoding};
///
/// let text = files::read_to_string("userdic.csv", Some(Encoding::SHIFT_JIS))?;
/// let words = UserDictionary::parse(&text)?;
/// # Ok::<(), tantivy_han::Error>(())
/// ```
///
/// # Errors
///
/// If the file cannot be read or decoded. The error names it.
pub fn read_to_string(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<String> {
    let read = || LineReader::new(File::open(&path)?, encoding).read_to_string();
    read().map_err(|error| error.in_file(path.as_ref()))
}
