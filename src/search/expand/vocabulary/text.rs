//! The vocabulary of one text.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included};
use std::ops::{ControlFlow, Range};

use super::{Terms, Visit, Vocabulary, Wanted, grams};
use crate::normalize::Class;

/// The terms of one text, for the highlighter.
pub(in crate::search) struct TextVocabulary {
    words: BTreeSet<String>,
    units: BTreeSet<String>,
    has_pairs: OnceCell<bool>,
}

impl TextVocabulary {
    /// `units` has either all of the text's pairs or none.
    pub fn new(
        words: impl IntoIterator<Item = String>,
        units: impl IntoIterator<Item = String>,
    ) -> Self {
        let (words, units) = (words.into_iter().collect(), units.into_iter().collect());
        Self { words, units, has_pairs: OnceCell::new() }
    }

    fn set(&self, terms: Terms) -> &BTreeSet<String> {
        match terms {
            Terms::Words => &self.words,
            Terms::Units => &self.units,
        }
    }
}

impl Vocabulary for TextVocabulary {
    fn is_collection(&self) -> bool {
        false
    }

    fn may_hold(&self, text: &str) -> bool {
        let is_pair = |term: &String| term.chars().nth(1).is_some_and(|c| Class::of(c).is_cjk());
        let has_pairs = *self.has_pairs.get_or_init(|| self.units.iter().any(is_pair));
        grams(text, has_pairs).all(|(_, gram)| self.units.contains(gram))
    }

    fn doc_freq(&self, terms: Terms, term: &str, limit: u64) -> u64 {
        limit.min(self.set(terms).contains(term).into())
    }

    fn scan(
        &self,
        terms: Terms,
        range: Range<&str>,
        wanted: Wanted,
        visit: Visit,
    ) -> ControlFlow<()> {
        let bounds = (Included(range.start), Excluded(range.end));
        self.set(terms)
            .range::<str, _>(bounds)
            .filter(|it| wanted(it))
            .try_for_each(|term| visit(term))
    }
}
