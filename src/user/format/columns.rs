//! Rows of a table: lindera's and kuromoji's CSV, and word lists from spreadsheets.

use super::{Line, bad_frequency, frequency, is_numeric, jieba, quotes};
use crate::{Error, Result, UserWord, normalize};

/// What a header row calls its second column.
const HEADINGS: [&str; 15] = [
    "count",
    "freq",
    "frequency",
    "part of speech",
    "part_of_speech",
    "parts",
    "pos",
    "segmentation",
    "tag",
    "品詞",
    "頻度",
    "詞性",
    "词性",
    "詞頻",
    "词频",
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
    if HEADINGS.iter().any(|heading| second.eq_ignore_ascii_case(heading)) {
        return Ok(Line::Nothing);
    }
    let word = UserWord::new(text);
    Ok(Line::Word(match rest {
        // MeCab's layout, which is lindera's detailed one: two context IDs, a cost and features.
        [right, cost, ..] if [second, right, cost].iter().all(|cell| is_numeric(cell)) => word,
        [_, _, _, ..] => {
            return Err(Error::Invalid(format!(
                "expected up to four columns, or MeCab's layout, but found {}",
                cells.len()
            )));
        }
        _ if squeeze(second) == squeeze(text) => word.with_parts(second.split_whitespace()),
        _ if second.is_empty() || is_numeric(second) => {
            let count = if second.is_empty() { Some(1) } else { frequency(second) };
            let parts = rest.iter().skip(1).flat_map(|parts| parts.split_whitespace());
            word.with_frequency(count.ok_or_else(|| bad_frequency(second))?).with_parts(parts)
        }
        [_readings, _tag] => word.with_parts(second.split_whitespace()),
        [_reading] => word,
        [] if jieba::is_tag(second) || second.bytes().all(|byte| byte.is_ascii_uppercase()) => word,
        [] => {
            return Err(Error::Invalid(format!(
                "{second:?} is not a frequency, a tag, or parts that spell {text:?}: give one \
                 entry a line, in quotes if it holds a comma or semicolon"
            )));
        }
    }))
}

fn squeeze(text: &str) -> String {
    normalize(text).replace(char::is_whitespace, "")
}
