//! The clauses of a coverage node in one segment, by how their documents are found.

use super::term_clause::TermClause;
use crate::search::plan::Slots;
use crate::search::scorers::matcher::Branch;

#[derive(Default)]
pub(in crate::search::scorers) struct Clauses {
    pub terms: Vec<TermClause>,
    /// Those that need positions, each with the indexes of the terms that it requires.
    pub deferred: Vec<(BranchClause, Vec<usize>)>,
    /// Other spellings and the like, each with the indexes of terms of which it requires one. Such
    /// a term may score nothing itself, and be there only to name the candidates.
    pub expansions: Vec<(BranchClause, Vec<usize>)>,
    /// They require no known term, and so name their own candidates, which is far slower.
    pub standalone: Vec<BranchClause>,
}

/// A clause that is not one term.
pub(in crate::search::scorers) struct BranchClause {
    pub branch: Branch,
    pub covers: Slots,
}
