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
pub(super) const CANDIDATE: f32 = 40.0;
pub(super) const EXPANSION: f32 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// About what share of the segment's documents it visits.
    pub share: f32,
    /// What it takes on average for each document of the segment.
    pub work: f32,
}

impl Cost {
    /// Of a matcher that has only one list of `doc_freq` documents to read.
    pub fn of_list(doc_freq: u64, max_doc: DocId, each: f32) -> Self {
        let share = (doc_freq as f32 / max_doc as f32).min(1.0);
        Self { share, work: share * each }
    }

    /// Of a union, which asks all its `parts` about each document of any.
    pub fn of_any(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let share = parts.clone().map(|it| it.share).sum::<f32>().min(1.0);
        Self { share, work: parts.map(|it| it.work + share * PASS).sum() }
    }

    /// Of an intersection, which asks its `parts` only about the documents of the rarest.
    pub fn of_all(parts: impl Iterator<Item = Self> + Clone) -> Self {
        let share = parts.clone().map(|it| it.share).fold(1.0, f32::min);
        let each = |it: Self| it.work / it.share.max(f32::MIN_POSITIVE) + PASS;
        Self { share, work: parts.map(|it| share * each(it)).sum() }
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
