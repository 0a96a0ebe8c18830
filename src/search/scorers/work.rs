//! Estimates what a query takes, so that too costly a one is refused before it reads a document.
//!
//! Its length does not tell: a thousand rare phrases are quick, and a hundred common ones are not.
//! Work is counted in steps of about a nanosecond, as the example `limits` measured them.

use tantivy::{DocId, TantivyError};

/// Passing a branch that is known to match only later.
const PASS: f32 = 1.5;
/// Moving a term to its next document, and scoring that.
pub(super) const POSTING: f32 = 25.0;
/// Reading and matching the positions of one term in one document.
pub(super) const POSITIONS: f32 = 70.0;
/// Putting a posting in a column, and bounding it there.
pub(super) const COLUMN: f32 = 4.0;
/// Taking a candidate through a coverage node, and bounding one of its expansions there.
pub(super) const CANDIDATE: f32 = 100.0;
pub(super) const EXPANSION: f32 = 4.0;
/// What reading columns counts for at most, so that no pasted text is refused however long the
/// documents are.
pub(super) const MAX_COLUMNS: f32 = 1000.0;

/// Each is an average over the documents of a segment.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// The shares of them that a matcher visits, and that it matches.
    pub visited: f32,
    pub matched: f32,
    pub work: f32,
}

impl Cost {
    /// Of a list of `doc_freq` documents, which take so much work `each`.
    pub fn of_list(doc_freq: u64, max_doc: DocId, each: f32) -> Self {
        let share = (doc_freq as f32 / max_doc as f32).min(1.0);
        Self { visited: share, matched: share, work: share * each }
    }

    /// Of a union, which asks all its `parts` about each document of any.
    pub fn of_any(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let sum = |share: fn(Self) -> f32| parts.clone().map(share).sum::<f32>().min(1.0);
        let (visited, matched) = (sum(|it| it.visited), sum(|it| it.matched));
        Self { visited, matched, work: parts.map(|it| it.work + visited * PASS).sum() }
    }

    /// Of an intersection, which asks each of its `parts` about the matches of those before it.
    pub fn of_all(parts: impl Iterator<Item = Self>) -> Self {
        parts.fold(Self { visited: 1.0, matched: 1.0, work: 0.0 }, |all, part| {
            let asked = (all.matched / part.visited).min(1.0);
            Self {
                visited: all.visited.min(part.visited),
                matched: all.matched.min(part.matched),
                work: all.work + asked * (part.work + part.visited * PASS),
            }
        })
    }
}

/// What any search may take.
const LIMIT: f32 = 5e8;
/// What it may take for each document of a larger index.
const LIMIT_PER_DOCUMENT: f32 = 2500.0;
/// A small segment may have far more than its share of the matches, and so gets this too.
const LIMIT_PER_SEGMENT: f32 = LIMIT / 32.0;

/// `cost` is that of a segment with `max_doc` of the `total` documents of an index.
pub(super) fn check(cost: Cost, max_doc: DocId, total: u64) -> tantivy::Result<()> {
    let per_document = LIMIT_PER_DOCUMENT.max(LIMIT / total.max(1) as f32);
    if cost.work > per_document + LIMIT_PER_SEGMENT / max_doc as f32 {
        let cause = "the query has too many common terms and phrases for an index of this size";
        return Err(TantivyError::InvalidArgument(cause.into()));
    }
    Ok(())
}
