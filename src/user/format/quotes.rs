//! Quoting, as in CSV: a quoted text stands for itself, with `""` for a quote inside it.

use crate::error::{Error, Result};

/// Also drops the byte-order marks that joining files leaves, DOS's end-of-file mark, and the
/// padding of fixed-width exports.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\x1A' | '\0'))
}

/// The characters of `line` that are not in quotes, with their offsets.
pub(super) fn outside(line: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut is_quoted, mut previous) = (false, ' ');
    line.char_indices().filter(move |&(_, c)| {
        // The inch mark of `27"螢幕` opens nothing.
        if c == '"' && (is_quoted || !previous.is_alphanumeric()) {
            is_quoted = !is_quoted;
        }
        previous = c;
        !is_quoted
    })
}

/// The trimmed pieces between separators that are not in quotes. `is_separator` takes an offset and
/// its character.
pub(super) fn split(line: &str, is_separator: impl Fn(usize, char) -> bool) -> Vec<&str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, separator) in outside(line).filter(|&(at, c)| is_separator(at, c)) {
        pieces.push(trim(&line[start..at]));
        start = at + separator.len_utf8();
    }
    pieces.push(trim(&line[start..]));
    pieces
}

pub(super) fn unquote(text: &str) -> Result<String> {
    let Some(rest) = text.strip_prefix('"') else { return Ok(text.to_owned()) };
    let inner = rest.strip_suffix('"').ok_or_else(|| {
        Error::Invalid("a quote opens a word or column, and does not close at its end".into())
    })?;
    Ok(inner.trim().replace("\"\"", "\""))
}

/// Whether a quote opens a column after the first, and the line ends inside it.
pub(super) fn is_left_open(line: &str) -> bool {
    let last = || outside(line).last();
    line.contains('"')
        && last()
            .is_some_and(|(at, c)| matches!(c, ',' | ';' | '\t') && line[at + 1..].starts_with('"'))
}
