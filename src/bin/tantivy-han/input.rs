//! Files and standard input.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use tantivy_han::files::{Encoding, LineReader};
use tantivy_han::{Error, Result};

use crate::failure::Outcome;
use crate::output::{self, Stdout};
use crate::progress::Progress;

/// A path on the command line, where `-` is standard input.
#[derive(Clone, PartialEq)]
pub enum Input {
    Stdin,
    File(PathBuf),
}

impl From<OsString> for Input {
    fn from(path: OsString) -> Self {
        if path == "-" { Self::Stdin } else { Self::File(path.into()) }
    }
}

impl Input {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::File(path) => Some(path),
        }
    }

    /// Reads the whole text, and names this input in any error of `parse`.
    pub fn parse<T>(
        &self,
        encoding: Option<Encoding>,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let text = LineReader::new(self.open()?, encoding).read_to_string();
        text.and_then(|text| parse(&text)).map_err(|error| self.blame(error))
    }

    /// Like [`parse`](Self::parse), for a user dictionary.
    pub fn parse_entries<T>(
        &self,
        encoding: Option<Encoding>,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<T> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes).map_err(|error| self.blame(error.into()))?;
        decode(&bytes, encoding).and_then(|text| parse(&text)).map_err(|error| self.blame(error))
    }

    /// Writes what `answer` makes of each line. A program at the other end of a pipe has each
    /// answer before it needs to send the next line.
    pub fn answer_lines(
        &self,
        encoding: Option<Encoding>,
        mut answer: impl FnMut(&str, &mut Stdout) -> Outcome,
    ) -> Outcome {
        // A bar would run into the lines that a person types or reads.
        let is_watched = io::stdout().is_terminal() || self.is_terminal();
        let progress = if is_watched { Progress::hidden() } else { Progress::bytes(self.size()) };
        let mut lines = self.lines(encoding, &progress)?;
        let mut out = output::stdout();
        while let Some(line) = lines.next_line().map_err(|error| self.blame(error))? {
            answer(line, &mut out)?;
            if !lines.is_line_ready() {
                out.flush()?;
            }
        }
        Ok(out.flush()?)
    }

    pub fn lines(
        &self,
        encoding: Option<Encoding>,
        progress: &Progress,
    ) -> Result<LineReader<impl Read>> {
        Ok(LineReader::new(progress.track(self.open()?), encoding))
    }

    /// Names this input in `error`.
    pub fn blame(&self, error: Error) -> Error {
        error.in_file(self.name())
    }

    pub fn name(&self) -> &Path {
        self.path().unwrap_or(Path::new("standard input"))
    }

    fn open(&self) -> Result<Box<dyn Read>> {
        Ok(match self {
            Self::Stdin => Box::new(io::stdin()),
            Self::File(path) => Box::new(File::open(path).map_err(|it| self.blame(it.into()))?),
        })
    }

    pub fn size(&self) -> Option<u64> {
        self.path()?.metadata().ok().filter(|it| it.is_file()).map(|it| it.len())
    }

    fn is_terminal(&self) -> bool {
        *self == Self::Stdin && io::stdin().is_terminal()
    }
}

/// For one of several files. The `encoding` may be meant for the others, and a short text in UTF-8
/// can be valid GBK too.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<String> {
    LineReader::new(bytes, encoding.filter(|_| !is_utf8_beyond_chance(bytes))).read_to_string()
}

/// Legacy text that is valid UTF-8, as 蜀地 in Shift_JIS is 冒n, hardly ever spells two CJK
/// characters in a row.
fn is_utf8_beyond_chance(bytes: &[u8]) -> bool {
    let is_cjk = |c| matches!(c, '\u{3040}'..='\u{9FFF}');
    str::from_utf8(bytes).is_ok_and(|text| {
        text.chars()
            .zip(text.chars().skip(1))
            .any(|(first, second)| is_cjk(first) && is_cjk(second))
    })
}
