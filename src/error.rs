//! The crate's error type.

use std::path::PathBuf;
use std::{fmt, io};

/// A `Result` whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a file, an entry or an option was refused. Tokenizing itself never fails.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    Io(io::Error),
    /// The bytes are not a whole compiled dictionary.
    InvalidDictionary(String),
    /// The compiled dictionary was written by a later version of this crate.
    NewerDictionary {
        /// The format version of the file.
        found: u32,
        /// The latest format version that this crate reads.
        supported: u32,
    },
    /// An entry, an option or a corpus cannot be used, for the reason given.
    Invalid(String),
    /// An error on a line of text.
    Line {
        /// The line, counted from 1.
        line: usize,
        /// What is wrong with it.
        error: Box<Error>,
    },
    /// An error in a file.
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        error: Box<Error>,
    },
}

impl Error {
    /// Names the file that this error is about.
    pub fn in_file(self, path: impl Into<PathBuf>) -> Self {
        Self::File { path: path.into(), error: Box::new(self) }
    }

    /// Names the line, counted from 1, that this error is about.
    pub fn on_line(self, line: usize) -> Self {
        Self::Line { line, error: Box::new(self) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::InvalidDictionary(reason) => write!(f, "not a usable dictionary: {reason}"),
            Self::NewerDictionary { found, supported } => write!(
                f,
                "the dictionary has format version {found}, and this tantivy-han reads up to \
                 {supported}: upgrade tantivy-han"
            ),
            Self::Invalid(reason) => f.write_str(reason),
            Self::Line { line, error } => write!(f, "line {line}: {error}"),
            Self::File { path, error } => write!(f, "{}: {error}", path.display()),
        }
    }
}

// Each message holds its cause, so there is no `source` to print a second time.
impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
