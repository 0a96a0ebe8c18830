//! Matches a field whose whole text is the query.

use memchr::memchr;
use tantivy::directory::OwnedBytes;
use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::matcher::{Branch, Matcher, Shared};
use super::work::Cost;

/// A text that holds the query and has its length is the query. Lengths are tantivy's field norms,
/// which above 40 tokens are rounded by up to an eighth.
pub(super) struct ExactMatcher {
    substring: Branch,
    /// That of each document.
    fieldnorm_ids: OwnedBytes,
    fieldnorm_id: u8,
    score: Score,
}

impl ExactMatcher {
    pub fn branch(
        substring: Branch,
        fieldnorm_ids: OwnedBytes,
        fieldnorm_id: u8,
        score: Score,
    ) -> Branch {
        Branch::new(Self { substring, fieldnorm_ids, fieldnorm_id, score }, score, Cost::default())
    }

    fn has_length(&self, doc: DocId) -> bool {
        self.fieldnorm_ids.get(doc as usize) == Some(&self.fieldnorm_id)
    }
}

impl Matcher for ExactMatcher {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        if self.has_length(target) {
            return self.substring.next(target, shared);
        }
        let rest = self.fieldnorm_ids.get(target as usize..).unwrap_or_default();
        memchr(self.fieldnorm_id, rest).map_or(TERMINATED, |offset| target + offset as DocId)
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        (self.has_length(doc) && self.substring.score(doc, shared).is_some()).then_some(self.score)
    }

    fn upper_bound(&mut self, doc: DocId, _: &mut Shared) -> Option<Score> {
        Some(if self.has_length(doc) { self.score } else { 0.0 })
    }

    fn explain(&mut self, _: DocId, score: Score, _: &mut Shared) -> Explanation {
        Explanation::new("the whole text is the query", score)
    }
}
