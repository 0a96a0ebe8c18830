//! Lets the program stop a long write.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use crate::index::error::{Error, Result};

/// How long a request to stop may go unnoticed.
pub const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// It is asked only on the thread that called the index, and never under a mutex.
#[derive(Clone, Default)]
pub struct Interrupt(pub Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Interrupt {
    pub fn check(&self) -> Result<()> {
        match &self.0 {
            Some(should_stop) if should_stop() => Err(Error::Interrupted),
            _ => Ok(()),
        }
    }

    /// Runs `work`, on another thread if this one has to keep asking. `cancel` must make it end.
    pub fn run<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T> + Send,
        cancel: impl FnOnce(),
    ) -> Result<T> {
        if self.0.is_none() {
            return work();
        }
        thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _running = running;
                work()
            })?;
            let mut verdict = Ok(());
            while verdict.is_ok()
                && ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout)
            {
                verdict = self.check();
            }
            if verdict.is_err() {
                cancel();
            }
            let result = worker.join().unwrap_or_else(|panic| panic::resume_unwind(panic));
            result.map_err(|error| verdict.err().unwrap_or(error))
        })
    }
}
