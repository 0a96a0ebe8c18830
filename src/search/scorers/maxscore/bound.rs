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
    /// It may earn all of it, if the document has one of them.
    AnyPresent,
}

/// A part of a sum, as far as some terms bound it.
#[derive(Clone)]
pub(in crate::search::scorers) struct Summand {
    pub bound: Bound,
    /// In order. With none, every document may have it.
    pub terms: TermIndexes,
    /// The index of the one field in which they count. Only `AnyPresent` does without.
    pub field: Option<usize>,
    pub max: Score,
}
