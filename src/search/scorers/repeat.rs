//! Runs once a part that a query has many times.

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::matcher::{Branch, Matcher, Shared};

/// The boosts of repeats within repeats multiply, and a score must stay finite.
const MAX_SCORE: Score = 1e32;

/// One use of a matcher that several share.
pub(super) struct Repeat {
    /// Among [`Shared::memos`].
    index: usize,
    boost: Score,
}

impl Repeat {
    pub fn branch(index: usize, shared: &Branch, boost: Score) -> Branch {
        // An unbounded score stays so, even at a boost of 0.
        let max_score =
            if shared.max_score.is_finite() { shared.max_score * boost } else { shared.max_score };
        Branch::new(Self { index, boost }, max_score, shared.cost)
            .requiring(shared.required.clone())
    }

    /// The branch is lent out while it runs, as it needs the rest of what is shared.
    fn run<T>(&self, shared: &mut Shared, run: impl FnOnce(&mut Branch, &mut Shared) -> T) -> T {
        let mut branch = shared.memos[self.index].branch.take().expect("no node is inside itself");
        let result = run(&mut branch, shared);
        shared.memos[self.index].branch = Some(branch);
        result
    }
}

impl Matcher for Repeat {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        if shared.memos[self.index].next.0 != target {
            let next = self.run(shared, |branch, shared| branch.next(target, shared));
            shared.memos[self.index].next = (target, next);
        }
        shared.memos[self.index].next.1
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        if shared.memos[self.index].score.0 != doc {
            let score = self.run(shared, |branch, shared| branch.score(doc, shared));
            shared.memos[self.index].score = (doc, score);
        }
        shared.memos[self.index].score.1.map(|score| (score * self.boost).min(MAX_SCORE))
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let mut whole = Explanation::new("the product of", score);
        let part = self.run(shared, |branch, shared| branch.explain(doc, shared));
        part.into_iter().for_each(|part| whole.add_detail(part));
        whole.add_const("boost", self.boost);
        whole
    }
}
