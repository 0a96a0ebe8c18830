//! Shows where a query matches a text.

mod postings;
mod snippet;
mod spans;
mod window;

use std::cmp::Reverse;
use std::sync::Arc;

use tantivy::schema::{Document, Field, Value};

pub use self::snippet::Snippet;
use self::window::Window;
use super::compile::Sought;
use super::expand::{EmptyVocabulary, TextVocabulary};
use super::field::HanField;
use super::query::HanQuery;

/// Picks the part of a text that best shows why it matched, and marks the matches.
///
/// Unlike tantivy's `SnippetGenerator`, it heeds positions, so 京都 marks no other 京, and counts
/// its limit in characters.
///
/// ```
/// # use tantivy_han::search::{HanField, HanQueryParser, Highlighter};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = HanField::declare(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # tantivy_han::register(&index);
/// let query = HanQueryParser::new(&index, [body])?.parse("台北")?;
/// let highlighter = Highlighter::new(&query, body).with_max_chars(8);
/// let snippet = highlighter.snippet("從北京出發的班機<臺北>今天停飛");
/// assert_eq!(snippet.to_html(), "班機&lt;<b>臺北</b>&gt;今天");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Highlighter {
    query: HanQuery,
    /// `None` if it depends on the terms of each text.
    sought: Option<Arc<Sought>>,
    field: Field,
    max_chars: usize,
}

impl Highlighter {
    /// Marks what `query` seeks in `field`, in snippets of up to 150 characters.
    pub fn new(query: &HanQuery, field: HanField) -> Self {
        let vocabulary = EmptyVocabulary::default();
        let sought = query.request.sought(&query.settings, &vocabulary);
        let sought = (!vocabulary.was_asked()).then(|| Arc::new(sought));
        Self { query: query.clone(), sought, field: field.words(), max_chars: 150 }
    }

    /// Sets the most characters that a fragment has. With `usize::MAX` it is the whole text.
    #[must_use]
    pub fn with_max_chars(self, max_chars: usize) -> Self {
        Self { max_chars, ..self }
    }

    /// The best fragment of `text`, or its beginning if nothing in it matches.
    pub fn snippet(&self, text: &str) -> Snippet {
        Snippet::new(text, self.window(text))
    }

    /// The best fragment of any of the values that `document` stores for the field.
    pub fn snippet_from_doc<D: Document>(&self, document: &D) -> Snippet {
        (document.iter_fields_and_values())
            .filter(|(field, _)| *field == self.field)
            .filter_map(|(_, value)| value.as_str())
            .map(|text| (text, self.window(text)))
            // Of equals, this keeps the first.
            .min_by_key(|(_, window)| Reverse(window.merit))
            .map_or_else(Snippet::default, |(text, window)| Snippet::new(text, window))
    }

    fn window(&self, text: &str) -> Window {
        let HanQuery { settings, request, .. } = &self.query;
        let spans = settings.texts.iter().find(|it| it.field() == self.field).map(|analyzers| {
            let sought = self.sought.clone().unwrap_or_else(|| {
                let (words, units) = (analyzers.words.tokens(text), analyzers.grams.tokens(text));
                let vocabulary = TextVocabulary::new(
                    words.into_iter().map(|it| it.text),
                    units.into_iter().map(|it| it.text),
                );
                Arc::new(request.sought(settings, &vocabulary))
            });
            spans::find(&sought, analyzers, text)
        });
        Window::choose(text, &spans.unwrap_or_default(), self.max_chars)
    }
}
