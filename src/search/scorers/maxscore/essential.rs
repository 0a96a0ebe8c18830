//! Which clauses must name candidates, because the others cannot make a hit that ranks.

use tantivy::Score;

use super::clauses::BranchClause;
use super::feasibility::Feasibility;
use super::partial_score::{PartialScore, PhraseDiscount};

/// The share of the threshold that non-essential clauses may add up to. MaxScore allows all of it,
/// but beyond this, more candidates cost more than the postings that are skipped.
const NON_ESSENTIAL_SHARE: Score = 0.35;

/// How many of the first terms and standalone clauses are essential. They only become fewer.
///
/// Its methods take the `suffix_sums` of the terms: for each, what those from it on add up to.
#[derive(Clone, Copy)]
pub(super) struct Essential {
    pub terms: usize,
    pub standalone: usize,
    /// The most that the other standalone clauses can add.
    pub other_standalone: Score,
}

impl Essential {
    /// Leaves out the last terms, as long as a document that has only those misses the floor.
    pub fn above_floor(
        suffix_sums: &[PartialScore],
        standalone: &[BranchClause],
        feasibility: &mut Feasibility,
    ) -> Self {
        let last_needed = suffix_sums.iter().rposition(|sum| feasibility.may_reach_floor(sum));
        let terms = last_needed.map_or(0, |last| (last + 1).min(suffix_sums.len() - 1));
        Self { terms, standalone: standalone.len(), other_standalone: 0.0 }
    }

    /// Leaves out the weakest clauses, as far as `threshold` allows.
    pub fn shrink(
        &mut self,
        threshold: Score,
        suffix_sums: &[PartialScore],
        standalone: &[BranchClause],
        discount: PhraseDiscount,
    ) {
        let max_from = |first: usize| discount.max_score(&suffix_sums[first]);
        loop {
            let of_terms = max_from(self.terms);
            let room = threshold * NON_ESSENTIAL_SHARE - of_terms - self.other_standalone;
            let next_term =
                self.terms.checked_sub(1).map_or(Score::MAX, |it| max_from(it) - of_terms);
            let next_standalone = standalone[..self.standalone].last();
            let next_standalone = next_standalone.map_or(Score::MAX, |it| it.branch.max_score);
            if next_term.min(next_standalone) >= room {
                return;
            } else if next_term < next_standalone {
                self.terms -= 1;
            } else {
                self.standalone -= 1;
                self.other_standalone += next_standalone;
            }
        }
    }
}
