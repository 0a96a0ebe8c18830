//! Keeps a fork from copying a lock that a search holds, which the child could never release.
//!
//! Python calls the three hooks around each fork. They use only atomics, for the same reason.

use std::cell::Cell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

const POLL_INTERVAL: Duration = Duration::from_micros(200);

static FORKS: AtomicUsize = AtomicUsize::new(0);
static GUARDS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Other hooks run on this thread before the fork is over, and they may search.
    static IS_FORKING: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` without the GIL, and makes forks wait for it. Calls must not be nested.
pub fn detach<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> T {
    py.detach(|| {
        let _guard = Guard::new();
        work()
    })
}

/// Inside [`detach`], at a point where no lock is held, lets forks go on during `work`.
pub fn allow<T>(work: impl FnOnce() -> T) -> T {
    leave();
    let result = work();
    enter();
    result
}

fn enter() {
    loop {
        GUARDS.fetch_add(1, SeqCst);
        if FORKS.load(SeqCst) == 0 || IS_FORKING.get() {
            return;
        }
        leave();
        thread::sleep(POLL_INTERVAL);
    }
}

fn leave() {
    GUARDS.fetch_sub(1, SeqCst);
}

struct Guard;

impl Guard {
    fn new() -> Self {
        enter();
        Self
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        leave();
    }
}

#[pyfunction]
pub fn before_fork(py: Python<'_>) {
    IS_FORKING.set(true);
    FORKS.fetch_add(1, SeqCst);
    py.detach(|| {
        while GUARDS.load(SeqCst) > 0 {
            thread::sleep(POLL_INTERVAL);
        }
    });
}

#[pyfunction]
pub fn after_fork_in_parent() {
    if IS_FORKING.replace(false) {
        FORKS.fetch_sub(1, SeqCst);
    }
}

#[pyfunction]
pub fn after_fork_in_child() {
    IS_FORKING.set(false);
    FORKS.store(0, SeqCst);
    GUARDS.store(0, SeqCst);
}
