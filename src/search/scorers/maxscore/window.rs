//! Reads the first terms for a range of documents, and finds the candidates among them.

use tantivy::{DocId, Score, TERMINATED};

use super::clauses::Clauses;
use super::essential::Essential;
use super::quantized::QuantizedBounds;
use super::term_clause::TermClause;
use crate::search::scorers::postings::{COLUMN_LENGTH, ColumnSet};

/// A short first window soon gives a threshold. Each is twice as long as the one before.
const FIRST_LENGTH: DocId = 512;
/// Looking a term up for one candidate costs about as much as reading this many postings.
const LOOK_UP_COST: u64 = 12;
/// The quantized bounds turn enough away once the unread terms add at most this share of the
/// threshold.
const UNREAD_SHARE: Score = 0.12;
/// With up to this many candidates, a pass over the whole window costs more than it saves.
const FEW_CANDIDATES: u32 = 48;

#[derive(Default)]
pub(super) struct Window {
    pub start: DocId,
    pub end: DocId,
    /// How many of the first terms have columns for it: the essential ones, and maybe more.
    pub read_terms: usize,
    candidates: Box<ColumnSet>,
    bounds: Option<QuantizedBounds>,
}

impl Window {
    /// Moves to the documents from `start` on. The terms of a candidate may beat `threshold`.
    pub fn fill(
        &mut self,
        start: DocId,
        clauses: &mut Clauses,
        essential: &Essential,
        threshold: Score,
        max_doc: DocId,
    ) {
        let length = (2 * (self.end - self.start)).clamp(FIRST_LENGTH, COLUMN_LENGTH as DocId);
        (self.start, self.end) = (start, (start + length).min(TERMINATED));
        (self.read_terms, *self.candidates) = (essential.terms, ColumnSet::EMPTY);
        for term in &mut clauses.terms[..essential.terms] {
            term.column.read(start, self.end);
            term.column.add_to(&mut self.candidates);
        }
        if threshold > 0.0 && self.candidates.len() > FEW_CANDIDATES {
            let telling = essential.terms_above(threshold * UNREAD_SHARE);
            self.read_on(&mut clauses.terms[..telling], max_doc);
            let bounds = self.bounds.get_or_insert_with(|| QuantizedBounds::new(clauses));
            bounds.retain(&mut self.candidates, start, clauses, self.read_terms, threshold);
        }
        self.read_on(&mut clauses.terms, max_doc);
    }

    /// Reads more of `terms`, while that is cheaper than looking them up for each candidate.
    fn read_on(&mut self, terms: &mut [TermClause], max_doc: DocId) {
        let look_ups = u64::from(self.candidates.len()) * LOOK_UP_COST;
        while let Some(term) = terms.get_mut(self.read_terms)
            && term.cost() * u64::from(self.end - self.start) < look_ups * u64::from(max_doc)
        {
            term.column.read(self.start, self.end);
            self.read_terms += 1;
        }
    }

    /// The candidates from `target` on.
    #[inline]
    pub fn candidates(&self, target: DocId) -> impl Iterator<Item = DocId> {
        self.candidates.iter_from(target.saturating_sub(self.start)).map(|at| self.start + at)
    }
}
