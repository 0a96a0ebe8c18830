//! Rust's errors as Python's exceptions.

use std::io;

use pyo3::exceptions::{PyKeyError, PyOSError, PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use tantivy_han::index;

pyo3::import_exception!(tantivy_han._errors, DriftError);
pyo3::import_exception!(tantivy_han._errors, LockedError);

pub type Result<T> = std::result::Result<T, Error>;

/// A `PyErr` that `?` makes from the errors of other crates.
#[derive(Debug)]
pub struct Error(PyErr);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        os_error(&error, error.to_string())
    }
}

impl From<tantivy_han::Error> for Error {
    fn from(error: tantivy_han::Error) -> Self {
        match system_failure(&error) {
            // The kind picks the subclass of `OSError`, and the message keeps the file's name.
            Some(kind) => io::Error::new(kind, error.to_string()).into(),
            None => Self(PyValueError::new_err(error.to_string())),
        }
    }
}

impl From<index::Error> for Error {
    fn from(error: index::Error) -> Self {
        use index::Error as E;
        let message = error.to_string();
        Self(match error {
            E::Io { error, .. } => return os_error(&error, message),
            E::WrongType(_) => PyTypeError::new_err(message),
            E::Invalid(_) | E::Query(_) | E::Strict(_) => PyValueError::new_err(message),
            E::NotFound(_) => PyKeyError::new_err(message),
            E::Drift(_) => DriftError::new_err(format!(
                "{message}: open it with the fields and dictionaries that built it, or with \
                 reindex=True to index its documents again"
            )),
            E::Locked => LockedError::new_err(
                "another Index is writing to this folder, in this process or another: close() it, \
                 or give each one enough lock_timeout",
            ),
            E::LockLost => LockedError::new_err(message),
            E::Reentrant => {
                PyRuntimeError::new_err("a signal handler cannot write during another write")
            }
            E::Forked => PyRuntimeError::new_err(format!("{message}: open it with lock_timeout")),
            _ => PyRuntimeError::new_err(message),
        })
    }
}

/// An `OSError` with the subclass and the `errno` of `cause`.
fn os_error(cause: &io::Error, message: String) -> Error {
    Error(match cause.raw_os_error() {
        // The codes of Windows are no `errno`.
        Some(errno) if cfg!(unix) => PyOSError::new_err((errno, message)),
        _ => io::Error::new(cause.kind(), message).into(),
    })
}

fn system_failure(error: &tantivy_han::Error) -> Option<io::ErrorKind> {
    use tantivy_han::Error::*;
    match error {
        Io(error) => Some(error.kind()).filter(|&kind| kind != io::ErrorKind::InvalidData),
        File { error, .. } | Line { error, .. } => system_failure(error),
        _ => None,
    }
}
