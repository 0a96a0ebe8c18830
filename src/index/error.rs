//! What can go wrong with an index.

use std::{fmt, io};

use tantivy::TantivyError;
use tantivy::directory::error::{LockError, OpenDirectoryError, OpenReadError, OpenWriteError};

use crate::search::QueryError;

/// A `Result` whose error is that of an index.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a [`HanIndex`](super::HanIndex) refused a call. A write that fails changes nothing.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read or written. If it is damaged, the kind is `InvalidData`.
    #[non_exhaustive]
    Io {
        /// What failed, with the cause.
        message: String,
        /// The system's error.
        error: io::Error,
    },
    /// Part of a document or a filter has the wrong type. The message tells which.
    WrongType(String),
    /// A document, a query, a filter, an option or a folder cannot be used, for the reason given.
    Invalid(String),
    /// The query is past a limit.
    Query(QueryError),
    /// No document has this id, so there is none to update.
    NotFound(String),
    /// A deletion's filter looks mistyped. See [`with_strict`](super::HanIndexBuilder::with_strict).
    Strict(Warning),
    /// The folder was built with other fields or dictionaries, as the message tells. See
    /// [`with_reindex`](super::HanIndexBuilder::with_reindex).
    Drift(String),
    /// Another index is writing to the folder.
    Locked,
    /// The folder's lock file was removed, so another index may have written since.
    LockLost,
    /// The function of [`with_interrupt`](super::HanIndexBuilder::with_interrupt) stopped a write.
    Interrupted,
    /// That function started a write of its own.
    Reentrant,
    /// The process was forked from one in which this index keeps the lock.
    Forked,
    /// tantivy failed for another reason.
    Tantivy(TantivyError),
}

/// A sign that a call does not do what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// No document has a value for this key.
    UnknownKey(String),
    /// A key is compared with a type of value that it has in no document.
    #[non_exhaustive]
    UnknownType {
        /// The key.
        key: String,
        /// `"bool"`, `"number"` or `"string"`.
        type_name: &'static str,
    },
    /// The folder has been indexed again with other words since it was opened. Every substring is
    /// still found, but ranking may suffer until it is opened with the new dictionaries.
    WordsDrifted,
}

impl Error {
    pub(super) fn io(cause: &io::Error, message: String) -> Self {
        let code = cause.raw_os_error();
        let error = code.map_or_else(|| cause.kind().into(), io::Error::from_raw_os_error);
        Self::Io { message, error }
    }

    pub(super) fn cannot_write(cause: &io::Error) -> Self {
        Self::io(cause, format!("cannot write the index: {cause}"))
    }

    pub(super) fn damaged(message: String) -> Self {
        Self::Io { message, error: io::ErrorKind::InvalidData.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { message, .. }
            | Self::WrongType(message)
            | Self::Invalid(message)
            | Self::Drift(message) => f.write_str(message),
            Self::Query(error) => error.fmt(f),
            Self::NotFound(id) => write!(f, "no document has the id {id:?}"),
            Self::Strict(warning) => write!(f, "{warning}, so nothing was deleted"),
            Self::Locked => f.write_str("another index is writing to this folder"),
            Self::LockLost => f.write_str(
                "the folder's lock file was removed while this index held it, so nothing was written",
            ),
            Self::Interrupted => f.write_str("the write was interrupted"),
            Self::Reentrant => f.write_str("a write cannot start inside another write"),
            Self::Forked => f.write_str(
                "this index was writing before the process forked, so only the parent can write \
                 with it",
            ),
            Self::Tantivy(error) => error.fmt(f),
        }
    }
}

// Each message holds its cause, so there is no `source` to print a second time.
impl std::error::Error for Error {}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownKey(key) => write!(f, "no document has a value for the key {key:?}"),
            Self::UnknownType { key, type_name } => {
                write!(f, "no document has a {type_name} for the key {key:?}")
            }
            Self::WordsDrifted => f.write_str(
                "the folder has been indexed again with another dictionary or other user words: \
                 open it with those, or hits may be ranked less well",
            ),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io { message: error.to_string(), error }
    }
}

impl From<QueryError> for Error {
    fn from(error: QueryError) -> Self {
        Self::Query(error)
    }
}

impl From<TantivyError> for Error {
    fn from(error: TantivyError) -> Self {
        use TantivyError as E;
        let message = error.to_string();
        match error {
            E::IoError(io_error)
            | E::LockFailure(LockError::IoError(io_error), _)
            | E::OpenDirectoryError(OpenDirectoryError::IoError { io_error, .. })
            | E::OpenReadError(OpenReadError::IoError { io_error, .. })
            | E::OpenWriteError(OpenWriteError::IoError { io_error, .. }) => {
                Self::io(&io_error, message)
            }
            E::OpenDirectoryError(_) | E::OpenWriteError(_) => {
                Self::io(&io::ErrorKind::Other.into(), message)
            }
            E::OpenReadError(_) | E::DataCorruption(_) => Self::damaged(message),
            E::InvalidArgument(cause) => Self::Invalid(cause),
            error => Self::Tantivy(error),
        }
    }
}
