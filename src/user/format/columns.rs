//! Rows of a table: lindera's and kuromoji's CSV, and word lists from spreadsheets.

use super::items::{
    bad_frequency, frequency, is_numeric, is_reading_of, is_surely_tag, may_be_tag, spells,
};
use super::{commas, header, quotes};
use crate::error::{Error, Result};
use crate::normalize::Class;
use crate::user::word::UserWord;

/// The cells of `line` without the empty ones at its end, or `None` if it is no row.
pub(super) fn split(line: &str) -> Option<Vec<&str>> {
    ['\t', ',', ';', '，'].into_iter().filter(|&it| line.contains(it)).find_map(|separator| {
        let mut cells = quotes::split(line, |at, c| {
            c == separator && !(c == ',' && commas::is_inside_word(line, at))
        });
        let second = cells.get(1)?;
        // Sayings hold this comma: 一不做，二不休.
        if separator == '，' && !is_numeric(second) && !may_be_tag(second) {
            return None;
        }
        let is_empty = |cell: &&str| matches!(*cell, "" | "\"\"");
        // Tabs also serve to line columns up.
        if separator == '\t' {
            cells.retain(|cell| !is_empty(cell));
        }
        while cells.pop_if(|cell| is_empty(cell)).is_some() {}
        Some(cells)
    })
}

/// Whether `cells` can only be a row, whatever signs and spaces they hold.
pub(super) fn is_surely_row(cells: &[&str]) -> bool {
    let cells = Vec::from_iter(cells.iter().map(|cell| cell.trim_matches('"')));
    match cells[..] {
        [word, ref rest @ ..] if is_mecab(word, rest) => true,
        [word, count, _, parts, ..] if is_numeric(count) || count.is_empty() => {
            parts.is_empty() || spells(parts, word)
        }
        [_, count, tag] if is_numeric(count) => is_surely_tag(tag),
        [_, tag, _, ..] if is_surely_tag(tag) => true,
        [word, reading, ..] if is_reading_of(reading, word) => true,
        // `wifi, wi fi` may be synonyms.
        [word, parts, ref rest @ ..] => {
            let is_tagged = rest.last().is_some_and(|last| is_surely_tag(last));
            (is_tagged
                || !word.is_ascii() && parts.contains(char::is_whitespace)
                || word.contains(['#', '=']))
                && spells(parts, word)
        }
        _ => false,
    }
}

/// Whether `cells` are a frequency and a tag, or a tag and more, with no word before them.
pub(super) fn starts_after_word(cells: &[&str]) -> bool {
    match cells {
        [first, second, ..] if is_numeric(first) => is_surely_tag(second),
        [first, second, ..] => is_surely_tag(first) && !is_numeric(second) && !is_tag(second),
        _ => false,
    }
}

pub(super) fn empty_first_column() -> Error {
    Error::Invalid("the first column is empty: put the word there, or remove the column".into())
}

/// The word of a row. A header row has none.
pub(super) fn parse(cells: &[&str]) -> Result<Option<UserWord>> {
    let cells = cells.iter().copied().map(quotes::unquote).collect::<Result<Vec<_>>>()?;
    let cells = Vec::from_iter(cells.iter().map(String::as_str));
    let [text, second, ref rest @ ..] = cells[..] else { return Ok(None) };
    if is_out_of_order(text, second, rest) {
        return Err(Error::Invalid(format!("expected the word first, but found {text:?}")));
    }
    if header::starts_row(text, second) {
        return Ok(None);
    }
    if text.is_empty() {
        return Err(empty_first_column());
    }
    let word = UserWord::new(text);
    Ok(Some(match rest {
        _ if is_mecab(text, &cells[1..]) => word,
        _ if text == second => word.with_parts([second]),
        _ if second.is_empty() || is_numeric(second) => {
            let parts = rest.get(1).filter(|cell| may_be_parts(cell, text)).unwrap_or(&"");
            word.with_frequency(count(second)?).with_parts(parts.split_whitespace())
        }
        _ if is_tag(second) || is_reading_of(second, text) => word,
        _ if spells(second, text) => word.with_parts(second.split_whitespace()),
        [_readings, _tag, ..] => {
            return Err(Error::Invalid(format!("the parts {second:?} do not spell {text:?}")));
        }
        [_reading] => word,
        [] => {
            return Err(Error::Invalid(format!(
                "{second:?} is not a frequency, a tag, or parts that spell {text:?}: give one \
                 entry a line, in quotes if it holds a comma or semicolon, or part synonyms \
                 with commas"
            )));
        }
    }))
}

/// A cell that has no piece of the word is a remark. Another may be parts with a mistake.
fn may_be_parts(cell: &str, word: &str) -> bool {
    let mut pieces = cell.split_whitespace();
    spells(cell, word) || pieces.clone().count() > 1 && pieces.any(|piece| word.contains(piece))
}

/// MeCab's layout, which is lindera's detailed one, has two context IDs, a cost and features after
/// the word. MeCab fills in those that are left blank.
fn is_mecab(word: &str, after_word: &[&str]) -> bool {
    let [left, right, cost, features @ ..] = after_word else { return false };
    let is_blank = |cell: &str| matches!(cell, "" | "*");
    let is_id = |cell: &str| is_blank(cell) || is_numeric(cell);
    if is_numeric(cost) {
        // In `word,frequency,tag,parts`, the parts of a number are a number too.
        is_id(left) && is_id(right) && (!right.is_empty() || !spells(cost, word))
    } else {
        let has_features = features.first().is_some_and(|tag| is_surely_tag(tag));
        is_blank(cost) && has_features && is_id(left) && is_id(right) && !right.is_empty()
    }
}

/// Such a row would otherwise make a word of its number, tag or reading.
fn is_out_of_order(first: &str, second: &str, rest: &[&str]) -> bool {
    let has_han = |text: &str| text.chars().any(|c| Class::of(c).is_han());
    let is_reading = || first.chars().all(|c| Class::of(c).is_kana()) && !first.is_empty();
    if header::is_word_misplaced(first, &[second]) || header::is_word_misplaced(first, rest) {
        true
    } else if is_numeric(second) {
        is_tag(first) && rest.last().is_some_and(|last| has_han(last) && !is_tag(last))
    } else if is_tag(second) {
        matches!(rest, [last] if is_reading() && has_han(last))
    } else {
        is_numeric(first) && !matches!(second, "" | "*") && !spells(second, first)
    }
}

/// A cell needs no telling from a word's end, so capitals and subclasses count too.
fn is_tag(cell: &str) -> bool {
    let is_capitals = !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_uppercase());
    is_capitals
        || !cell.contains(char::is_whitespace) && cell.split('-').next().is_some_and(may_be_tag)
}

/// Spreadsheets also write whole numbers as `1,200`, `5.0` and `1E+06`.
pub(super) fn count(cell: &str) -> Result<u64> {
    let formatted = || {
        let number: f64 = cell.replace(',', "").parse().ok()?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
    };
    if cell.is_empty() {
        return Ok(1);
    }
    frequency(cell).or_else(formatted).ok_or_else(|| bad_frequency(cell))
}
