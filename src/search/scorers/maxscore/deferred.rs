//! The clauses that need the positions of terms which are clauses too: phrases and early matches.
//!
//! They name no candidates, and are read last, only while a document can still rank.

use tantivy::Score;

use super::batch::Candidate;
use super::clauses::DependentClause;
use crate::search::plan::Floor;
use crate::search::scorers::matcher::{MARGIN, Shared};

/// Whether `candidate` reaches `floor`, if need be with their help.
pub(super) fn reach(
    clauses: &mut [DependentClause],
    floor: &Floor,
    candidate: &Candidate,
    shared: &mut Shared,
) -> bool {
    let mut covered = candidate.covered;
    if floor.is_reached(covered) {
        return true;
    }
    for clause in clauses {
        if clause.covers & !covered != 0
            && candidate.share_of(clause) > 0.0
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

/// Their sum, unless it proves to be no more than `threshold`.
pub(super) fn score(
    clauses: &mut [DependentClause],
    candidate: &mut Candidate,
    threshold: Score,
    shared: &mut Shared,
) -> Option<Score> {
    let (mut sum, mut unread) = (0.0, candidate.deferred_bound * MARGIN);
    for clause in clauses.iter_mut().take_while(|it| it.branch.max_score > 0.0) {
        let bound = clause.branch.max_score * candidate.share_of(clause);
        if bound > 0.0 {
            if sum + unread <= threshold {
                return None;
            }
            if let Some(score) = clause.branch.score(candidate.doc, shared) {
                debug_assert!(score <= bound * MARGIN, "{score} is not within {bound}");
                sum += score;
                candidate.covered |= clause.covers;
            }
            unread -= bound;
        }
    }
    Some(sum)
}
