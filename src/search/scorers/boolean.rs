//! Matches all, any or none of other matchers.

use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};
use super::work::Cost;

pub(super) struct All {
    /// Rarest first.
    branches: Vec<Branch>,
}

impl All {
    pub fn branch(mut branches: Vec<Branch>) -> Branch {
        if branches.len() == 1 {
            return branches.remove(0);
        }
        branches.sort_by(|a, b| a.cost.visited.total_cmp(&b.cost.visited));
        let (max_score, cost) = (total(&branches), Cost::of_all(branches.iter().map(|it| it.cost)));
        Branch::new(Self { branches }, max_score, cost)
    }
}

impl Matcher for All {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let mut docs = self.branches.iter_mut().map(|branch| branch.next(target, shared));
        docs.find(|&doc| doc > target).unwrap_or(target)
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        self.branches.iter_mut().try_fold(0.0, |sum, it| Some(sum + it.score(doc, shared)?))
    }

    fn upper_bound(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        Some(self.branches.iter_mut().map(|branch| branch.upper_bound(doc, shared)).sum())
    }

    fn set_threshold(&mut self, threshold: Score) {
        share_threshold(&mut self.branches, threshold);
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        explain_parts(Explanation::new("all of, added up", score), &mut self.branches, doc, shared)
    }
}

/// How the scores of the branches that match make one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Combiner {
    Sum,
    Max,
}

impl Combiner {
    fn combine(self, a: Score, b: Score) -> Score {
        match self {
            Self::Sum => a + b,
            Self::Max => a.max(b),
        }
    }
}

pub(super) struct Any {
    /// Highest scores first.
    branches: Vec<Branch>,
    /// For each, the most that it and those after it can score.
    suffix_bounds: Vec<Score>,
    /// How many of the first a document must match one of, to score more than `threshold`.
    essential: usize,
    threshold: Score,
    combiner: Combiner,
}

impl Any {
    pub fn branch(mut branches: Vec<Branch>, combiner: Combiner) -> Option<Branch> {
        if branches.len() <= 1 {
            return branches.pop();
        }
        branches.sort_by(|a, b| b.max_score.total_cmp(&a.max_score));
        let mut suffix_bounds = vec![0.0; branches.len()];
        let mut max_score = 0.0;
        for (rest, branch) in suffix_bounds.iter_mut().zip(&branches).rev() {
            max_score = combiner.combine(max_score, branch.max_score);
            *rest = max_score;
        }
        let cost = Cost::of_any(branches.iter().map(|it| it.cost));
        let any = Self {
            essential: branches.len(),
            branches,
            suffix_bounds,
            threshold: Score::MIN,
            combiner,
        };
        Some(Branch::new(any, max_score, cost))
    }
}

impl Matcher for Any {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let mut least = TERMINATED;
        for branch in &mut self.branches[..self.essential] {
            least = least.min(branch.next(target, shared));
            if least == target {
                break;
            }
        }
        least
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let mut so_far = None;
        for (branch, &rest) in self.branches.iter_mut().zip(&self.suffix_bounds) {
            let with = |score| self.combiner.combine(so_far.unwrap_or(0.0), score);
            if with(rest) * MARGIN <= self.threshold {
                return None;
            }
            if self.combiner == Combiner::Max && so_far.is_some_and(|best| best >= rest * MARGIN) {
                break;
            }
            so_far = branch.score(doc, shared).map(with).or(so_far);
            // Without scores, one match settles it.
            if so_far.is_some() && !shared.is_scoring {
                break;
            }
        }
        so_far
    }

    fn upper_bound(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let mut so_far = 0.0;
        for (branch, &rest) in self.branches.iter_mut().zip(&self.suffix_bounds) {
            let max_score = self.combiner.combine(so_far, rest);
            if max_score * MARGIN <= self.threshold || max_score == so_far {
                return Some(max_score);
            }
            // Most branches are rare, and one call of `next` lets them skip many documents.
            if branch.next(doc, shared) == doc {
                so_far = self.combiner.combine(so_far, branch.upper_bound(doc, shared));
            }
        }
        Some(so_far)
    }

    fn set_threshold(&mut self, threshold: Score) {
        self.threshold = threshold;
        self.essential = self.suffix_bounds.partition_point(|rest| rest * MARGIN > threshold);
        if self.combiner == Combiner::Max {
            self.branches.iter_mut().for_each(|branch| branch.set_threshold(threshold));
        } else {
            share_threshold(&mut self.branches, threshold);
        }
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let description =
            if self.combiner == Combiner::Max { "the best of" } else { "any of, added up" };
        explain_parts(Explanation::new(description, score), &mut self.branches, doc, shared)
    }
}

pub(super) struct Not(Branch);

impl Not {
    pub fn branch(excluded: Branch) -> Branch {
        let cost = Cost { visited: 1.0, matched: 1.0, ..excluded.cost };
        Branch::new(Self(excluded), 0.0, cost)
    }
}

impl Matcher for Not {
    fn next(&mut self, target: DocId, _: &mut Shared) -> DocId {
        target
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        (self.0.next(doc, shared) > doc || self.0.score(doc, shared).is_none()).then_some(0.0)
    }

    fn explain(&mut self, _: DocId, score: Score, _: &mut Shared) -> Explanation {
        Explanation::new("lacks what is excluded", score)
    }
}

fn total(branches: &[Branch]) -> Score {
    branches.iter().fold(0.0, |sum, branch| sum + branch.max_score)
}

/// Each must make up what the others cannot.
fn share_threshold(branches: &mut [Branch], threshold: Score) {
    let total = total(branches) * MARGIN;
    for branch in branches {
        branch.set_threshold(threshold - (total - branch.max_score));
    }
}
