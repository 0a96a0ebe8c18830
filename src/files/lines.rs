//! Text, a line at a time.

use std::fmt;
use std::io::{self, Read};

use super::Encoding;
use super::transcoder::Transcoder;
use crate::{Error, Result};

/// Reads lines of any length from bytes in any encoding that the [module](super) describes.
///
/// A line ends at LF, CRLF or CR, and is returned as soon as that has been read. The reader has
/// its own buffer.
///
/// ```
/// use tantivy_han::files::LineReader;
///
/// let mut reader = LineReader::new("\u{FEFF}東京\r\n\r\n臺北".as_bytes(), None);
/// let mut lengths = Vec::new();
/// while let Some(line) = reader.next_line()? {
///     lengths.push(line.chars().count());
/// }
/// assert_eq!(lengths, [2, 0, 2]);
/// # Ok::<(), tantivy_han::Error>(())
/// ```
pub struct LineReader<R> {
    transcoder: Transcoder<R>,
    text: String,
    /// Where the next line starts in `text`.
    start: usize,
    /// No line ends between `start` and here.
    scanned: usize,
    /// Whether the last line ended at a CR, so that an LF after it ends no other.
    is_after_cr: bool,
    lines_read: usize,
}

impl<R: Read> LineReader<R> {
    /// Reads from `reader`. `encoding` is for text with no byte-order mark.
    pub fn new(reader: R, encoding: Option<Encoding>) -> Self {
        Self {
            transcoder: Transcoder::new(reader, encoding),
            text: String::new(),
            start: 0,
            scanned: 0,
            is_after_cr: false,
            lines_read: 0,
        }
    }

    /// The next line without its ending, or `None` after the last.
    ///
    /// # Errors
    ///
    /// If reading fails, or the line does not decode. The error then names the line.
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        while !self.is_line_ready() {
            self.text.drain(..self.start);
            (self.start, self.scanned) = (0, self.text.len());
            if !self.transcoder.advance(&mut self.text).map_err(|error| self.locate(error))? {
                if self.text.is_empty() {
                    return Ok(None);
                }
                self.text.push('\n');
            }
        }
        let line = self.start..self.scanned;
        self.is_after_cr = self.text.as_bytes()[line.end] == b'\r';
        (self.start, self.scanned) = (line.end + 1, line.end + 1);
        self.lines_read += 1;
        Ok(Some(&self.text[line]))
    }

    /// Whether the next line is in the buffer. If not, [`next_line`](Self::next_line) may wait
    /// for input, so a program that answers each line should flush its output first.
    pub fn is_line_ready(&mut self) -> bool {
        let bytes = self.text.as_bytes();
        if self.is_after_cr && self.start < bytes.len() {
            self.is_after_cr = false;
            self.start += usize::from(bytes[self.start] == b'\n');
            self.scanned = self.start;
        }
        let rest = &bytes[self.scanned..];
        self.scanned +=
            rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
        self.scanned < bytes.len()
    }

    /// The remaining lines, each ended with `\n`.
    ///
    /// # Errors
    ///
    /// As for [`next_line`](Self::next_line).
    pub fn read_to_string(mut self) -> Result<String> {
        self.transcoder.may_wait = true;
        let mut text = String::new();
        while let Some(line) = self.next_line()? {
            text.extend([line, "\n"]);
        }
        Ok(text)
    }

    fn locate(&self, error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::InvalidData => Error::from(error).on_line(self.lines_read + 1),
            _ => error.into(),
        }
    }
}

impl<R> fmt::Debug for LineReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineReader").field("lines_read", &self.lines_read).finish_non_exhaustive()
    }
}
