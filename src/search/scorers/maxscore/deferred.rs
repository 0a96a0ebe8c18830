//! The clauses that need the positions of terms which are clauses too: phrases and early matches.
//!
//! They name no candidates, and are read last, only while a document can still rank.

use tantivy::Score;

use super::batch::Candidate;
use super::clauses::DeferredClause;
use super::expansion::Earned;
use crate::search::plan::{Floor, Slots};
use crate::search::scorers::matcher::{MARGIN, Shared};

/// Whether `candidate` reaches `floor` with the slots that are `covered`, if need be with their help.
pub(super) fn reach(
    clauses: &mut [DeferredClause],
    floor: &Floor,
    candidate: &Candidate,
    mut covered: Slots,
    shared: &mut Shared,
) -> bool {
    if floor.is_reached(covered) {
        return true;
    }
    for clause in clauses {
        if clause.covers & !covered != 0
            && candidate.share_of(clause.bound, &clause.terms) > 0.0
            && clause.branch.score(candidate.doc, shared).is_some()
        {
            covered |= clause.covers;
            if floor.is_reached(covered) {
                return true;
            }
        }
    }
    false
}

/// Their sum beyond what substitutes have `earned`, unless it proves to be no more than `threshold`.
/// It adds to the slots that are `covered`.
pub(super) fn score(
    clauses: &mut [DeferredClause],
    candidate: &Candidate,
    earned: &Earned,
    covered: &mut Slots,
    threshold: Score,
    shared: &mut Shared,
) -> Option<Score> {
    let (mut sum, mut unread) = (0.0, candidate.deferred_bound * MARGIN);
    for clause in clauses.iter_mut().take_while(|it| it.branch.max_score > 0.0) {
        let bound = clause.branch.max_score * candidate.share_of(clause.bound, &clause.terms);
        if bound > 0.0 {
            if sum + unread <= threshold {
                return None;
            }
            if let Some(score) = clause.branch.score(candidate.doc, shared) {
                debug_assert!(score <= bound * MARGIN, "{score} is not within {bound}");
                sum += score * earned.share_left(clause.clause, clause.branch.max_score);
                *covered |= clause.covers;
            }
            unread -= bound;
        }
    }
    Some(sum)
}
