//! Reads the first terms for a range of documents, and finds the candidates among them.

use tantivy::{DocId, Score, TERMINATED};

use super::clauses::Clauses;
use super::essential::Essential;
use super::quantized::QuantizedSum;
use super::summands;
use super::term_clause::TermClause;
use crate::search::plan::Floor;
use crate::search::scorers::postings::{COLUMN_LENGTH, ColumnSet};

/// A short first window soon gives a threshold. Each is twice as long as the one before.
const FIRST_LENGTH: DocId = 512;
/// A term is read whole if it has fewer postings than this for each candidate. That is less than a
/// look-up costs, as a batch drops some candidates before it looks anything up.
const POSTINGS_PER_CANDIDATE: u64 = 12;
/// The quantized bounds turn enough away once the unread terms add at most this share of the
/// threshold.
const UNREAD_SHARE: Score = 0.12;
/// With up to this many candidates, a pass over the whole window costs more than it saves.
const FEW_CANDIDATES: u32 = 48;
/// If a threshold leaves more than these, the floor may turn more away.
const MANY_CANDIDATES: u32 = 512;

pub(super) struct Window {
    pub start: DocId,
    pub end: DocId,
    /// How many of the first terms have columns for it: the essential ones, and maybe more.
    pub read_terms: usize,
    candidates: Box<ColumnSet>,
    floor: Floor,
    max_doc: DocId,
    /// Each is made when it is first needed.
    scores: Option<QuantizedSum>,
    quotas: [Option<QuantizedSum>; 2],
}

impl Window {
    pub fn new(floor: Floor, max_doc: DocId) -> Self {
        let (candidates, scores, quotas) = Default::default();
        Self { start: 0, end: 0, read_terms: 0, candidates, floor, max_doc, scores, quotas }
    }

    /// Moves to the documents from `start` on. A candidate may beat `threshold` without the
    /// standalone clauses.
    pub fn fill(
        &mut self,
        start: DocId,
        clauses: &mut Clauses,
        essential: &Essential,
        threshold: Score,
    ) {
        let length = (2 * (self.end - self.start)).clamp(FIRST_LENGTH, COLUMN_LENGTH as DocId);
        (self.start, self.end) = (start, (start + length).min(TERMINATED));
        (self.read_terms, *self.candidates) = (essential.terms, ColumnSet::EMPTY);
        for column in clauses.terms[..essential.terms].iter_mut().flat_map(TermClause::columns) {
            column.read(start, self.end);
            column.add_to(&mut self.candidates);
        }
        if self.candidates.len() > FEW_CANDIDATES {
            if threshold > 0.0 {
                self.read_on(&mut clauses.terms[..essential.terms_above(threshold * UNREAD_SHARE)]);
                self.retain_competitive(clauses, threshold);
            }
            // Without a threshold, or with a low one, there are few hits, or all are wanted.
            let enough = if threshold > 0.0 { MANY_CANDIDATES } else { FEW_CANDIDATES };
            if length > FIRST_LENGTH && self.candidates.len() > enough {
                self.read_on(&mut clauses.terms);
                self.retain_above_floor(clauses);
            }
        }
        self.read_on(&mut clauses.terms);
    }

    fn retain_competitive(&mut self, clauses: &Clauses, threshold: Score) {
        let new = || QuantizedSum::new(summands::of_score(clauses), clauses);
        let sum = self.scores.get_or_insert_with(new);
        sum.retain(&mut self.candidates, self.start, clauses, self.read_terms, threshold);
    }

    fn retain_above_floor(&mut self, clauses: &Clauses) {
        let Self { start, read_terms, candidates, floor, quotas, .. } = self;
        for (quota, sum) in [&floor.weight, &floor.characters].into_iter().zip(quotas) {
            let new = || QuantizedSum::new(summands::of_quota(clauses, quota), clauses);
            // The values are whole numbers.
            let threshold = quota.minimum as Score - 0.5;
            sum.get_or_insert_with(new).retain(candidates, *start, clauses, *read_terms, threshold);
        }
    }

    /// Reads more of `terms`, while that is cheaper than looking them up for each candidate.
    fn read_on(&mut self, terms: &mut [TermClause]) {
        let most = u64::from(self.candidates.len()) * POSTINGS_PER_CANDIDATE;
        while let Some(term) = terms.get_mut(self.read_terms)
            && term.cost() * u64::from(self.end - self.start) < most * u64::from(self.max_doc)
        {
            term.columns().for_each(|column| column.read(self.start, self.end));
            self.read_terms += 1;
        }
    }

    /// The candidates from `target` on.
    #[inline]
    pub fn candidates(&self, target: DocId) -> impl Iterator<Item = DocId> {
        self.candidates.iter_from(target.saturating_sub(self.start)).map(|at| self.start + at)
    }
}
