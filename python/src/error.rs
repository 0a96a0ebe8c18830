//! Rust's errors as Python's exceptions.

use std::io;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use tantivy::TantivyError;
use tantivy::directory::error::{LockError, OpenDirectoryError, OpenReadError, OpenWriteError};
use tantivy_han::search::QueryError;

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

impl From<OpenReadError> for Error {
    fn from(error: OpenReadError) -> Self {
        TantivyError::from(error).into()
    }
}

impl From<QueryError> for Error {
    fn from(error: QueryError) -> Self {
        Self(PyValueError::new_err(error.to_string()))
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
                os_error(&io_error, message)
            }
            E::OpenDirectoryError(_)
            | E::OpenReadError(_)
            | E::OpenWriteError(_)
            | E::DataCorruption(_) => Self(PyOSError::new_err(message)),
            _ => Self(PyRuntimeError::new_err(message)),
        }
    }
}

/// An `OSError` with the subclass and the `errno` of `cause`.
pub fn os_error(cause: &io::Error, message: String) -> Error {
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
