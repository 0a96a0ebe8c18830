//! Rows of SudachiDict's `synonyms.txt`: `000001,1,0,1,0,0,0,(),曖昧,,`.

use super::{items, quotes};
use crate::error::{Error, Result};

const GROUP_DIGITS: usize = 6;
const GROUP_COLUMN: usize = 0;
const EXPANSION_COLUMN: usize = 2;
const SUBJECT_COLUMN: usize = 7;
const WORD_COLUMN: usize = 8;

/// A word of a group of synonyms.
pub(in crate::user) struct Row {
    pub group: u64,
    pub expansion: Expansion,
    pub word: String,
}

/// How a word takes part in its group.
#[derive(PartialEq)]
pub(in crate::user) enum Expansion {
    Always,
    /// It has other meanings, so the others find it and it finds none of them.
    OnlyFound,
    /// It was withdrawn.
    Never,
}

/// The row on `line`, if it looks like one. Spreadsheets save rows with other separators too.
pub(super) fn parse(line: &str) -> Result<Option<Row>> {
    let split = |separator| quotes::split(line, |_, c| c == separator);
    let Some(cells) = [',', '\t', ';'].into_iter().map(split).find(|cells| is_row(cells)) else {
        return Ok(None);
    };
    let cell = |column: usize| quotes::unquote(cells.get(column).unwrap_or(&""));
    let group = items::frequency(&cell(GROUP_COLUMN)?).ok_or_else(|| {
        Error::Invalid("expected a whole number in Sudachi's first column".into())
    })?;
    let word = unescape(&cell(WORD_COLUMN)?);
    if word.is_empty() {
        return Err(Error::Invalid("expected a word in Sudachi's ninth column".into()));
    }
    Ok(Some(Row { group, expansion: expansion(&cell(EXPANSION_COLUMN)?)?, word }))
}

/// Either sign is enough, so that a damaged row is refused and not read as a list of numbers.
fn is_row(cells: &[&str]) -> bool {
    let cell = |column: usize| cells.get(column).map(|cell| cell.trim_matches('"'));
    let is_flag = |column| matches!(cell(column).map(str::as_bytes), Some([] | [b'0'..=b'9']));
    // A spreadsheet drops the zeros that a group starts with.
    let is_group = |digits: &str| {
        items::frequency(digits).is_some()
            && (digits.len() == GROUP_DIGITS || cells.len() > WORD_COLUMN)
    };
    cell(GROUP_COLUMN).is_some_and(is_group) && (1..=EXPANSION_COLUMN).all(is_flag)
        || cell(SUBJECT_COLUMN).is_some_and(|it| it.starts_with('(') && it.ends_with(')'))
            && (0..SUBJECT_COLUMN).filter_map(cell).any(items::is_numeric)
}

fn expansion(flag: &str) -> Result<Expansion> {
    match flag {
        "" | "0" => Ok(Expansion::Always),
        "1" => Ok(Expansion::OnlyFound),
        "2" => Ok(Expansion::Never),
        _ => Err(Error::Invalid(format!(
            "expected 0, 1 or 2 in Sudachi's third column, but found {flag:?}"
        ))),
    }
}

/// The file writes a comma as `\u002C`, and likewise a quote or a slash.
fn unescape(word: &str) -> String {
    let mut pieces = word.split("\\u");
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escape = piece.split_at_checked(4).and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        match escape {
            Some((c, rest)) => text.extend([c].into_iter().chain(rest.chars())),
            None => text.extend(["\\u", piece]),
        }
    }
    text
}
