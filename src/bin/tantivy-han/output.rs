//! Standard output, and the formats of its lines.

use std::io::{self, BufWriter, StdoutLock, Write};

use serde::Serialize;

pub type Stdout = BufWriter<StdoutLock<'static>>;

pub fn stdout() -> Stdout {
    BufWriter::with_capacity(64 << 10, io::stdout().lock())
}

/// `text` on one line, and without what a terminal would take for a command.
pub fn printable(text: &str) -> String {
    let replace = |c| match c {
        _ if !is_control(c) => c,
        _ if char::is_whitespace(c) => ' ',
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(replace).collect()
}

/// JSON that escapes every control character, and not only those that it must.
pub fn json_for_terminal(value: &impl Serialize) -> io::Result<String> {
    let mut json = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if is_control(c) { json += &format!("\\u{:04x}", u32::from(c)) } else { json.push(c) }
    }
    Ok(json)
}

/// With those that break a line or reverse its direction.
fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// One line of output, written item by item so that a long one is never held in memory.
pub struct Row<'a> {
    out: &'a mut Stdout,
    format: Format,
    /// What comes between the items of text.
    separator: u8,
    is_empty: bool,
}

impl<'a> Row<'a> {
    pub fn start(out: &'a mut Stdout, format: Format) -> io::Result<Self> {
        if format == Format::Json {
            out.write_all(b"[")?;
        }
        Ok(Self { out, format, separator: b' ', is_empty: true })
    }

    /// For items that often hold spaces.
    pub fn with_tabs(self) -> Self {
        Self { separator: b'\t', ..self }
    }

    /// Writes `text` or `record`, as the format asks.
    pub fn push(&mut self, text: &str, record: &impl Serialize) -> io::Result<()> {
        if !std::mem::take(&mut self.is_empty) {
            self.out.write_all(&[if self.format == Format::Json {
                b','
            } else {
                self.separator
            }])?;
        }
        match self.format {
            Format::Text => self.out.write_all(text.as_bytes()),
            Format::Json => Ok(serde_json::to_writer(&mut self.out, record)?),
        }
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(if self.format == Format::Json { b"]\n" } else { b"\n" })
    }
}
