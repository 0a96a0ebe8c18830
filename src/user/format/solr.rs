//! Solr's synonym lines, which Elasticsearch reads too: `a, b` and `a, b => c, d`.

use super::{commas, header, items, jieba, quotes};
use crate::error::{Error, Result};
use crate::normalize::Class;

/// What parts the synonyms on a line.
#[derive(Clone, Copy)]
pub(super) enum Separators {
    /// Lucene's rule: every ASCII comma that is not escaped, and nothing else.
    Commas,
    /// The same, but for those of numbers and chemical names, where the line may be one word.
    CommasBetweenWords,
    /// For a line that Lucene would take for one word.
    Any(&'static [char]),
}

/// ASCII commas, those of CJK keyboards, and tabs.
pub(super) const ANY_COMMA: Separators = Separators::Any(&[',', '，', '、', '\t']);

/// A query for any of `typed` also finds each of `found`.
#[derive(Debug, Default, PartialEq)]
pub(in crate::user) struct Rule {
    pub typed: Vec<String>,
    pub found: Vec<String>,
}

impl Rule {
    /// Each of `words` finds the others.
    pub fn mutual(words: Vec<String>) -> Self {
        Self { typed: words.clone(), found: words }
    }
}

/// The rule of a line with an arrow.
pub(super) fn mapping(line: &str) -> Result<Option<Rule>> {
    const HEADS: [char; 2] = ['>', '＞'];
    if !line.contains(HEADS) {
        return Ok(None);
    }
    let is_arrow = |at: usize, c: char| {
        matches!(c, '=' | '＝')
            && line[at + c.len_utf8()..].starts_with(HEADS)
            && !commas::is_escaped(line, at)
    };
    let (typed, found) = match quotes::split(line, is_arrow)[..] {
        [_] => return Ok(None),
        [typed, found] => (typed, found.trim_start_matches(HEADS)),
        _ => return Err(Error::Invalid("expected one `=>` on a line, but found more".into())),
    };
    let separators = if line.contains("=>") { Separators::Commas } else { ANY_COMMA };
    let (typed, found) = (words(typed, separators)?, words(found, separators)?);
    if typed.is_empty() || found.is_empty() {
        return Err(Error::Invalid("expected a word on each side of `=>`".into()));
    }
    Ok(Some(Rule { typed, found }))
}

/// The rule of a line of words between commas, unless something marks it as a row.
pub(super) fn list(line: &str) -> Option<Rule> {
    let words = words(line, Separators::CommasBetweenWords).ok()?;
    let [first, second, rest @ ..] = &words[..] else { return None };
    let is_spaced = is_spaced(line);
    // A number is no row's index if the next word has it too, as in `110,110番`.
    let index = Some(first).filter(|first| !second.starts_with(*first));
    let has_number = index.into_iter().chain(rest).any(|word| items::is_numeric(word));
    let is_parts = !second.is_ascii()
        && second.contains(char::is_whitespace)
        && (!is_spaced || items::spells(second, first));
    let is_row = line.starts_with(',')
        || first == second
        || is_parts
        || items::is_numeric(second)
        || words[1..].iter().any(|word| items::is_surely_tag(word))
        || words.iter().any(|word| word.contains('\t'))
        || header::are_headings(first, second)
        || !is_spaced && (has_number || jieba::has_frequency(line) && jieba::has_tag(line));
    (!is_row).then(|| Rule::mutual(words))
}

/// Whether a `list` that can be read as a row too has the marks of a list: the spaces that
/// people type, or an ideograph where a row has a tag or a reading.
pub(super) fn is_likely(line: &str, list: &Rule) -> bool {
    let has = |word: &str, is: fn(Class) -> bool| word.chars().any(|c| is(Class::of(c)));
    match &list.found[..] {
        [.., last] if has(last, Class::is_han) => true,
        [_, _, reading] if has(reading, Class::is_kana) => false,
        _ => is_spaced(line),
    }
}

fn is_spaced(line: &str) -> bool {
    quotes::outside(line).any(|(at, c)| c == ',' && line[at + 1..].starts_with(char::is_whitespace))
}

pub(super) fn words(text: &str, separators: Separators) -> Result<Vec<String>> {
    let is_separator = |at, c| match separators {
        Separators::Commas => c == ',' && !commas::is_escaped(text, at),
        Separators::CommasBetweenWords => c == ',' && !commas::is_inside_word(text, at),
        Separators::Any(all) => all.contains(&c) && !commas::is_escaped(text, at),
    };
    (quotes::split(text, is_separator).into_iter())
        .map(|it| if it.starts_with('"') { quotes::unquote(it) } else { Ok(unescape(it)) })
        .filter(|word| !word.as_ref().is_ok_and(String::is_empty))
        .collect()
}

fn unescape(word: &str) -> String {
    let mut chars = word.chars();
    std::iter::from_fn(|| {
        chars.next().map(|c| if c == '\\' { chars.next().unwrap_or(c) } else { c })
    })
    .collect()
}
