//! Stretches of a text that match.

use std::cmp::Reverse;
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Span {
    pub bytes: Range<usize>,
    /// A small number that all the matches of one key or pattern share.
    pub phrase: usize,
}

/// The `spans` in order of start. They may overlap, but none is inside another.
pub(crate) fn outermost(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_by_key(|span| (span.bytes.start, Reverse(span.bytes.end)));
    spans.dedup_by(|span, kept| span.bytes.end <= kept.bytes.end);
    spans
}

/// One more than the highest phrase.
pub(crate) fn phrase_count(spans: &[Span]) -> usize {
    spans.iter().map(|span| span.phrase + 1).max().unwrap_or(0)
}
