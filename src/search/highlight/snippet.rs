//! A fragment of a text, with its matches marked.

use std::ops::Range;

use super::window::Window;

/// A fragment of a text in its own spelling, from a [`Highlighter`](crate::search::Highlighter).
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
    offset: usize,
    highlighted: Vec<Range<usize>>,
}

impl Snippet {
    pub(super) fn new(text: &str, window: Window) -> Self {
        let offset = window.bytes.start;
        let highlighted =
            window.marks.iter().map(|it| it.start - offset..it.end - offset).collect();
        Self { fragment: text[window.bytes].into(), offset, highlighted }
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
