//! A document that a search found, with its snippets.

use std::fmt;
use std::sync::{Arc, OnceLock};

use serde::de::DeserializeOwned;
use tantivy::{Score, TantivyDocument};

use crate::index::document::TEXT;
use crate::index::error::Result;
use crate::index::fields::{self, Fields};
use crate::search::{HanQuery, Highlighter, Snippet};

/// A document that a search found. Its snippets are made only when they are asked for.
#[derive(Clone)]
pub struct Hit {
    score: Score,
    stored: TantivyDocument,
    snippets: Arc<Snippets>,
}

/// Makes the snippets of one search.
pub(super) struct Snippets {
    fields: Arc<Fields>,
    query: HanQuery,
    max_chars: usize,
    /// One for each searched key.
    highlighters: Vec<OnceLock<Highlighter>>,
}

impl Snippets {
    pub fn new(fields: Arc<Fields>, query: HanQuery, max_chars: usize) -> Self {
        let highlighters = vec![OnceLock::new(); fields.texts.len()];
        Self { fields, query, max_chars, highlighters }
    }

    fn position(&self, key: &str) -> Option<usize> {
        self.fields.texts.iter().position(|(own, _)| own == key)
    }

    fn make(&self, position: usize, stored: &TantivyDocument) -> Snippet {
        let field = self.fields.texts[position].1;
        let new = || Highlighter::new(&self.query, field).with_max_chars(self.max_chars);
        self.highlighters[position].get_or_init(new).snippet_from_doc(stored)
    }
}

impl Hit {
    pub(super) fn new(score: Score, stored: TantivyDocument, snippets: Arc<Snippets>) -> Self {
        Self { score, stored, snippets }
    }

    /// The document's id, as a string.
    pub fn id(&self) -> &str {
        self.snippets.fields.id(&self.stored)
    }

    /// Higher is better. It compares the hits of one search, and means nothing between two.
    pub fn score(&self) -> Score {
        self.score
    }

    /// The document, as it was added.
    ///
    /// # Errors
    ///
    /// If it is not a `T`.
    pub fn document<T: DeserializeOwned>(&self) -> Result<T> {
        self.snippets.fields.decode(&self.stored).deserialize()
    }

    /// The part of `"text"` that best shows the match, or of the first field if that key is not
    /// searched.
    pub fn snippet(&self) -> Snippet {
        self.snippets.make(self.snippets.position(TEXT).unwrap_or(0), &self.stored)
    }

    /// The part of `key` that best shows the match. `None` if that key is not searched.
    pub fn snippet_of(&self, key: &str) -> Option<Snippet> {
        Some(self.snippets.make(self.snippets.position(key)?, &self.stored))
    }

    /// The strings of a searched key. A snippet of that key is part of one of them.
    pub fn texts(&self, key: &str) -> impl Iterator<Item = &str> {
        let field = self.snippets.position(key).map(|it| self.snippets.fields.texts[it].1);
        field.into_iter().flat_map(|field| fields::strings(&self.stored, field.words()))
    }
}

impl fmt::Debug for Hit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut hit = f.debug_struct("Hit");
        hit.field("id", &self.id()).field("score", &self.score).finish_non_exhaustive()
    }
}
