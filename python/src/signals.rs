//! Lets Ctrl-C stop long work.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use pyo3::prelude::*;

use crate::error::Result;

/// How long a signal may wait for its handler.
pub const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Runs `work` on another thread, as Python handles signals only on its main one.
///
/// If a handler raises, this calls `cancel`, waits for `work` to end, and gives the exception.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send,
    cancel: impl FnOnce() + Send,
) -> Result<T> {
    py.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _running = running;
                work()
            })?;
            let mut signals = Ok(());
            while signals.is_ok()
                && ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
                signals = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            }
            if signals.is_err() {
                cancel();
            }
            let result = worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic));
            signals?;
            result
        })
    })
}
