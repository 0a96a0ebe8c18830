//! Finds a query's patterns in a text.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use crate::search::analysis::{Analyzer, Text};
use crate::search::phrase::{Pattern, Phrase, Shift};
use crate::search::query::Sought;

/// A stretch of the text that matches.
pub(super) struct Span {
    pub bytes: Range<usize>,
    /// The same for all the matches of one phrase.
    pub phrase: usize,
}

/// The matches in `source`, in order of start. They may overlap, but none is inside another.
pub(super) fn find(sought: &[Sought], text: &Text, source: &str) -> Vec<Span> {
    let patterns = sought.iter().flat_map(|Sought(ways)| ways).flatten();
    let phrases = patterns.flat_map(|pattern| &pattern.phrases);
    let postings = [&text.words, &text.grams].map(|it| Postings::new(it, phrases.clone(), source));

    let mut found: Vec<Vec<Range<usize>>> = Vec::new();
    // A query may repeat itself, and the spans must not grow with that.
    let mut occurs = HashMap::new();
    for Sought(ways) in sought {
        for way in ways {
            let mut is_found = false;
            for pattern in way {
                is_found |= *occurs.entry(key(pattern)).or_insert_with(|| {
                    let before = found.len();
                    found.extend(postings.iter().flat_map(|it| it.find(pattern)));
                    found.len() > before
                });
            }
            if is_found {
                break;
            }
        }
    }

    let mut spans: Vec<_> = (found.into_iter().enumerate())
        .flat_map(|(phrase, ranges)| ranges.into_iter().map(move |bytes| Span { bytes, phrase }))
        .collect();
    spans.sort_by_key(|span| (span.bytes.start, Reverse(span.bytes.end)));
    spans.dedup_by(|span, kept| span.bytes.end <= kept.bytes.end);
    spans
}

/// `pattern` as if the query began with it.
fn key(pattern: &Pattern) -> Pattern {
    let mut pattern = pattern.clone();
    let mut first = None;
    for (position, _) in pattern.phrases.iter_mut().flat_map(|phrase| &mut phrase.terms) {
        *position = position.wrapping_sub(*first.get_or_insert(*position));
    }
    pattern
}

/// Where the query's terms are in the text, as one field's tokenizer sees it.
struct Postings<'q> {
    field: Field,
    terms: HashMap<&'q str, Occurrences>,
    prefixes: HashMap<&'q str, Occurrences>,
}

#[derive(Default)]
struct Occurrences {
    positions: Vec<u32>,
    bytes: Vec<Range<usize>>,
}

impl Occurrences {
    fn push(&mut self, token: &Token) {
        self.positions.push(token.position as u32);
        self.bytes.push(token.offset_from..token.offset_to);
    }
}

impl<'q> Postings<'q> {
    fn new(analyzer: &Analyzer, phrases: impl Iterator<Item = &'q Phrase>, source: &str) -> Self {
        let mut terms = HashMap::<&str, Occurrences>::new();
        let mut prefixes = HashMap::<&str, Occurrences>::new();
        for phrase in phrases.filter(|phrase| phrase.field == analyzer.field) {
            for (n, (_, term)) in phrase.terms.iter().enumerate() {
                let table = if phrase.is_prefix(n) { &mut prefixes } else { &mut terms };
                table.entry(term).or_default();
            }
        }
        if terms.len() + prefixes.len() > 0 {
            analyzer.for_each_token(source, |token| {
                if let Some(occurrences) = terms.get_mut(token.text.as_str()) {
                    occurrences.push(token);
                }
                for (prefix, occurrences) in &mut prefixes {
                    if token.text.starts_with(prefix) {
                        occurrences.push(token);
                    }
                }
            });
        }
        Self { field: analyzer.field, terms, prefixes }
    }

    /// The bytes that each phrase of `pattern` matches. Nothing unless all of them match.
    fn find(&self, pattern: &Pattern) -> Vec<Vec<Range<usize>>> {
        if pattern.phrases.iter().any(|phrase| phrase.field != self.field) {
            return Vec::new();
        }
        let shifts: Vec<_> = (pattern.phrases.iter())
            .map(|phrase| phrase.shifts(|n| &self.occurrences(phrase, n).positions))
            .collect();
        let matches: Vec<_> = pattern.matches(&shifts).collect();
        if matches.is_empty() {
            return Vec::new();
        }
        let is_in_match =
            |shift| pattern.is_within_slop(&matches, shift - Shift::from(pattern.slop));
        let ranges = |(phrase, shifts): (&Phrase, Vec<Shift>)| {
            let last = phrase.terms.len() - 1;
            (shifts.into_iter().filter(|&shift| is_in_match(shift)))
                .map(|shift| {
                    self.bytes(phrase, 0, shift).start..self.bytes(phrase, last, shift).end
                })
                .collect()
        };
        pattern.phrases.iter().zip(shifts).map(ranges).collect()
    }

    fn occurrences(&self, phrase: &Phrase, n: usize) -> &Occurrences {
        let table = if phrase.is_prefix(n) { &self.prefixes } else { &self.terms };
        &table[phrase.terms[n].1.as_str()]
    }

    /// The bytes of the `n`th term, where `phrase` matches at `shift`.
    fn bytes(&self, phrase: &Phrase, n: usize, shift: Shift) -> &Range<usize> {
        let Occurrences { positions, bytes } = self.occurrences(phrase, n);
        let position = phrase.terms[n].0 as Shift + shift;
        &bytes[positions.partition_point(|&at| Shift::from(at) < position)]
    }
}
