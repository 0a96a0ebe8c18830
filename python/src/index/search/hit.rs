//! A document that a search found, with its snippets.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use tantivy::{Score, TantivyDocument};
use tantivy_han::search::{HanField, HanQuery, Highlighter, Snippet};

use crate::index::document::{Document, TEXT};
use crate::index::fields::{self, Fields};
use crate::word::Indices;

#[derive(IntoPyObject)]
pub struct Hit {
    score: Score,
    document: Document,
    snippets: Snippets,
    snippet: String,
    highlights: Vec<(usize, usize)>,
}

/// Each searched key in order, with its snippet in HTML.
struct Snippets(Vec<(String, String)>);

impl<'py> IntoPyObject<'py> for Snippets {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.0.into_py_dict(py)
    }
}

/// Makes the hits of one query.
pub struct HitBuilder<'a> {
    fields: &'a Fields,
    /// One for each searched key.
    highlighters: Vec<Highlighter>,
    /// Which of them makes `snippet` and `highlights`.
    main: usize,
}

impl<'a> HitBuilder<'a> {
    pub fn new(fields: &'a Fields, query: &HanQuery, max_chars: usize) -> Self {
        let highlighter =
            |&(_, field): &_| Highlighter::new(query, field).with_max_chars(max_chars);
        Self {
            fields,
            highlighters: fields.texts.iter().map(highlighter).collect(),
            main: fields.texts.iter().position(|(key, _)| key == TEXT).unwrap_or(0),
        }
    }

    pub fn hit(&self, score: Score, stored: &TantivyDocument) -> Hit {
        let found = Vec::from_iter(self.highlighters.iter().map(|it| it.snippet_from_doc(stored)));
        let keys = self.fields.texts.iter().map(|(key, _)| key.clone());
        let snippets = Vec::from_iter(keys.zip(found.iter().map(Snippet::to_html)));
        Hit {
            score,
            document: self.fields.decode(stored),
            snippet: snippets[self.main].1.clone(),
            snippets: Snippets(snippets),
            highlights: highlights(&found[self.main], stored, self.fields.texts[self.main].1),
        }
    }
}

/// The marks as indices into the field's strings, joined by one character.
fn highlights(snippet: &Snippet, stored: &TantivyDocument, field: HanField) -> Vec<(usize, usize)> {
    let (range, mut before) = (snippet.fragment_range(), 0);
    for text in fields::strings(stored, field.words()) {
        if text.get(range.clone()) == Some(snippet.fragment()) {
            let mut indices = Indices::new(text);
            let mut index = |offset| before + indices.at(range.start + offset);
            return snippet
                .highlighted()
                .iter()
                .map(|it| (index(it.start), index(it.end)))
                .collect();
        }
        before += text.chars().count() + 1;
    }
    Vec::new()
}
