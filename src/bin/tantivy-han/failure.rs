//! How the command ends when it cannot go on.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use tantivy_han::files::Encoding;
use tantivy_han::{Error, index};

use crate::output::printable;

pub type Outcome = Result<(), Failure>;

pub enum Failure {
    /// A file, an entry or an option was refused.
    Refused(Error),
    Index(index::Error),
    /// Options do not go together.
    Usage(&'static str),
    /// Standard output cannot be written. Other I/O errors name their file, and are `Refused`.
    Output(io::Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match self {
            // The reader has all that it wants, as with `| head`.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Self::Output(error) => tell(format_args!("cannot write the output: {error}")),
            Self::Index(error) => tell(error),
            Self::Usage(reason) => {
                tell(reason);
                return ExitCode::from(2);
            }
            Self::Refused(error) => match Encoding::suggested_by(&error) {
                Some(likely) => tell(format_args!("{error}: try --encoding {likely}")),
                None => tell(error),
            },
        }
        ExitCode::FAILURE
    }
}

/// Writes to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "tantivy-han: {}", printable(&message.to_string()));
}

pub fn warn(message: impl fmt::Display) {
    tell(format_args!("warning: {message}"));
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<index::Error> for Failure {
    fn from(error: index::Error) -> Self {
        Self::Index(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
