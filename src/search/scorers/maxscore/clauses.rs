//! The clauses of a coverage node in one segment, by how their documents are found.

use tantivy::Score;
use tantivy::schema::Field;

use super::bound::{Bound, Summand, TermIndexes};
use super::expansion::{Expansion, Gain};
use super::term_clause::TermClause;
use crate::search::plan::Slots;
use crate::search::scorers::bm25::Saturation;
use crate::search::scorers::matcher::Branch;

#[derive(Default)]
pub(in crate::search::scorers) struct Clauses {
    /// Those of the terms.
    pub fields: Vec<(Field, Saturation)>,
    pub terms: Vec<TermClause>,
    pub deferred: Vec<DeferredClause>,
    pub expansions: Vec<Expansion>,
    /// The best one counts.
    pub whole: Vec<WholeClause>,
    /// They require no known term, and so name their own candidates, which is far slower.
    pub standalone: Vec<BranchClause>,
}

pub(in crate::search::scorers) struct BranchClause {
    pub branch: Branch,
    pub covers: Slots,
}

/// One that needs the positions of some terms, and requires them all.
pub(in crate::search::scorers) struct DeferredClause {
    pub branch: Branch,
    pub covers: Slots,
    pub terms: TermIndexes,
    pub bound: Bound,
    /// Its index in the plan.
    pub clause: usize,
}

pub(in crate::search::scorers) struct WholeClause {
    /// It scores a multiple of `gain`.
    pub branch: Branch,
    pub gain: Score,
    /// If so, it counts only beside a substitute.
    pub is_respelt: bool,
    /// A document gains no more than the highest of these.
    pub bounds: Vec<Summand>,
}

impl Clauses {
    /// The index of `field`, which is added if need be.
    pub fn field(&mut self, field: Field, saturation: Saturation) -> usize {
        self.fields.iter().position(|it| it.0 == field).unwrap_or_else(|| {
            self.fields.push((field, saturation));
            self.fields.len() - 1
        })
    }

    /// The indexes of the fields that have all the `terms`.
    pub fn fields_with(&self, terms: &[usize]) -> impl Iterator<Item = usize> {
        let has = |term: usize, field| self.terms[term].postings.iter().any(|it| it.field == field);
        (0..self.fields.len()).filter(move |&field| terms.iter().all(|&term| has(term, field)))
    }

    pub fn whole_bounds(&self) -> impl Iterator<Item = &Summand> {
        self.whole.iter().flat_map(|whole| &whole.bounds)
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
            let Gain { undiscounted, deferred, .. } = clause.max_gain();
            clause.terms.iter().for_each(|&term| gains[term] += undiscounted + deferred);
        }
        // A rare word may weigh little, but costs next to nothing to read.
        let priority = |term: usize| gains[term] / (self.terms[term].cost() as Score).sqrt();
        let mut order = Vec::from_iter(0..self.terms.len());
        order.sort_by(|&a, &b| priority(b).total_cmp(&priority(a)));
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &term)| ranks[term] = rank);

        let mut unsorted = Vec::from_iter(self.terms.drain(..).map(Some));
        self.terms.extend(order.iter().filter_map(|&term| unsorted[term].take()));
        for clause in self.expansions.iter_mut().flat_map(Expansion::replaced) {
            clause.term = clause.term.map(|term| ranks[term]);
        }
        let bounds = self.whole.iter_mut().flat_map(|it| &mut it.bounds);
        let lists = (self.deferred.iter_mut().map(|it| &mut it.terms))
            .chain(self.expansions.iter_mut().map(|it| &mut it.terms))
            .chain(bounds.flat_map(|it| [&mut it.terms, &mut it.one_of]));
        for terms in lists {
            terms.iter_mut().for_each(|term| *term = ranks[*term]);
            terms.sort_unstable();
            terms.dedup();
        }
        // An early match reads the positions of one term, and most phrases fail after two.
        let per_read = |it: &DeferredClause| it.branch.max_score / it.terms.len().min(2) as Score;
        self.deferred.sort_by(|a, b| per_read(b).total_cmp(&per_read(a)));
        self.standalone.sort_by(|a, b| b.branch.max_score.total_cmp(&a.branch.max_score));
    }
}
