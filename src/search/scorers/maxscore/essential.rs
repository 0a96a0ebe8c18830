//! Which clauses must name candidates, because the others cannot make a hit that ranks.

use tantivy::Score;

use super::clauses::{BranchClause, Clauses};
use super::discount;
use super::term_clause::TermClause;
use crate::search::plan::{Floor, Slots};

/// The share of the threshold that non-essential standalone clauses may add up to. MaxScore allows
/// all of it, but every candidate must be taken to match them.
const STANDALONE_SHARE: Score = 0.35;

/// How many of the first terms and standalone clauses are essential. They only become fewer.
pub(super) struct Essential {
    pub terms: usize,
    pub standalone: usize,
    /// The most that the other standalone clauses can add.
    pub other_standalone: Score,
    /// For each term and for the end, the most that a document scores without the earlier terms.
    suffix_bounds: Vec<Score>,
}

/// What some clauses add up to at most.
#[derive(Clone, Copy, Default)]
struct Sums {
    terms: Score,
    query_share: Score,
    deferred: Score,
    whole: Score,
    covered: Slots,
}

impl Essential {
    /// Leaves out the last terms, as long as a document that has only those misses the floor.
    pub fn above_floor(clauses: &Clauses, floor: &Floor) -> Self {
        let Clauses { terms, deferred, expansions, standalone, .. } = clauses;
        // A deferred clause is counted with its first term, and an expansion with its last. The
        // terms after that one cannot match it.
        let of_term = |term: &TermClause| Sums {
            terms: term.weight,
            query_share: term.query_share,
            covered: term.covers,
            ..Sums::default()
        };
        let mut sums = Vec::from_iter(terms.iter().map(of_term));
        for clause in deferred {
            sums[clause.terms[0]].deferred += clause.branch.max_score;
            sums[clause.terms[0]].covered |= clause.covers;
        }
        for (clause, &last) in expansions.iter().filter_map(|it| Some((it, it.terms.last()?))) {
            let gain = clause.max_gain();
            sums[last].terms += gain.undiscounted;
            sums[last].query_share += gain.query_share;
            sums[last].deferred += gain.deferred;
            sums[last].covered |= clause.covers;
        }
        for summand in clauses.whole_bounds() {
            let places = summand.terms.first().into_iter().chain(summand.one_of.last());
            let whole = &mut sums[*places.min().expect("it needs some term")].whole;
            *whole = whole.max(summand.max);
        }

        let mut suffix = Sums { covered: clauses.standalone_covers(), ..Sums::default() };
        let (mut suffix_bounds, mut needed) = (vec![0.0; terms.len() + 1], 0);
        for (index, own) in sums.iter().enumerate().rev() {
            suffix.terms += own.terms;
            suffix.query_share += own.query_share;
            suffix.deferred += own.deferred;
            suffix.whole = suffix.whole.max(own.whole);
            suffix.covered |= own.covered;
            let deferred = suffix.deferred * discount::factor(suffix.query_share);
            suffix_bounds[index] = suffix.terms + suffix.whole + deferred;
            if needed == 0 && floor.is_reached(suffix.covered) {
                needed = index + 1;
            }
        }
        Self { terms: needed, standalone: standalone.len(), other_standalone: 0.0, suffix_bounds }
    }

    /// The most that all but the standalone clauses score.
    pub fn max_score(&self) -> Score {
        self.suffix_bounds[0]
    }

    /// How many of the first terms it takes to leave no more than `bound` to the others.
    pub fn terms_above(&self, bound: Score) -> usize {
        self.suffix_bounds.partition_point(|&rest| rest > bound)
    }

    /// Leaves out the weakest clauses, as far as `threshold` allows.
    pub fn shrink(&mut self, threshold: Score, standalone: &[BranchClause]) {
        let room = |terms: usize, other_standalone: Score| {
            threshold - self.suffix_bounds[terms] - other_standalone
        };
        while let Some(weakest) = standalone[..self.standalone].last() {
            let others = self.other_standalone + weakest.branch.max_score;
            if others >= threshold * STANDALONE_SHARE || room(self.terms, others) <= 0.0 {
                break;
            }
            (self.standalone, self.other_standalone) = (self.standalone - 1, others);
        }
        while self.terms > 0 && room(self.terms - 1, self.other_standalone) > 0.0 {
            self.terms -= 1;
        }
    }
}
