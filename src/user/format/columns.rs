//! Rows of a table: lindera's and kuromoji's CSV, and word lists from spreadsheets.

use super::{Line, bad_frequency, frequency, is_numeric, jieba, quotes};
use crate::normalize::Class;
use crate::{Error, Result, UserWord, normalize};

/// What a header row calls the column of words.
const WORD_HEADINGS: &[&str] = &[
    "word",
    "surface",
    "term",
    "text",
    "単語",
    "表層形",
    "詞",
    "词",
    "詞語",
    "词语",
    "單詞",
    "单词",
];
/// What it calls the other columns.
#[rustfmt::skip]
const OTHER_HEADINGS: &[&str] = &[
    "count", "freq", "frequency", "id", "part of speech", "part_of_speech", "parts", "pos",
    "reading", "segmentation", "tag", "品詞", "読み", "頻度", "詞性", "词性", "詞頻", "词频",
];

/// The cells of `line` without the empty ones at either end, or `None` if it is no row.
pub(super) fn split(line: &str) -> Option<Vec<&str>> {
    ['\t', ',', ';', '，'].into_iter().filter(|&it| line.contains(it)).find_map(|separator| {
        let mut cells = quotes::split(line, |c| c == separator);
        let second = cells.get(1)?;
        // Sayings hold this comma: 一不做，二不休.
        if separator == '，' && !is_numeric(second) && !jieba::is_tag(second) {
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

pub(super) fn parse(cells: &[&str]) -> Result<Line> {
    let cells = cells.iter().copied().map(quotes::unquote).collect::<Result<Vec<_>>>()?;
    let [text, second, rest @ ..] = &cells[..] else { return Ok(Line::Nothing) };
    if is_out_of_order(text, second, rest) {
        return Err(Error::Invalid(format!("expected the word first, but found {text:?}")));
    }
    if is_heading(second, OTHER_HEADINGS) && text != second {
        return Ok(Line::Nothing);
    }
    let word = UserWord::new(text);
    Ok(Line::Word(match rest {
        // MeCab's layout, which is lindera's detailed one: two context IDs, a cost and features.
        [right, cost, ..] if [second, right, cost].iter().all(|cell| is_numeric(cell)) => word,
        _ if text == second => word.with_parts([second]),
        _ if second.is_empty() || is_numeric(second) => {
            let parts = rest.get(1).map_or("", String::as_str);
            word.with_frequency(count(second)?).with_parts(parts.split_whitespace())
        }
        _ if is_tag(second) => word,
        [_readings, _tag, ..] => word.with_parts(second.split_whitespace()),
        _ if is_same(text, second) => word.with_parts(second.split_whitespace()),
        [_reading] => word,
        [] => {
            return Err(Error::Invalid(format!(
                "{second:?} is not a frequency, a tag, or parts that spell {text:?}: give one \
                 entry a line, in quotes if it holds a comma or semicolon"
            )));
        }
    }))
}

/// Such a row would otherwise make a word of its number, tag or reading.
fn is_out_of_order(first: &str, second: &str, rest: &[String]) -> bool {
    let has_han = |text: &String| text.chars().any(|c| Class::of(c).is_han());
    let is_reading = || first.chars().all(|c| Class::of(c).is_kana()) && !first.is_empty();
    let heads_words = |cell: &str| is_heading(cell, WORD_HEADINGS);
    if is_heading(first, OTHER_HEADINGS) {
        heads_words(second) || rest.iter().any(|cell| heads_words(cell))
    } else if is_numeric(second) {
        is_tag(first) && rest.last().is_some_and(|last| has_han(last) && !is_tag(last))
    } else if is_tag(second) {
        matches!(rest, [last] if is_reading() && has_han(last))
    } else {
        is_numeric(first) && !second.is_empty() && !is_same(first, second)
    }
}

fn is_heading(cell: &str, headings: &[&str]) -> bool {
    headings.iter().any(|heading| cell.eq_ignore_ascii_case(heading))
}

/// A cell needs no telling from a word's end, so capitals and subclasses count too.
fn is_tag(cell: &str) -> bool {
    let is_capitals = !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_uppercase());
    is_capitals
        || !cell.contains(char::is_whitespace) && cell.split('-').next().is_some_and(jieba::is_tag)
}

/// Whether `parts` spell `word`.
fn is_same(word: &str, parts: &str) -> bool {
    let squeeze = |text| normalize(text).replace(char::is_whitespace, "");
    squeeze(word) == squeeze(parts)
}

/// Spreadsheets also write whole numbers as `1,200`, `5.0` and `1E+06`.
fn count(cell: &str) -> Result<u64> {
    let formatted = || {
        let number: f64 = cell.replace(',', "").parse().ok()?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
    };
    if cell.is_empty() {
        return Ok(1);
    }
    frequency(cell).or_else(formatted).ok_or_else(|| bad_frequency(cell))
}
