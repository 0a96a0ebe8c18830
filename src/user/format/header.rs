//! The first line of a text, where it says what the others hold.

use super::items::is_numeric;
use super::{columns, commas, ime, quotes};
use crate::error::Result;
use crate::user::word::UserWord;

/// What a header row calls the column of words.
#[rustfmt::skip]
const WORD: &[&str] = &[
    "word", "char", "surface", "term", "text", "単語", "語句", "表層形", "詞", "词", "詞語", "词语", "單詞",
    "单词",
];
/// What it calls the other columns. Each makes a header of a row that has it second.
#[rustfmt::skip]
const OTHERS: &[&str] = &[
    "count", "freq", "frequency", "id", "part of speech", "part_of_speech", "parts", "pos",
    "reading", "segmentation", "tag", "品詞", "読み", "頻度", "詞性", "词性", "詞頻", "词频",
];
/// Columns of free text, which make a row look like a list of synonyms. These names are words too.
#[rustfmt::skip]
const TEXT: &[&str] = &[
    "reading", "pronunciation", "pinyin", "jyutping", "zhuyin", "romaji", "kana", "読み", "よみ",
    "ふりがな", "拼音", "粵拼", "粤拼", "注音", "讀音", "读音", "comment", "comments", "note", "notes",
    "remark", "remarks", "備考", "備註", "备注",
];
const PARTS: &[&str] = &["parts", "segmentation", "分割", "分詞", "分词", "切分"];
const FREQUENCY: &[&str] = &["count", "freq", "frequency", "頻度", "詞頻", "词频"];
/// The place of the parts in `word,frequency,tag,parts`.
const PARTS_COLUMN: usize = 3;

/// A header that changes how the rows under it are read.
#[derive(Clone, Copy)]
pub(super) struct Header {
    separator: char,
    word: usize,
    frequency: Option<usize>,
    /// Whether it is an input method's, whose lines start with `!`.
    is_ime: bool,
}

impl Header {
    /// `None` if `line` is no header, or the rows would be read rightly without it.
    pub fn read(line: &str) -> Option<Self> {
        if ime::is_signature(line) {
            return Some(Self { separator: '\t', word: 1, frequency: None, is_ime: true });
        }
        let separator = ['\t', ',', ';'].into_iter().find(|&it| line.contains(it))?;
        let cells = quotes::split(line, |_, c| c == separator);
        let cells = Vec::from_iter(cells.iter().map(|cell| quotes::trim(cell.trim_matches('"'))));
        let find = |headings| cells.iter().position(|cell| is_among(cell, headings));
        let word = match cells[..] {
            [first, second, ..] if starts_row(first, second) && find(WORD).is_none() => 0,
            _ => find(WORD).filter(|_| find(OTHERS).or(find(TEXT)).is_some())?,
        };
        let has_remarks = cells.get(PARTS_COLUMN).is_some_and(|cell| is_among(cell, TEXT));
        // With spaces, `count, number, term` is a list of synonyms.
        let is_needed = match word {
            0 => {
                find(PARTS).is_none()
                    && (has_remarks && find(FREQUENCY).is_some() || is_among(cells.get(1)?, TEXT))
            }
            _ => !line.contains(", "),
        };
        is_needed.then(|| Self { separator, word, frequency: find(FREQUENCY), is_ime: false })
    }

    /// Whether `line` is more of the header.
    pub fn goes_on(self, line: &str) -> bool {
        self.is_ime && line.starts_with('!')
    }

    /// The word of `line`, if it is a row of this table.
    pub fn word_of(self, line: &str) -> Option<Result<UserWord>> {
        let is_separator = |at, c| {
            c == self.separator && !(c == ',' && self.word == 0 && commas::is_inside_word(line, at))
        };
        let cells = quotes::split(line, is_separator);
        let word = cells.get(self.word).filter(|word| cells.len() > 1 && !word.is_empty())?;
        let count = self.frequency.and_then(|column| cells.get(column)).unwrap_or(&"");
        // Variants and synonyms may stand among the rows.
        if self.word == 0
            && (word.contains(" = ")
                || line.contains("=>")
                || self.frequency.is_some() && line.contains(", "))
            && !is_numeric(count)
        {
            return None;
        }
        let read = || {
            Ok(UserWord::new(quotes::unquote(word)?)
                .with_frequency(columns::count(&quotes::unquote(count)?)?))
        };
        Some(read())
    }
}

/// Whether `first` and `second` start a header row, wherever it is in a text.
pub(super) fn starts_row(first: &str, second: &str) -> bool {
    first != second && (is_among(second, OTHERS) || is_among(first, WORD) && is_among(second, TEXT))
}

pub(super) fn is_word_misplaced(first: &str, rest: &[&str]) -> bool {
    is_among(first, OTHERS) && rest.iter().any(|cell| is_among(cell, WORD))
}

/// Whether a row that starts so is a header, and no list of synonyms.
pub(super) fn are_headings(first: &str, second: &str) -> bool {
    let is_heading = |cell| is_among(cell, WORD) || is_among(cell, OTHERS);
    is_heading(first) && (is_heading(second) || starts_row(first, second))
}

fn is_among(cell: &str, headings: &[&str]) -> bool {
    headings.iter().any(|heading| cell.eq_ignore_ascii_case(heading))
}
