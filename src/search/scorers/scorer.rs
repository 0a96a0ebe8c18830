//! The matchers of one segment as tantivy's `Scorer`.

use tantivy::query::{Explanation, Scorer};
use tantivy::{DocId, DocSet, Score, SeekDangerResult, TERMINATED};

use super::matcher::{Branch, MARGIN, Shared};
use super::prefilter::Prefilter;

/// Once started, it always rests on a match, and stays where it is if told to seek backwards, so
/// that it is safe under any query of tantivy's.
pub(super) struct PlanScorer {
    root: Branch,
    prefilter: Option<Prefilter>,
    shared: Shared,
    max_doc: DocId,
    /// The caller's. It is applied last, as it may be negative and bounds may not.
    boost: Score,
    /// Documents that score no more than this may be passed over.
    threshold: Score,
    /// The documents before it have been tried or passed over.
    next_target: DocId,
    doc: DocId,
    score: Score,
}

impl PlanScorer {
    pub fn new(root: Branch, prefilter: Option<Prefilter>, shared: Shared, max_doc: DocId) -> Self {
        let threshold = Score::MIN;
        Self {
            root,
            prefilter,
            shared,
            max_doc,
            boost: 1.0,
            threshold,
            next_target: 0,
            doc: 0,
            score: 0.0,
        }
    }

    /// On its first match.
    pub fn started(mut self, boost: Score) -> Self {
        self.boost = boost;
        self.find(0);
        self
    }

    /// `None` unless `doc` matches.
    pub fn explain(mut self, doc: DocId) -> Option<Explanation> {
        if doc < self.max_doc { self.root.explain(doc, &mut self.shared) } else { None }
    }

    /// Gives `collect` the matches that beat the threshold, which it answers with a new one.
    pub fn for_each_pruning(
        mut self,
        threshold: Score,
        collect: &mut dyn FnMut(DocId, Score) -> Score,
    ) {
        self.set_threshold(threshold);
        let mut doc = self.find(0);
        while doc != TERMINATED {
            if self.score > self.threshold {
                self.set_threshold(collect(doc, self.score));
            }
            doc = self.advance();
        }
    }

    fn set_threshold(&mut self, threshold: Score) {
        if threshold > self.threshold {
            self.threshold = threshold;
            self.root.set_threshold(threshold);
        }
    }

    /// Moves to the first match from `target` on.
    fn find(&mut self, target: DocId) -> DocId {
        self.next_target = self.next_target.max(target);
        while !self.try_next() {}
        self.doc
    }

    /// Moves to `next_target` if that is a match or the end. Each test is costlier than the one
    /// before it.
    #[inline]
    fn try_next(&mut self) -> bool {
        let Self { root, prefilter, shared, threshold, next_target: target, .. } = self;
        if *target >= self.max_doc {
            self.doc = TERMINATED;
            return true;
        }
        let mut next =
            prefilter.as_mut().map_or(*target, |it| it.next(*target, &mut shared.cursors));
        if next == *target {
            next = root.next(next, shared);
        }
        if next == *target
            && (*threshold <= 0.0 || root.upper_bound(next, shared) * MARGIN > *threshold)
            && let Some(score) = root.score(next, shared)
        {
            (self.doc, self.score) = (next, score);
            return true;
        }
        *target = next.max(*target + 1);
        false
    }
}

impl DocSet for PlanScorer {
    fn advance(&mut self) -> DocId {
        self.find(self.doc + 1)
    }

    fn seek(&mut self, target: DocId) -> DocId {
        if target <= self.doc { self.doc } else { self.find(target) }
    }

    /// In an intersection, it spares scoring the documents up to the next match.
    fn seek_danger(&mut self, target: DocId) -> SeekDangerResult {
        if target > self.doc && target >= self.next_target {
            self.next_target = target;
            self.try_next();
        }
        match self.doc {
            TERMINATED => SeekDangerResult::SeekLowerBound(TERMINATED),
            doc if doc == target => SeekDangerResult::Found,
            _ => SeekDangerResult::SeekLowerBound(self.next_target.min(TERMINATED)),
        }
    }

    fn doc(&self) -> DocId {
        self.doc
    }

    fn size_hint(&self) -> u32 {
        (self.root.cost.visited * self.max_doc as f32).ceil() as u32
    }
}

impl Scorer for PlanScorer {
    fn score(&mut self) -> Score {
        self.score * self.boost
    }
}
