//! A fragment of a text, with its matches marked.

#![cfg_attr(not(feature = "tantivy"), allow(unused, reason = "`search` uses the rest"))]

mod span;
mod window;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

pub(crate) use self::span::{Span, outermost, phrase_count};
pub(crate) use self::window::{Window, utf8_len};
use crate::normalize::{Class, normalize};

/// A fragment of a text in its own spelling, from a `Highlighter` or from its matches.
///
/// ```
/// # use tantivy_han::search::{HanField, HanQueryParser, Highlighter};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = HanField::compact(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # tantivy_han::register(&index);
/// let query = HanQueryParser::new(&index, [body])?.parse("台北")?;
/// let snippet = Highlighter::new(&query, body).snippet("在臺北見面");
/// assert_eq!(snippet.fragment(), "在臺北見面");
/// assert_eq!(snippet.highlighted(), [3..9]);
///
/// let bold = |(text, is_marked)| match is_marked {
///     true => format!("\x1b[1m{text}\x1b[0m"),
///     false => format!("{text}"),
/// };
/// assert_eq!(snippet.parts().map(bold).collect::<String>(), "在\x1b[1m臺北\x1b[0m見面");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snippet {
    fragment: String,
    value_index: usize,
    offset: usize,
    highlighted: Vec<Range<usize>>,
}

impl Snippet {
    /// The most characters in a fragment, unless another limit is given.
    pub const DEFAULT_MAX_CHARS: usize = 150;

    /// The best fragment of `text`, for an engine that has found the `matches` itself.
    ///
    /// Each match is its bytes in the text, after the index of the query's phrase that it matches.
    /// A range that does not lie on characters of the text is ignored. So is a single character
    /// that is also part of a longer match: if the text has 京都, no other 京 is marked.
    ///
    /// ```
    /// let matches = [(0, 9..15), (1, 3..6), (1, 9..12), (2, 15..18)];
    /// let snippet = tantivy_han::Snippet::from_matches("東京と京都府<", matches, 150);
    /// assert_eq!(snippet.to_html(), "東京と<b>京都府</b>&lt;");
    /// ```
    pub fn from_matches(
        text: &str,
        matches: impl IntoIterator<Item = (usize, Range<usize>)>,
        max_chars: usize,
    ) -> Self {
        let mut phrases = HashMap::new();
        let spans = matches.into_iter().filter_map(|(phrase, bytes)| {
            text.get(bytes.clone()).filter(|it| !it.is_empty())?;
            let count = phrases.len();
            Some(Span { bytes, phrase: *phrases.entry(phrase).or_insert(count) })
        });
        let spans = without_strays(text, &outermost(spans.collect()));
        Self::new(text, Window::choose(text, &spans, max_chars))
    }

    pub(crate) fn new(text: &str, window: Window) -> Self {
        let offset = window.bytes.start;
        let highlighted =
            window.marks.iter().map(|it| it.start - offset..it.end - offset).collect();
        Self { fragment: text[window.bytes].into(), value_index: 0, offset, highlighted }
    }

    pub(crate) fn in_value(self, value_index: usize) -> Self {
        Self { value_index, ..self }
    }

    /// Which of a field's values the fragment is from, counting from 0.
    pub fn value_index(&self) -> usize {
        self.value_index
    }

    /// The fragment, as it is written in the text.
    pub fn fragment(&self) -> &str {
        &self.fragment
    }

    /// Where the fragment is in the text, in bytes.
    pub fn fragment_range(&self) -> Range<usize> {
        self.offset..self.offset + self.fragment.len()
    }

    /// The matches, in bytes of the fragment. They are in order, and do not touch.
    pub fn highlighted(&self) -> &[Range<usize>] {
        &self.highlighted
    }

    /// The fragment in pieces, each with whether it is a match.
    pub fn parts(&self) -> impl Iterator<Item = (&str, bool)> {
        let edges = self.highlighted.iter().flat_map(|mark| [mark.start, mark.end]);
        let mut start = 0;
        (edges.chain([self.fragment.len()]).enumerate())
            .map(move |(n, end)| {
                (&self.fragment[std::mem::replace(&mut start, end)..end], n % 2 == 1)
            })
            .filter(|(part, _)| !part.is_empty())
    }

    /// The fragment as HTML: escaped, with each match between `<b>` and `</b>`.
    pub fn to_html(&self) -> String {
        let mut html = String::with_capacity(self.fragment.len());
        for (part, is_marked) in self.parts() {
            let (open, close) = if is_marked { ("<b>", "</b>") } else { ("", "") };
            html.push_str(open);
            for c in part.chars() {
                match c {
                    '&' => html.push_str("&amp;"),
                    '<' => html.push_str("&lt;"),
                    '>' => html.push_str("&gt;"),
                    '"' => html.push_str("&quot;"),
                    '\'' => html.push_str("&#x27;"),
                    _ => html.push(c),
                }
            }
            html.push_str(close);
        }
        html
    }
}

/// Leaves out each lone character that is also in a longer series of touching matches.
fn without_strays(text: &str, spans: &[Span]) -> Vec<Span> {
    let all_series = || spans.chunk_by(|a, b| b.bytes.start <= a.bytes.end);
    let terms = |series: &[Span]| {
        normalize(&text[series[0].bytes.start..series[series.len() - 1].bytes.end])
    };
    let is_lone = |terms: &str| terms.chars().nth(1).is_none();
    let mut shown = HashSet::new();
    for terms in all_series().map(terms).filter(|terms| !is_lone(terms)) {
        // A letter is no part of a longer run of them.
        shown.extend(terms.chars().filter(|&c| !Class::of(c).is_run()));
    }
    let is_stray = |terms: String| is_lone(&terms) && terms.chars().all(|c| shown.contains(&c));
    all_series().filter(|series| !is_stray(terms(series))).flatten().cloned().collect()
}
