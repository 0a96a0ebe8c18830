//! The clauses that need the positions of terms which are clauses too: phrases and early matches.
//!
//! They name no candidates, and are read last, only while a document can still rank.

use tantivy::query::Explanation;
use tantivy::schema::Field;
use tantivy::{DocId, Score};

use super::clauses::BranchClause;
use super::partial_score::{FIRST_TERM_BIT, IS_CLAUSE, PartialScore};
use super::term_clause::TermClause;
use crate::search::plan::Floor;
use crate::search::scorers::bm25::Saturation;
use crate::search::scorers::matcher::Shared;

pub(super) struct Deferred {
    pub clause: BranchClause,
    /// The flags of the terms that it requires. In a long query the later terms get none.
    pub required_flags: u32,
    /// That of its rarest term, whose `phrase_bound` counts it.
    pub bounding_flag: u32,
}

impl Deferred {
    fn may_match(&self, flags: u32) -> bool {
        self.required_flags & !flags == 0
    }
}

pub(super) struct DeferredClauses {
    /// Highest scores first.
    clauses: Vec<Deferred>,
    /// One for each of their fields.
    saturations: Vec<(Field, Saturation)>,
}

impl DeferredClauses {
    /// Gives the `terms` that the clauses require their flags and their phrase bounds.
    pub fn new(mut clauses: Vec<(BranchClause, Vec<usize>)>, terms: &mut [TermClause]) -> Self {
        clauses.sort_by(|a, b| b.0.branch.max_score.total_cmp(&a.0.branch.max_score));
        let mut spare_flags = (FIRST_TERM_BIT..u32::BITS).map(|bit| 1 << bit);
        let (mut all, mut saturations) = (Vec::with_capacity(clauses.len()), Vec::new());
        for (clause, required) in clauses {
            let (mut required_flags, mut rarest) = (0, required[0]);
            for index in required {
                let flags = &mut terms[index].max.flags;
                // It has no flag of its own yet. Those of expansions are set later.
                if *flags == IS_CLAUSE {
                    *flags |= spare_flags.next().unwrap_or(0);
                }
                required_flags |= *flags;
                if terms[index].cost() < terms[rarest].cost() {
                    rarest = index;
                }
            }
            let TermClause { key, max, saturation, .. } = &mut terms[rarest];
            max.phrase_bound += clause.branch.max_score;
            if saturations.iter().all(|&(field, _)| field != key.field()) {
                saturations.push((key.field(), saturation.clone()));
            }
            all.push(Deferred { clause, required_flags, bounding_flag: max.flags & !IS_CLAUSE });
        }
        Self { clauses: all, saturations }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Deferred> {
        self.clauses.iter()
    }

    /// A clause that the `phrase_bound` of `doc` counts adds at least this share of its highest
    /// score to it.
    #[inline]
    pub fn least_share(&self, doc: DocId) -> Score {
        match &self.saturations[..] {
            [(_, only)] => only.share(doc, 1),
            all => all.iter().map(|(_, it)| it.share(doc, 1)).fold(1.0, Score::min),
        }
    }

    /// Whether `doc` reaches `floor`, if need be with their help.
    pub fn reach(
        &mut self,
        floor: &Floor,
        doc: DocId,
        partial: &PartialScore,
        shared: &mut Shared,
    ) -> bool {
        let mut covered = partial.covered;
        if floor.is_reached(covered) {
            return true;
        }
        for deferred in self.clauses.iter_mut().filter(|it| it.may_match(partial.flags)) {
            let BranchClause { branch, covers } = &mut deferred.clause;
            if *covers & !covered != 0 && branch.score(doc, shared).is_some() {
                covered |= *covers;
                if floor.is_reached(covered) {
                    return true;
                }
            }
        }
        false
    }

    /// Their sum, unless it proves to be no more than `threshold`.
    pub fn score(
        &mut self,
        doc: DocId,
        partial: &PartialScore,
        threshold: Score,
        shared: &mut Shared,
    ) -> Option<Score> {
        let (mut sum, mut unread) = (0.0, partial.phrase_bound);
        let least_share = self.least_share(doc);
        let scoring = self.clauses.iter_mut().take_while(|it| it.clause.branch.max_score > 0.0);
        for deferred in scoring.filter(|it| it.may_match(partial.flags)) {
            if sum + unread <= threshold {
                return None;
            }
            let score = deferred.clause.branch.score(doc, shared).unwrap_or(0.0);
            sum += score;
            // Without a flag, only a match shows that the bound counts this clause.
            let counted = if deferred.bounding_flag == 0 { 0.0 } else { least_share };
            unread -= score.max(deferred.clause.branch.max_score * counted);
        }
        Some(sum)
    }

    pub fn explain(&mut self, doc: DocId, shared: &mut Shared) -> Vec<Explanation> {
        let scoring = self.clauses.iter_mut().take_while(|it| it.clause.branch.max_score > 0.0);
        scoring.filter_map(|it| it.clause.branch.explain(doc, shared)).collect()
    }
}
