//! What every part of a running query can do.

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::postings::Cursor;
use super::work::Cost;
use crate::search::plan::pattern::Place;

/// Bounds are added up in another order than scores, so they get this margin for rounding.
pub(super) const MARGIN: Score = 1.0002;

/// What the matchers of one query share in one segment.
pub(super) struct Shared {
    pub cursors: Vec<Cursor>,
    /// Scratch space for the matches of a pattern.
    pub places: Vec<Place>,
    pub is_scoring: bool,
}

/// A node of a plan, in one segment. It works in two phases, like Lucene's `TwoPhaseIterator`:
/// `next` is cheap and names candidates, and `score` confirms one.
///
/// # Contract
///
/// [`Branch`] asserts the first three in debug builds.
///
/// - The document that a matcher is asked about never goes back.
/// - `next` never gives a document before its target.
/// - No score is negative, or exceeds the branch's `max_score` or the document's `upper_bound`.
/// - All the matchers of a query are asked about the same document, and none seeks a shared cursor
///   to a later one. So `next` takes one step and returns, where tantivy's `seek` would loop.
pub(super) trait Matcher: Send {
    /// `target` if that may match, or else a later document before which none does.
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId;

    /// `None` unless `doc` matches. It may be called without `next`.
    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score>;

    /// At least the score of `doc`, found without reading positions. `None` for no new bound.
    fn upper_bound(&mut self, _doc: DocId, _shared: &mut Shared) -> Option<Score> {
        None
    }

    /// From now on, documents that score no more than `threshold` may be taken not to match. It
    /// only rises.
    fn set_threshold(&mut self, _threshold: Score) {}

    /// Describes `score`, which is that of `doc`.
    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation;
}

/// A matcher, with what its parent wants to know of it.
pub(super) struct Branch {
    matcher: Box<dyn Matcher>,
    pub max_score: Score,
    pub cost: Cost,
    /// No document from the current one up to this one matches.
    next: DocId,
    /// For the assertions: the latest document asked about, and its upper bound.
    #[cfg(debug_assertions)]
    latest: (DocId, Score),
}

impl Branch {
    pub fn new(matcher: impl Matcher + 'static, max_score: Score, cost: Cost) -> Self {
        Self {
            matcher: Box::new(matcher),
            max_score,
            cost,
            next: 0,
            #[cfg(debug_assertions)]
            latest: (0, max_score),
        }
    }

    #[inline]
    pub fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        self.assert_forward(target, self.max_score);
        if self.next <= target {
            self.next = self.matcher.next(target, shared);
        }
        debug_assert!(self.next >= target, "went back from {target} to {}", self.next);
        self.next
    }

    #[inline]
    pub fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let bound = self.assert_forward(doc, self.max_score);
        let score = if self.next > doc { None } else { self.matcher.score(doc, shared) }?;
        debug_assert!((0.0..=bound * MARGIN).contains(&score), "{score} is not within {bound}");
        Some(score)
    }

    #[inline]
    pub fn upper_bound(&mut self, doc: DocId, shared: &mut Shared) -> Score {
        let upper_bound = match self.next > doc {
            true => 0.0,
            false => self.matcher.upper_bound(doc, shared).unwrap_or(self.max_score),
        };
        self.assert_forward(doc, upper_bound);
        upper_bound
    }

    pub fn set_threshold(&mut self, threshold: Score) {
        // This is false of NaN too, which is what two unbounded scores differ by.
        if threshold > 0.0 {
            self.matcher.set_threshold(threshold);
        }
    }

    pub fn explain(&mut self, doc: DocId, shared: &mut Shared) -> Option<Explanation> {
        let score = self.score(doc, shared)?;
        Some(self.matcher.explain(doc, score, shared))
    }

    /// Notes a `bound` on the score of `doc`, and gives the lowest so far.
    #[cfg(debug_assertions)]
    fn assert_forward(&mut self, doc: DocId, bound: Score) -> Score {
        let (latest, known) = self.latest;
        assert!(doc >= latest, "asked about {doc} after {latest}");
        self.latest = (doc, if doc == latest { bound.min(known) } else { bound });
        self.latest.1
    }

    #[cfg(not(debug_assertions))]
    #[inline(always)]
    fn assert_forward(&mut self, _: DocId, bound: Score) -> Score {
        bound
    }
}

/// Adds to `whole` the explanations of those `branches` that match.
pub(super) fn explain_parts<'a>(
    mut whole: Explanation,
    branches: impl IntoIterator<Item = &'a mut Branch>,
    doc: DocId,
    shared: &mut Shared,
) -> Explanation {
    for part in branches.into_iter().filter_map(|branch| branch.explain(doc, shared)) {
        whole.add_detail(part);
    }
    whole
}
