//! The gain of a document that has the whole query. `is_respelt` says that a substitute matches it.

use tantivy::Score;

use super::batch::Candidate;
use super::clauses::WholeClause;
use crate::search::scorers::matcher::Shared;

/// The most that `candidate` may gain.
pub(super) fn bound(clauses: &[WholeClause], candidate: &Candidate, is_respelt: bool) -> Score {
    let possible = clauses.iter().enumerate().filter(|it| is_respelt || !it.1.is_respelt);
    possible.map(|(index, _)| candidate.whole_bound(index)).fold(0.0, Score::max)
}

/// The index of the clause by which it gains most, and that gain.
pub(super) fn best(
    clauses: &mut [WholeClause],
    candidate: &Candidate,
    is_respelt: bool,
    shared: &mut Shared,
) -> Option<(usize, Score)> {
    let mut best = None;
    for (index, clause) in clauses.iter_mut().enumerate() {
        let known = best.map_or(0.0, |(_, gain)| gain);
        if (is_respelt || !clause.is_respelt)
            && candidate.whole_bound(index) > known
            && let Some(multiple) = clause.branch.score(candidate.doc, shared)
            && multiple * clause.gain > known
        {
            best = Some((index, multiple * clause.gain));
        }
    }
    best
}
