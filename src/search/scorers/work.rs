//! Refuses a query that would take too long, before it reads a document.
//!
//! Its length does not tell: a thousand rare phrases are quick, and a hundred common ones are not.

use tantivy::{DocId, TantivyError};

/// The steps that any search may take. One is about a call of a matcher.
const STEPS: u64 = 60_000_000;
/// A larger index allows this many for each document.
const STEPS_PER_DOCUMENT: u64 = 300;
/// A small segment may have far more than its share of the matches, and so gets these too.
const STEPS_PER_SEGMENT: u64 = STEPS / 32;
/// Reading the positions of one term in one document takes about so many.
const STEPS_PER_POSITIONS: u64 = 4;

/// What the matchers of one segment may have to do.
#[derive(Default)]
pub(super) struct Work {
    /// How many may be asked about every candidate.
    pub matchers: u64,
    /// For each pattern, about how many documents have its required keys, and how many keys it reads.
    pub patterns: Vec<(f64, usize)>,
}

impl Work {
    /// The segment has `max_doc` of the `total` documents of the index.
    pub fn check(&self, candidates: u64, max_doc: DocId, total: u64) -> tantivy::Result<()> {
        let candidates = candidates.min(max_doc.into());
        let reads = |&(docs, keys): &(f64, usize)| candidates.min(docs as u64) * keys as u64;
        let reads = self.patterns.iter().map(reads).sum::<u64>();
        let steps = candidates * self.matchers + reads * STEPS_PER_POSITIONS;
        let per_document = STEPS_PER_DOCUMENT.max(STEPS / total.max(1));
        if steps > STEPS_PER_SEGMENT + per_document * u64::from(max_doc) {
            let cause = "the query has too many common terms and phrases for an index of this size";
            return Err(TantivyError::InvalidArgument(cause.into()));
        }
        Ok(())
    }
}
