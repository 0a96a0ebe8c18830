//! The lines of a text that could not be used, and when there are too many of them.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A line, or a synonym on it, that a [`UserDictionary`](crate::UserDictionary) left out.
///
/// It displays as an [`Error`] does: `words.txt: line 3: the reason`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SkippedLine {
    /// The file, if it is known.
    pub path: Option<PathBuf>,
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub reason: String,
}

impl fmt::Display for SkippedLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        write!(f, "line {}: {}", self.line, self.reason)
    }
}

/// What became of the lines of one text.
#[derive(Default)]
pub(super) struct Tally {
    used: usize,
    malformed: Vec<(usize, Error)>,
    /// Entries that other tools accept, such as `€`. They are no sign of a wrong file.
    unsearchable: Vec<(usize, Error)>,
}

impl Tally {
    pub fn count_used(&mut self) {
        self.used += 1;
    }

    pub fn count_malformed(&mut self, line: usize, error: Error) {
        self.malformed.push((line, error));
    }

    pub fn count_unsearchable(&mut self, line: usize, error: Error) {
        self.unsearchable.push((line, error));
    }

    /// The skipped lines in order, unless half the lines are malformed or none is of use.
    pub fn finish(self, path: Option<&Path>) -> Result<Vec<SkippedLine>> {
        let Self { used, malformed, unsearchable } = self;
        if malformed.len() >= used {
            let count = malformed.len();
            let Some((line, error)) = malformed.into_iter().chain(unsearchable).next() else {
                return Ok(Vec::new());
            };
            let share = format!("{error} ({count} of {} lines are unusable)", count + used);
            return Err(if count > 1 { Error::Invalid(share) } else { error }.on_line(line));
        }
        let mut skipped = Vec::from_iter(malformed.into_iter().chain(unsearchable).map(|it| {
            SkippedLine { path: path.map(Path::to_owned), line: it.0, reason: it.1.to_string() }
        }));
        skipped.sort_by_key(|it| it.line);
        Ok(skipped)
    }
}
