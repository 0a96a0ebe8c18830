//! Who writes next, among the threads that share an `Index` and the processes that share a folder.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};
use std::{mem, process};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use tantivy::directory::INDEX_WRITER_LOCK;

use super::directory::Location;
use super::lock::FileLock;
use super::writer::Writer;
use crate::error::{LockedError, Result, os_error};
use crate::signals::POLL_INTERVAL;

/// Held while waiting for the writer's lock, so that its holder cannot take it again at once.
const TURNSTILE_FILE: &str = ".tantivy-han-turnstile.lock";

pub struct Turns {
    folder: Option<PathBuf>,
    /// How long to wait for the folder's lock. Without it, the first write takes the lock for good.
    timeout: Option<Duration>,
    /// Locked only by the thread that has the GIL, so never during a fork.
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The process that the rest belongs to.
    process: u32,
    /// The first thread is writing, and the others wait.
    queue: VecDeque<Thread>,
    /// The writer, between writes.
    writer: Option<Writer>,
    lock: Option<FileLock>,
    turnstile: Option<FileLock>,
    /// Whether the process was forked from one that keeps the lock.
    is_inherited: bool,
}

/// The right to write, until it is dropped.
pub struct Turn<'a> {
    turns: &'a Turns,
    py: Python<'a>,
}

impl Turns {
    pub fn new(location: &Location, timeout: Option<Duration>) -> Self {
        let (folder, timeout) = match location {
            Location::Memory(_) => (None, None),
            Location::Folder(folder) => (Some(folder.clone()), timeout),
        };
        Self { folder, timeout, state: Mutex::default() }
    }

    pub fn keeps_lock(&self) -> bool {
        self.timeout.is_none()
    }

    pub fn is_inherited(&self, py: Python<'_>) -> bool {
        self.state(py).is_inherited
    }

    /// Waits for the other threads, and then for the folder's lock.
    pub fn take<'a>(&'a self, py: Python<'a>) -> Result<Turn<'a>> {
        let start = Instant::now();
        if self.is_inherited(py) {
            let reason = "this Index was writing before the process forked, so only the parent can \
                          write with it: open it with lock_timeout";
            return Err(PyRuntimeError::new_err(reason).into());
        }
        let turn = self.queue_up(py)?.ok_or_else(|| {
            PyRuntimeError::new_err("a signal handler cannot write during another write")
        })?;
        if let Some(folder) = self.folder.as_ref().filter(|_| self.state(py).lock.is_none()) {
            self.lock(py, folder, start)?;
        }
        Ok(turn)
    }

    /// Lets the merges finish, and gives up the lock.
    pub fn release(&self, py: Python<'_>) -> Result<()> {
        // If this is a signal handler, the write that it interrupts ends by dropping the index.
        let Some(turn) = self.queue_up(py)? else { return Ok(()) };
        let writer = turn.take_writer();
        py.detach(|| writer.map_or(Ok(()), Writer::close))
    }

    /// In a forked process, closes the parent's lock files, which would outlive a killed parent.
    pub fn notice_fork(&self, py: Python<'_>) {
        drop(self.state(py));
    }

    /// `None` if this thread is in the queue already.
    fn queue_up<'a>(&'a self, py: Python<'a>) -> Result<Option<Turn<'a>>> {
        if self.state(py).queue.iter().any(is_current) {
            return Ok(None);
        }
        self.state(py).queue.push_back(thread::current());
        let turn = Turn { turns: self, py };
        while !self.state(py).queue.front().is_some_and(is_current) {
            pause(py)?;
        }
        Ok(Some(turn))
    }

    fn lock(&self, py: Python<'_>, folder: &Path, start: Instant) -> Result<()> {
        let try_acquire = |file: &Path| {
            FileLock::try_acquire(&folder.join(file)).map_err(|error| {
                os_error(&error, format!("cannot write to {}: {error}", folder.display()))
            })
        };
        loop {
            let is_last_try = self.timeout.is_none_or(|timeout| start.elapsed() >= timeout);
            let mut state = self.state(py);
            if state.turnstile.is_none() && !is_last_try {
                state.turnstile = try_acquire(Path::new(TURNSTILE_FILE))?;
            }
            if state.turnstile.is_some() || is_last_try {
                state.lock = try_acquire(&INDEX_WRITER_LOCK.filepath)?;
            }
            if state.lock.is_some() {
                state.turnstile = None;
                return Ok(());
            }
            drop(state);
            if is_last_try {
                let message = "another Index is writing to this folder, in this process or \
                               another: close() it, or give each one enough lock_timeout";
                return Err(LockedError::new_err(message).into());
            }
            pause(py)?;
        }
    }

    fn state(&self, _: Python<'_>) -> MutexGuard<'_, State> {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        state.notice_fork(self.timeout);
        state
    }
}

impl Drop for Turns {
    fn drop(&mut self) {
        let state = self.state.get_mut().unwrap_or_else(PoisonError::into_inner);
        state.notice_fork(self.timeout);
        // Every write is committed, so a merge that fails here loses nothing.
        let _ = state.writer.take().map(Writer::close);
    }
}

impl State {
    fn notice_fork(&mut self, timeout: Option<Duration>) {
        let process = process::id();
        if self.process != process {
            let was_writing = self.writer.is_some() || !self.queue.is_empty();
            let is_inherited = self.is_inherited || was_writing && timeout.is_none();
            // Dropping it would wait for ever on threads that a fork does not copy.
            mem::forget(self.writer.take());
            *self = Self { process, is_inherited, ..Self::default() };
        }
    }
}

impl Turn<'_> {
    /// The writer that the last turn kept.
    pub fn take_writer(&self) -> Option<Writer> {
        self.turns.state(self.py).writer.take()
    }

    /// Keeps `writer`, and with it the lock, for the next turn.
    pub fn keep(self, writer: Writer) {
        self.turns.state(self.py).writer = Some(writer);
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = self.turns.state(self.py);
        if state.queue.front().is_some_and(is_current) && state.writer.is_none() {
            (state.lock, state.turnstile) = (None, None);
        }
        state.queue.retain(|thread| !is_current(thread));
        state.queue.front().inspect(|next| next.unpark());
    }
}

fn is_current(thread: &Thread) -> bool {
    thread.id() == thread::current().id()
}

fn pause(py: Python<'_>) -> PyResult<()> {
    py.detach(|| thread::park_timeout(POLL_INTERVAL));
    py.check_signals()
}
