//! Chooses the part of a text to show.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::span::{Span, phrase_count};

/// A part of a text and the marks in it, in bytes of the text.
#[derive(Default)]
pub(crate) struct Window {
    pub bytes: Range<usize>,
    /// In order, and apart from each other.
    pub marks: Vec<Range<usize>>,
    pub merit: Merit,
}

/// How much of a query a window shows. A second phrase is worth more than repeats of the first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Merit {
    /// The characters of one match of each phrase.
    distinct_chars: usize,
    spans: usize,
}

impl Window {
    /// The first of the best windows, with its matches in the middle.
    pub fn choose(text: &str, spans: &[Span], max_chars: usize) -> Self {
        let (core, merit) = densest(text, spans, max_chars);
        let bytes = widen(text, core, max_chars);
        let mut marks: Vec<Range<usize>> = Vec::new();
        for span in spans {
            let mark = span.bytes.start.max(bytes.start)..span.bytes.end.min(bytes.end);
            match marks.last_mut() {
                _ if mark.is_empty() => {}
                Some(last) if mark.start <= last.end => last.end = mark.end,
                _ => marks.push(mark),
            }
        }
        Self { bytes, marks, merit }
    }
}

/// The bytes of the best series of spans that fits, or of one span that is too long.
fn densest(text: &str, spans: &[Span], max_chars: usize) -> (Range<usize>, Merit) {
    let starts = char_offsets(text, spans.iter().map(|span| span.bytes.start));
    let ends = char_offsets(text, spans.iter().map(|span| span.bytes.end));
    let mut best = (0..0, Merit::default());
    let mut merit = Merit::default();
    // For each phrase: its spans in the series, and the characters that it added to the merit.
    let mut phrases = vec![(0, 0); phrase_count(spans)];
    let mut first = 0;
    for (last, span) in spans.iter().enumerate() {
        let (count, chars) = &mut phrases[span.phrase];
        if *count == 0 {
            *chars = ends[last] - starts[last];
            merit.distinct_chars += *chars;
        }
        *count += 1;
        while first < last && ends[last] - starts[first] > max_chars {
            let (count, chars) = &mut phrases[spans[first].phrase];
            *count -= 1;
            if *count == 0 {
                merit.distinct_chars -= *chars;
            }
            first += 1;
        }
        merit.spans = last + 1 - first;
        if merit > best.1 {
            best = (spans[first].bytes.start..span.bytes.end, merit);
        }
    }
    best
}

/// Turns rising byte offsets into character offsets.
fn char_offsets(text: &str, offsets: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut previous, mut chars) = (0, 0);
    offsets
        .map(|offset| {
            chars += text[previous..offset].chars().count();
            previous = offset;
            chars
        })
        .collect()
}

/// `core` with as much context as fits, shared between both sides.
fn widen(text: &str, core: Range<usize>, max_chars: usize) -> Range<usize> {
    // Counting is many times faster than walking, and most texts fit.
    if text.len() / char::MAX.len_utf8() <= max_chars && text.chars().count() <= max_chars {
        return 0..text.len();
    }
    let (before, after) = (&text[..core.start], &text[core.end..]);
    let spare = max_chars.saturating_sub(text[core.clone()].chars().count());
    let wanted_before = spare - after.chars().take(spare - spare / 2).count();
    let mut start = core.start - utf8_len(before.chars().rev().take(wanted_before));
    while start < core.start && !is_cluster_boundary(text, start) {
        start += utf8_len(text[start..].chars().take(1));
    }
    let mut end = start + utf8_len(text[start..].chars().take(max_chars));
    while end > core.end && !is_cluster_boundary(text, end) {
        end -= utf8_len(text[..end].chars().rev().take(1));
    }
    start..end
}

pub(crate) fn utf8_len(chars: impl Iterator<Item = char>) -> usize {
    chars.map(char::len_utf8).sum()
}

/// Whether a cut at `offset` leaves each character its accents, voicing marks and emoji parts.
fn is_cluster_boundary(text: &str, offset: usize) -> bool {
    const JOINER: char = '\u{200D}';
    let continues =
        |c| is_combining_mark(c) || matches!(c, JOINER | 'ﾞ' | 'ﾟ' | '\u{1F3FB}'..='\u{1F3FF}');
    let (before, after) = text.split_at(offset);
    before.is_empty()
        || after.is_empty()
        || !(before.ends_with(JOINER) || after.starts_with(continues))
}
