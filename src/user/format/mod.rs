//! The lines of a user dictionary file. Each is read by itself, so layouts can be mixed.

mod columns;
mod jieba;
mod quotes;

use super::UserWord;
use crate::{Error, Result};

/// Far above an entry with its parts, readings and a comment.
const MAX_LINE_BYTES: usize = 8192;

/// What a line says.
#[derive(Debug, PartialEq)]
pub(super) enum Line {
    Nothing,
    Word(UserWord),
    Variants { variants: Vec<String>, standard: String },
}

impl Line {
    pub fn parse(line: &str) -> Result<Self> {
        let line = quotes::trim(line);
        // Excel marks the separator of a CSV file with `sep=`.
        if line.starts_with(['#', '＃']) || line.strip_prefix("sep=").is_some_and(|it| it.len() < 2)
        {
            return Ok(Self::Nothing);
        }
        if line.len() > MAX_LINE_BYTES {
            return Err(Error::Invalid(format!(
                "the line is longer than {MAX_LINE_BYTES} bytes: give one entry a line"
            )));
        }
        let line = without_comment(line);
        if let Some(c) = line.chars().find(|&c| c.is_control() && !c.is_whitespace() && c != '\0') {
            return Err(Error::Invalid(format!("the line holds the control character {c:?}")));
        }
        if let Some(variants) = variants(line)? {
            return Ok(variants);
        }
        match columns::split(line) {
            None if line.is_empty() => Ok(Self::Nothing),
            None => jieba::parse(line).map(Self::Word),
            Some(cells) => match cells[..] {
                [only] => Self::parse(only),
                // A word may hold a comma, as in `1,000 3 m`.
                _ => columns::parse(&cells).or_else(|error| match jieba::parse(line) {
                    Ok(word) if jieba::has_frequency(line) => Ok(Self::Word(word)),
                    _ => Err(error),
                }),
            },
        }
    }
}

/// A comment starts at a `#` after white space, so `C#` is a word.
fn without_comment(line: &str) -> &str {
    let comment = quotes::outside(line)
        .find(|&(at, c)| c == '#' && line[..at].ends_with(char::is_whitespace));
    comment.map_or(line, |(at, _)| line[..at].trim_end())
}

/// The sign needs spaces around it, since ジャン＝ポール and E=mc2 are words.
fn variants(line: &str) -> Result<Option<Line>> {
    let is_sign = |c| matches!(c, '=' | '＝');
    if !line.contains(is_sign) {
        return Ok(None);
    }
    let sides = quotes::split(line, is_sign);
    let is_spaced = line.split_whitespace().any(|item| item.parse().is_ok_and(is_sign));
    match sides[..] {
        [ref variants @ .., standard] if is_spaced && !variants.is_empty() => {
            if sides.contains(&"") {
                return Err(Error::Invalid("expected a spelling on each side of `=`".into()));
            }
            let variants = variants.iter().copied().map(quotes::unquote).collect::<Result<_>>()?;
            Ok(Some(Line::Variants { variants, standard: quotes::unquote(standard)? }))
        }
        [left, right] if !line.is_ascii() && left.chars().count() == right.chars().count() => {
            Err(Error::Invalid(format!(
                "write `{left} = {right}` with spaces for variants, or \"{line}\" in quotes for a \
                 word"
            )))
        }
        _ => Ok(None),
    }
}

/// A whole number in either width. One that is too large counts as the largest.
fn frequency(item: &str) -> Option<u64> {
    let digit = |c: char| match c {
        '０'..='９' => Some(u32::from(c) - u32::from('０')),
        _ => c.to_digit(10),
    };
    let push = |number: u64, c| Some(number.saturating_mul(10).saturating_add(digit(c)?.into()));
    item.chars().try_fold(0, push).filter(|_| !item.is_empty())
}

/// Whether `item` is meant as a number, whole or not.
fn is_numeric(item: &str) -> bool {
    frequency(item).is_some()
        || item.contains(|c: char| c.is_ascii_digit())
            && item.replace(',', "").parse::<f64>().is_ok()
}

fn bad_frequency(item: &str) -> Error {
    Error::Invalid(format!(
        "the frequency {item:?} is not a whole number: correct it, or put the word in quotes if \
         this is part of it"
    ))
}
