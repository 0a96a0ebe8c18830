//! What the terms of a document tell of a score that depends on them.

use smallvec::SmallVec;
use tantivy::Score;

/// Indexes among [`Clauses::terms`](super::Clauses::terms).
pub(in crate::search::scorers) type TermIndexes = SmallVec<[usize; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search::scorers) enum Bound {
    /// It earns no greater share of its highest score than any of them does.
    LeastFrequent,
    /// It may earn all of it, if the document has them all.
    AllPresent,
}

/// A part of a sum, as far as some terms bound it.
#[derive(Clone)]
pub(in crate::search::scorers) struct Summand {
    pub bound: Bound,
    /// The index of the field in which `terms` count.
    pub field: usize,
    /// Those that `bound` is about, in order.
    pub terms: TermIndexes,
    /// Unless this is empty, it also needs one of these, in any field. They are in order.
    pub one_of: TermIndexes,
    pub max: Score,
}

impl Summand {
    /// One that a document may earn in full if it has one of the `terms`, or if there are none.
    pub fn of_any(terms: TermIndexes, max: Score) -> Self {
        Self { bound: Bound::AllPresent, field: 0, terms: TermIndexes::new(), one_of: terms, max }
    }
}
