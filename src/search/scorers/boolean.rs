//! Matches all, any or none of other matchers.

use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};
use super::sieve::Needs;

pub(super) struct All {
    /// Rarest first.
    branches: Vec<Branch>,
}

impl All {
    pub fn branch(mut branches: Vec<Branch>) -> Branch {
        if branches.len() == 1 {
            return branches.remove(0);
        }
        branches.sort_by_key(|branch| branch.cost);
        let (most, cost) = (total(&branches), branches.first().map_or(u64::MAX, |it| it.cost));
        let needs = Needs::new(branches.iter_mut().flat_map(|it| it.needs.0.drain(..)));
        Branch::new(Self { branches }, most, cost).needing(needs)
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

    fn estimate(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        Some(self.branches.iter_mut().map(|branch| branch.estimate(doc, shared)).sum())
    }

    fn narrow(&mut self, need: Score) {
        narrow_each(&mut self.branches, need);
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        explain_parts(Explanation::new("all of, added up", score), &mut self.branches, doc, shared)
    }
}

pub(super) struct Any {
    /// Highest scores first.
    branches: Vec<Branch>,
    /// For each, the most that it and those after it can score.
    rests: Vec<Score>,
    /// How many of the first a document must match one of, to score more than `need`.
    leading: usize,
    need: Score,
    /// Whether it scores as its best branch, instead of their sum.
    takes_best: bool,
}

impl Any {
    pub fn branch(mut branches: Vec<Branch>, takes_best: bool) -> Option<Branch> {
        if branches.len() <= 1 {
            return branches.pop();
        }
        branches.sort_by(|a, b| b.most.total_cmp(&a.most));
        let mut rests = vec![0.0; branches.len()];
        let mut most = 0.0;
        for (rest, branch) in rests.iter_mut().zip(&branches).rev() {
            most = join(takes_best, most, branch.most);
            *rest = most;
        }
        let cost = branches.iter().fold(0, |sum, branch| branch.cost.saturating_add(sum));
        let needs =
            branches[1..].iter().fold(branches[0].needs.clone(), |all, it| all.or(&it.needs));
        let any = Self { leading: branches.len(), branches, rests, need: Score::MIN, takes_best };
        Some(Branch::new(any, most, cost).needing(needs))
    }
}

impl Matcher for Any {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let mut least = TERMINATED;
        for branch in &mut self.branches[..self.leading] {
            least = least.min(branch.next(target, shared));
            if least == target {
                break;
            }
        }
        least
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let mut so_far = None;
        for (branch, &rest) in self.branches.iter_mut().zip(&self.rests) {
            let with = |score| join(self.takes_best, so_far.unwrap_or(0.0), score);
            if with(rest) * MARGIN <= self.need {
                return None;
            }
            if self.takes_best && so_far.is_some_and(|best| best >= rest * MARGIN) {
                break;
            }
            so_far = branch.score(doc, shared).map(with).or(so_far);
            if so_far.is_some() && !shared.is_scoring {
                break;
            }
        }
        so_far
    }

    fn estimate(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let mut so_far = 0.0;
        for (branch, &rest) in self.branches.iter_mut().zip(&self.rests) {
            let most = join(self.takes_best, so_far, rest);
            if most * MARGIN <= self.need || most == so_far {
                return Some(most);
            }
            so_far = join(self.takes_best, so_far, branch.estimate(doc, shared));
        }
        Some(so_far)
    }

    fn narrow(&mut self, need: Score) {
        self.need = need;
        self.leading = self.rests.partition_point(|rest| rest * MARGIN > need);
        if self.takes_best {
            self.branches.iter_mut().for_each(|branch| branch.narrow(need));
        } else {
            narrow_each(&mut self.branches, need);
        }
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let description = if self.takes_best { "the best of" } else { "any of, added up" };
        explain_parts(Explanation::new(description, score), &mut self.branches, doc, shared)
    }
}

pub(super) struct Not(Branch);

impl Not {
    pub fn branch(excluded: Branch) -> Branch {
        Branch::new(Self(excluded), 0.0, u64::MAX)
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

fn join(takes_best: bool, a: Score, b: Score) -> Score {
    if takes_best { a.max(b) } else { a + b }
}

fn total(branches: &[Branch]) -> Score {
    branches.iter().fold(0.0, |sum, branch| sum + branch.most)
}

/// Each must make up what the others cannot.
fn narrow_each(branches: &mut [Branch], need: Score) {
    let total = total(branches) * MARGIN;
    for branch in branches {
        branch.narrow(need - (total - branch.most));
    }
}
