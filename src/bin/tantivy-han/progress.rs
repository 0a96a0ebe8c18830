//! Progress of long jobs, shown on standard error if that is a terminal.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A job that ends sooner shows nothing.
const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);

/// A bar that clears itself when dropped.
pub struct Progress {
    bar: ProgressBar,
    /// The thread that draws, which hanging up ends.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), painter: None }
    }

    pub fn bytes(total: Option<u64>) -> Self {
        match total {
            Some(total) => Self::start(total, "{wide_bar} {bytes}/{total_bytes}, {eta} left"),
            None => Self::start(0, "{spinner} {bytes} read"),
        }
    }

    pub fn steps(total: usize, label: &str) -> Self {
        let progress = Self::start(total as u64, "{msg} {wide_bar} {percent}%, {elapsed}");
        progress.set_label(label.to_owned());
        progress
    }

    /// For work that cannot tell how far it is.
    pub fn spinner(label: &str) -> Self {
        let progress = Self::start(0, "{spinner} {msg}, {elapsed}");
        progress.set_label(label.to_owned());
        progress
    }

    pub fn set(&self, done: usize, total: usize) {
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
    }

    pub fn step(&self) {
        self.bar.inc(1);
    }

    pub fn set_label(&self, label: String) {
        self.bar.set_message(label);
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    /// Counts the bytes that are read from `reader`.
    pub fn track(&self, reader: impl Read) -> impl Read {
        self.bar.wrap_read(reader)
    }

    fn start(total: u64, template: &str) -> Self {
        if !io::stderr().is_terminal() {
            return Self::hidden();
        }
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::hidden().with_style(style);
        bar.set_length(total);
        let (alive, hung_up) = mpsc::channel();
        let painted = bar.clone();
        let painter = thread::Builder::new().spawn(move || {
            let lasts = |time| hung_up.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if lasts(DELAY) {
                painted.set_draw_target(ProgressDrawTarget::stderr());
                while lasts(TICK) {
                    painted.tick();
                }
            }
        });
        Self { bar, painter: painter.ok().map(|painter| (alive, painter)) }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((alive, painter)) = self.painter.take() {
            drop(alive);
            let _ = painter.join();
        }
        self.bar.finish_and_clear();
    }
}
