//! Shows where a query matches a text.

mod join;
mod leaves;
mod marker;
mod plans;
mod postings;
mod spans;

use std::fmt;
use std::sync::Arc;

use tantivy::schema::{Document, Field, Value};

use self::join::join_marks;
use self::leaves::{Leaves, PreparedPlan};
use self::marker::Marked;
use self::plans::Plans;
use self::postings::Values;
use super::field::{FieldAnalyzers, HanField};
use super::query::HanQuery;
use crate::normalize::normalize;
use crate::snippet::{Snippet, Window};

/// Picks the part of a text that best shows why it matched, and marks the matches.
///
/// Unlike tantivy's `SnippetGenerator`, it heeds positions, so 京都 marks no other 京, and counts
/// its limit in characters.
///
/// Make one for a page, from the [rewritten](HanQuery::rewrite) query that was searched: it then
/// marks just what that search matched. Any other query is planned again, from the last commit of
/// the parser's index, and from each text that this plan does not match.
///
/// ```
/// # use tantivy_han::search::{HanField, HanQueryParser, Highlighter};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = HanField::compact(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # tantivy_han::register(&index);
/// let query = HanQueryParser::new(&index, [body])?.parse("台北")?;
/// let highlighter = Highlighter::new(&query, body).with_max_chars(8);
/// let snippet = highlighter.snippet("從北京出發的班機<臺北>今天停飛");
/// assert_eq!(snippet.to_html(), "班機&lt;<b>臺北</b>&gt;今天");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Highlighter {
    plans: Arc<Plans>,
    /// The query in normalised characters.
    typed: String,
    field: Field,
    max_chars: usize,
}

impl Highlighter {
    /// Marks what `query` matches in `field`, in snippets of up to 150 characters.
    pub fn new(query: &HanQuery, field: HanField) -> Self {
        Self {
            plans: Arc::new(Plans::new(query.clone())),
            typed: normalize(&query.planner.request.typed),
            field: field.words(),
            max_chars: Snippet::DEFAULT_MAX_CHARS,
        }
    }

    /// Sets the most characters that a fragment has. With `usize::MAX` it is the whole text.
    #[must_use]
    pub fn with_max_chars(self, max_chars: usize) -> Self {
        Self { max_chars, ..self }
    }

    /// The best fragment of `text`, or its beginning if nothing in it matches.
    pub fn snippet(&self, text: &str) -> Snippet {
        let values = [(0, text)];
        self.snippet_of(self.best(self.field, &values), &values)
    }

    /// The best fragment of any of the values that `document` stores for the field.
    ///
    /// If another stored field shows why the document matched, a few stray characters of the query
    /// are not marked in this one.
    pub fn snippet_from_doc<D: Document>(&self, document: &D) -> Snippet {
        let values = values_of(document, self.field);
        let best = self.best(self.field, &values);
        let shows_match = |&field: &Field| {
            field != self.field && self.best(field, &values_of(document, field)).is_strong
        };
        let is_stray = !best.is_strong
            && !best.window.marks.is_empty()
            && self.plans.query.planner.settings.default_fields.iter().any(shows_match);
        self.snippet_of(if is_stray { Best::default() } else { best }, &values)
    }

    fn best(&self, field: Field, values: &Values) -> Best {
        let planner = &self.plans.query.planner;
        let field = planner.settings.han_fields.iter().find(|it| it.field() == field);
        let mut best = Best::default();
        let Some(field) = field else { return best };
        let may_match = self.try_plan(self.plans.shared(), field, values, &mut best);
        // The text may be in no index, and have spellings of its own.
        if (!may_match || best.window.marks.is_empty())
            && let Some(plan) = self.plans.of_text(field, values)
        {
            self.try_plan(&plan, field, values, &mut best);
        }
        best
    }

    fn snippet_of(&self, mut best: Best, values: &Values) -> Snippet {
        let Some(&(_, text)) = values.get(best.value) else { return Snippet::default() };
        if best.window.marks.is_empty() {
            best.window = Window::choose(text, &[], self.max_chars);
        }
        join_marks(&mut best.window.marks, text, &self.typed);
        Snippet::new(text, best.window).in_value(best.value)
    }

    /// Of equal windows, the first is kept. Gives whether the values may make a hit.
    fn try_plan(
        &self,
        plan: &PreparedPlan,
        field: &FieldAnalyzers,
        values: &Values,
        best: &mut Best,
    ) -> bool {
        let Marked { mut spans, is_weak, may_match } =
            marker::mark(&plan.plan.root, Leaves::new(plan, field, values));
        let mut rest = &mut spans[..];
        for (value, &(offset, text)) in values.iter().enumerate() {
            let count = rest.partition_point(|span| span.bytes.end <= offset + text.len());
            let own;
            (own, rest) = rest.split_at_mut(count);
            if own.is_empty() {
                continue;
            }
            own.iter_mut().for_each(|it| it.bytes = it.bytes.start - offset..it.bytes.end - offset);
            let window = Window::choose(text, own, self.max_chars);
            if window.merit > best.window.merit {
                *best = Best { value, window, is_strong: !is_weak };
            }
        }
        may_match
    }
}

/// The best window so far, and the index of the value that it is in.
#[derive(Default)]
struct Best {
    value: usize,
    window: Window,
    /// Whether the field has more to mark than a few single characters.
    is_strong: bool,
}

fn values_of<D: Document>(document: &D, field: Field) -> Vec<(usize, &str)> {
    let (mut values, mut offset) = (Vec::new(), 0);
    for (_, value) in document.iter_fields_and_values().filter(|it| it.0 == field) {
        if let Some(text) = value.as_str() {
            values.push((offset, text));
            // The gap keeps the matches of two values from touching.
            offset += text.len() + 1;
        }
    }
    values
}

impl fmt::Debug for Highlighter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Highlighter")
            .field("query", &self.plans.query.planner.request.typed)
            .field("field", &self.field)
            .field("max_chars", &self.max_chars)
            .finish_non_exhaustive()
    }
}
