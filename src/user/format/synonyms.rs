//! A text that is given as synonyms, so that no line of it can be a word.

use std::collections::BTreeMap;

use super::solr::{self, Rule};
use super::sudachi::{self, Expansion};
use super::{check_characters, content, numbered, quotes};
use crate::error::{Error, Result};

/// The rules of Solr's lines and Sudachi's rows. `check` refuses a word that cannot be sought.
pub(in crate::user) fn rules(
    text: &str,
    mut check: impl FnMut(&str) -> Result<()>,
) -> Result<Vec<Rule>> {
    let mut rules = Vec::new();
    let mut groups = BTreeMap::<u64, Rule>::new();
    let mut first_lone_word = None;
    for (number, line) in numbered(text) {
        match Line::parse(line).map_err(|error| error.on_line(number))? {
            Line::Nothing => {}
            Line::LoneWord => first_lone_word = first_lone_word.or(Some(number)),
            Line::Solr(rule) => {
                rule.words().try_for_each(&mut check).map_err(|error| error.on_line(number))?;
                rules.push(rule);
            }
            // The published file has a few signs, such as `€`, and one very long name.
            Line::Sudachi(row)
                if row.expansion == Expansion::Never || check(&row.word).is_err() => {}
            Line::Sudachi(row) => {
                let rule = groups.entry(row.group).or_default();
                if row.expansion == Expansion::Always {
                    rule.typed.push(row.word.clone());
                }
                rule.found.push(row.word);
            }
        }
    }
    rules.extend(groups.into_values());
    // Solr allows a lone word. A text of nothing else is a list of words, or has other separators.
    match first_lone_word {
        Some(number) if rules.is_empty() => {
            let reason = "expected synonyms with commas between them, but found one word";
            Err(Error::Invalid(reason.into()).on_line(number))
        }
        _ => Ok(rules),
    }
}

enum Line {
    Nothing,
    LoneWord,
    Solr(Rule),
    Sudachi(sudachi::Row),
}

impl Line {
    fn parse(line: &str) -> Result<Self> {
        let line = without_comment(content(line)?);
        check_characters(line)?;
        if let Some(row) = sudachi::parse(line)? {
            return Ok(Self::Sudachi(row));
        }
        if let Some(rule) = solr::mapping(line)? {
            return Ok(Self::Solr(rule));
        }
        let mut words = solr::words(line, solr::SEPARATORS)?;
        // A spreadsheet puts quotes around a line that is all in one cell.
        if let [cell] = &words[..]
            && line.starts_with('"')
        {
            return Self::parse(cell);
        }
        // These are part of a word in a list with commas: `Steins;Gate, シュタゲ`.
        if words.len() == 1 {
            words = solr::words(line, &[solr::SEPARATORS, &[';', '；', '=', '＝']].concat())?;
        }
        Ok(match words.len() {
            0 => Self::Nothing,
            1 => Self::LoneWord,
            _ => Self::Solr(Rule::mutual(words)),
        })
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
