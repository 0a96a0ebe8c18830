//! Lets Ctrl-C stop a write.

use std::cell::Cell;

use pyo3::prelude::*;
use tantivy_han::index;

use crate::error::Result;
use crate::fork;

thread_local! {
    /// What a signal's handler raised during the present call.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

/// Runs the handlers of any signals, and tells whether one raised. An index calls it as it writes.
pub fn should_stop() -> bool {
    let raised = fork::allow(|| Python::try_attach(|py| py.check_signals().err()).flatten());
    raised.map(|error| RAISED.set(Some(error))).is_some()
}

/// Runs `write` without the GIL. The exception of a signal's handler takes the place of its result.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    write: impl FnOnce() -> index::Result<T> + Send,
) -> Result<T> {
    let result = fork::detach(py, write);
    match RAISED.take() {
        Some(raised) => Err(raised.into()),
        None => Ok(result?),
    }
}
