//! Who writes next, among the threads that share an index and the processes that share a folder.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};
use std::{mem, process};

use tantivy::directory::INDEX_WRITER_LOCK;

use super::directory::Location;
use super::interrupt::{Interrupt, POLL_INTERVAL};
use super::lock::{FileLock, Lease};
use super::writer::Writer;
use crate::index::error::{Error, Result};

/// Held while waiting for the writer's lock, so that its holder cannot take it again at once.
const TURNSTILE_FILE: &str = ".tantivy-han-turnstile.lock";

pub struct Turns {
    folder: Option<PathBuf>,
    /// How long to wait for the folder's lock. Without it, the first write takes the lock for good.
    timeout: Option<Duration>,
    pub interrupt: Interrupt,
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
    lock: Option<(FileLock, Lease)>,
    /// Whether the lock stays after the turn.
    is_kept: bool,
    turnstile: Option<FileLock>,
    /// Whether the process was forked from one that keeps the lock.
    is_inherited: bool,
}

/// The right to write, until it is dropped.
pub struct Turn<'a>(&'a Turns);

impl Turns {
    pub fn new(location: &Location, timeout: Option<Duration>, interrupt: Interrupt) -> Self {
        let (folder, timeout) = match location {
            Location::Memory(_) => (None, None),
            Location::Folder(folder) => (Some(folder.clone()), timeout),
        };
        Self { folder, timeout, interrupt, state: Mutex::default() }
    }

    pub fn keeps_lock(&self) -> bool {
        self.timeout.is_none()
    }

    pub fn is_inherited(&self) -> bool {
        self.state().is_inherited
    }

    /// Waits for the other threads, and then for the folder's lock.
    pub fn take(&self) -> Result<Turn<'_>> {
        let start = Instant::now();
        if self.is_inherited() {
            return Err(Error::Forked);
        }
        let turn = self.queue_up()?.ok_or(Error::Reentrant)?;
        match (&self.folder, turn.lease()) {
            (Some(folder), None) => self.lock(folder, start)?,
            (_, Some(lease)) if !lease.is_valid() => {
                drop(turn.take_writer());
                return Err(Error::LockLost);
            }
            _ => {}
        }
        Ok(turn)
    }

    /// Lets the merges finish, and gives up the lock.
    pub fn release(&self) -> Result<()> {
        // Inside a write, the lock goes when the index is dropped.
        let Some(turn) = self.queue_up()? else { return Ok(()) };
        self.state().is_kept = false;
        turn.take_writer().map_or(Ok(()), |writer| writer.close(&self.interrupt))
    }

    /// In a forked process, closes the parent's lock files, which would outlive a killed parent.
    pub fn notice_fork(&self) {
        drop(self.state());
    }

    /// `None` if this thread is in the queue already.
    fn queue_up(&self) -> Result<Option<Turn<'_>>> {
        if self.state().queue.iter().any(is_current) {
            return Ok(None);
        }
        self.state().queue.push_back(thread::current());
        let turn = Turn(self);
        while !self.state().queue.front().is_some_and(is_current) {
            self.pause()?;
        }
        Ok(Some(turn))
    }

    fn lock(&self, folder: &Path, start: Instant) -> Result<()> {
        let refuse =
            |error| Error::io(&error, format!("cannot write to {}: {error}", folder.display()));
        let path = folder.join(&INDEX_WRITER_LOCK.filepath);
        loop {
            let is_last_try = self.timeout.is_none_or(|timeout| start.elapsed() >= timeout);
            let mut state = self.state();
            if state.turnstile.is_none() && !is_last_try {
                state.turnstile =
                    FileLock::try_acquire(&folder.join(TURNSTILE_FILE)).map_err(refuse)?;
            }
            if (state.turnstile.is_some() || is_last_try)
                && let Some(lock) = FileLock::try_acquire(&path).map_err(refuse)?
            {
                let lease = Lease::new(&lock, path).map_err(refuse)?;
                (state.lock, state.turnstile) = (Some((lock, lease)), None);
                return Ok(());
            }
            drop(state);
            if is_last_try {
                return Err(Error::Locked);
            }
            self.pause()?;
        }
    }

    fn pause(&self) -> Result<()> {
        thread::park_timeout(POLL_INTERVAL);
        self.interrupt.check()
    }

    fn state(&self) -> MutexGuard<'_, State> {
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
        let _ = state.writer.take().map(|writer| writer.close(&Interrupt::default()));
    }
}

impl State {
    fn notice_fork(&mut self, timeout: Option<Duration>) {
        let process = process::id();
        if self.process != process {
            let was_writing = self.is_kept || !self.queue.is_empty();
            let is_inherited = self.is_inherited || was_writing && timeout.is_none();
            // Dropping it would wait for ever on threads that a fork does not copy.
            mem::forget(self.writer.take());
            *self = Self { process, is_inherited, ..Self::default() };
        }
    }
}

impl Turn<'_> {
    /// `None` for an index in memory.
    pub fn lease(&self) -> Option<Lease> {
        self.0.state().lock.as_ref().map(|(_, lease)| lease.clone())
    }

    /// The writer that the last turn kept.
    pub fn take_writer(&self) -> Option<Writer> {
        self.0.state().writer.take()
    }

    pub fn keep_lock(&self) {
        self.0.state().is_kept = true;
    }

    /// For the next turn. The lock must be kept too.
    pub fn keep_writer(&self, writer: Writer) {
        self.0.state().writer = Some(writer);
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = self.0.state();
        if state.queue.front().is_some_and(is_current) {
            let is_lost = state.lock.as_ref().is_some_and(|(_, lease)| !lease.is_valid());
            // A writer that is still here has yet to tell of the loss.
            if !state.is_kept || is_lost && state.writer.is_none() {
                (state.lock, state.turnstile, state.is_kept) = (None, None, false);
            }
        }
        state.queue.retain(|thread| !is_current(thread));
        state.queue.front().inspect(|next| next.unpark());
    }
}

fn is_current(thread: &Thread) -> bool {
    thread.id() == thread::current().id()
}
