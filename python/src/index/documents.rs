//! Goes through the documents of one commit.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use tantivy::schema::OwnedValue;
use tantivy_han::index;

use super::value;
use crate::error::Result;
use crate::fork;

/// How many documents are read for one release of the GIL.
const BATCH: usize = 256;

/// Threads may share it, and each document goes to one of them.
#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Documents {
    /// Locked only without the GIL.
    unread: Mutex<index::Documents<OwnedValue>>,
    /// Locked only with it.
    ready: Mutex<VecDeque<OwnedValue>>,
}

#[pymethods]
impl Documents {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> Result<Option<Bound<'py, PyAny>>> {
        let ready = || self.ready.lock().unwrap_or_else(PoisonError::into_inner);
        if ready().is_empty() {
            let batch = fork::detach(py, || {
                let mut unread = self.unread.lock().unwrap_or_else(PoisonError::into_inner);
                unread.by_ref().take(BATCH).collect::<index::Result<Vec<_>>>()
            })?;
            ready().extend(batch);
        }
        let next = ready().pop_front();
        Ok(next.map(|document| value::to_python(py, &document)).transpose()?)
    }
}

impl From<index::Documents<OwnedValue>> for Documents {
    fn from(documents: index::Documents<OwnedValue>) -> Self {
        Self { unread: documents.into(), ready: Mutex::default() }
    }
}
