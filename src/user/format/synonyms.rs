//! A text that is given as synonyms, so that no line of it can be a word.

use super::solr::{self, Rule, Separators};
use super::{check_characters, cilin, content, numbered, quotes, sudachi};
use crate::error::Result;

/// These are part of a word in a list with commas: `Steins;Gate, シュタゲ`.
const SIGNS: Separators = Separators::Any(&[',', ';', '；', '=', '＝']);

pub(in crate::user) enum Line {
    Nothing,
    /// Solr allows one, though it says nothing.
    LoneWord,
    Rule(Rule),
    Sudachi(sudachi::Row),
}

/// The lines of `text` with their numbers.
pub(in crate::user) fn lines(text: &str) -> impl Iterator<Item = (usize, Result<Line>)> {
    numbered(text).map(|(number, line)| (number, Line::parse(line)))
}

impl Line {
    fn parse(line: &str) -> Result<Self> {
        let line = without_comment(content(line)?);
        check_characters(line)?;
        if let Some(row) = sudachi::parse(line)? {
            return Ok(Self::Sudachi(row));
        }
        if let Some(rule) =
            cilin::parse(line).map_or_else(|| solr::mapping(line), |it| Ok(Some(it)))?
        {
            return Ok(Self::Rule(rule));
        }
        // Only a line that says nothing to Lucene is parted in another way.
        let readings = [Separators::Commas, solr::ANY_COMMA, SIGNS].into_iter();
        let mut lists = readings.filter_map(|separators| solr::words(line, separators).ok());
        if let Some(words) = lists.find(|words| words.len() > 1) {
            return Ok(Self::Rule(Rule::mutual(words)));
        }
        match &solr::words(line, solr::ANY_COMMA)?[..] {
            [] => Ok(Self::Nothing),
            // A spreadsheet puts quotes around a line that is all in one cell.
            [cell] if line.starts_with('"') => Self::parse(cell),
            _ => Ok(Self::LoneWord),
        }
    }
}

/// A comment starts at a `#` that stands alone, so `C#` and `#9` are words.
fn without_comment(line: &str) -> &str {
    let starts_comment = |&(at, c): &(usize, char)| {
        c == '#'
            && line[..at].ends_with(char::is_whitespace)
            && line[at + 1..].chars().next().is_none_or(char::is_whitespace)
    };
    quotes::outside(line).find(starts_comment).map_or(line, |(at, _)| line[..at].trim_end())
}
