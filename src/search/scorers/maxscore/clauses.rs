//! The clauses of a coverage node in one segment, by how their documents are found.

use smallvec::SmallVec;
use tantivy::Score;
use tantivy::schema::Field;

use super::term_clause::TermClause;
use crate::search::plan::Slots;
use crate::search::scorers::bm25::Saturation;
use crate::search::scorers::matcher::Branch;

/// Indexes among [`Clauses::terms`].
pub(in crate::search::scorers) type TermIndexes = SmallVec<[usize; 4]>;

#[derive(Default)]
pub(in crate::search::scorers) struct Clauses {
    /// Those of the terms.
    pub fields: Vec<(Field, Saturation)>,
    pub terms: Vec<TermClause>,
    /// Those that need positions. Each requires all its terms.
    pub deferred: Vec<DependentClause>,
    /// Other spellings and the like. Each requires one of its terms, which may score nothing
    /// themselves, and be there only to name the candidates.
    pub expansions: Vec<DependentClause>,
    /// They require no known term, and so name their own candidates, which is far slower.
    pub standalone: Vec<BranchClause>,
}

/// A clause that is not one term.
pub(in crate::search::scorers) struct BranchClause {
    pub branch: Branch,
    pub covers: Slots,
}

/// One that cannot match without some of the terms.
pub(in crate::search::scorers) struct DependentClause {
    pub branch: Branch,
    pub covers: Slots,
    pub terms: TermIndexes,
    pub bound: Bound,
}

/// What the terms of a [`DependentClause`] tell of its score.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search::scorers) enum Bound {
    /// It earns no greater share of its highest score than any of them does.
    LeastFrequent,
    /// It may earn all of it, if the document has them all.
    AllPresent,
    /// It may earn all of it, if the document has one of them.
    AnyPresent,
}

impl Clauses {
    /// The index of `field`, which is added if need be.
    pub fn field(&mut self, field: Field, saturation: Saturation) -> usize {
        self.fields.iter().position(|it| it.0 == field).unwrap_or_else(|| {
            self.fields.push((field, saturation));
            self.fields.len() - 1
        })
    }

    /// What any document may have of the query, whatever its terms.
    pub fn standalone_covers(&self) -> Slots {
        self.standalone.iter().fold(0, |all, clause| all | clause.covers)
    }

    /// Puts first the terms that it pays most to read, and the other clauses that score most. The
    /// terms of each clause come to be in order too.
    pub fn sort(&mut self) {
        let mut gains = Vec::from_iter(self.terms.iter().map(|term| term.weight));
        for clause in &self.expansions {
            clause.terms.iter().for_each(|&term| gains[term] += clause.branch.max_score);
        }
        // A rare word may weigh little, but costs next to nothing to read.
        let priority = |term: usize| gains[term] / (self.terms[term].cost() as Score).sqrt();
        let mut order = Vec::from_iter(0..self.terms.len());
        order.sort_by(|&a, &b| priority(b).total_cmp(&priority(a)));
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &term)| ranks[term] = rank);

        let mut ranked = Vec::from_iter(ranks.iter().zip(self.terms.drain(..)));
        ranked.sort_unstable_by_key(|&(rank, _)| rank);
        self.terms.extend(ranked.into_iter().map(|(_, term)| term));
        for DependentClause { terms, .. } in self.deferred.iter_mut().chain(&mut self.expansions) {
            terms.iter_mut().for_each(|term| *term = ranks[*term]);
            terms.sort_unstable();
            terms.dedup();
        }
        // An early match reads the positions of one term, and most phrases fail after two.
        let per_read = |it: &DependentClause| it.branch.max_score / it.terms.len().min(2) as Score;
        self.deferred.sort_by(|a, b| per_read(b).total_cmp(&per_read(a)));
        self.standalone.sort_by(|a, b| b.branch.max_score.total_cmp(&a.branch.max_score));
    }
}
