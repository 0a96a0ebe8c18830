//! The matcher, which takes a document through the steps of the [worked query](super).

use std::iter;

use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::batch::{Batch, Candidate};
use super::clauses::Clauses;
use super::essential::Essential;
use super::term_clause::TermClause;
use super::window::Window;
use super::{deferred, discount};
use crate::search::plan::{Floor, Slots};
use crate::search::scorers::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};

pub(in crate::search::scorers) struct MaxScoreMatcher {
    clauses: Clauses,
    floor: Floor,
    essential: Essential,
    window: Window,
    batch: Batch,
    /// The candidates before it have been in a batch.
    batch_end: DocId,
    /// Lowered by the margin for rounding.
    threshold: Score,
}

impl MaxScoreMatcher {
    pub fn branch(mut clauses: Clauses, floor: Floor, max_doc: DocId) -> Branch {
        clauses.sort();
        let essential = Essential::above_floor(&clauses, &floor);
        let standalone = || clauses.standalone.iter().map(|clause| &clause.branch);
        let max_score = standalone().fold(essential.max_score(), |sum, it| sum + it.max_score);
        let costs =
            clauses.terms.iter().map(TermClause::cost).chain(standalone().map(|it| it.cost));
        let cost = costs.fold(0, u64::saturating_add);
        let matcher = Self {
            batch: Batch::new(&clauses, floor),
            batch_end: 0,
            window: Window::new(floor, max_doc),
            clauses,
            floor,
            essential,
            threshold: Score::MIN,
        };
        Branch::new(matcher, max_score, cost)
    }

    /// Moves the window to the first document from `target` on that has an essential term, or to
    /// `latest_start` if that is earlier.
    fn fill_window(&mut self, target: DocId, latest_start: DocId) {
        self.essential.shrink(self.threshold, &self.clauses.standalone);
        let threshold = self.threshold_without_standalone();
        let Self { clauses, essential, window, .. } = self;
        let terms = clauses.terms[..essential.terms].iter_mut();
        let start = terms.map(|it| it.column.postings.seek(target)).fold(latest_start, DocId::min);
        window.fill(start, clauses, essential, threshold);
    }

    /// What the other clauses must beat, in a document that no essential standalone clause matches.
    fn threshold_without_standalone(&self) -> Score {
        self.threshold - self.essential.other_standalone
    }

    /// Makes `doc` the candidate of the batch, unless it cannot rank. Gives the threshold, less
    /// what the standalone clauses may add to `doc`.
    fn make_candidate(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        // A document that the window has skipped matches no essential clause.
        if (doc >= self.window.end && self.next(doc, shared) > doc) || doc < self.window.start {
            return None;
        }
        let mut threshold = self.threshold_without_standalone();
        let mut may_match_standalone = false;
        for clause in &mut self.clauses.standalone[..self.essential.standalone] {
            if clause.branch.next(doc, shared) == doc {
                may_match_standalone = true;
                threshold -= clause.branch.upper_bound(doc, shared);
            }
        }
        if doc >= self.batch_end {
            if may_match_standalone {
                self.batch.fill(iter::once(doc), &self.window, &mut self.clauses, threshold);
                self.batch_end = doc + 1;
            } else if self.next(doc, shared) > doc {
                return None;
            }
        }
        (self.batch.next(doc, threshold)? == doc).then_some(threshold)
    }
}

impl Matcher for MaxScoreMatcher {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let standalone = self.clauses.standalone[..self.essential.standalone].iter_mut();
        let by_standalone =
            standalone.map(|it| it.branch.next(target, shared)).min().unwrap_or(TERMINATED);
        if by_standalone == target && target < self.window.end {
            return target;
        }
        loop {
            let threshold = self.threshold_without_standalone();
            if let Some(doc) = self.batch.next(target, threshold) {
                return doc;
            }
            // Terms are looked up in order, so none may pass a document that is yet to be scored.
            let docs = self.window.candidates(target.max(self.batch_end));
            let docs = docs.take_while(|&doc| doc < by_standalone);
            if let Some(last) = self.batch.fill(docs, &self.window, &mut self.clauses, threshold) {
                self.batch_end = last + 1;
            } else if by_standalone < self.window.end || self.window.end == TERMINATED {
                return by_standalone;
            } else {
                self.fill_window(target.max(self.window.end), by_standalone);
            }
        }
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let threshold = self.make_candidate(doc, shared)?;
        let mut candidate = self.batch.candidate();
        let Clauses { deferred, expansions, standalone, .. } = &mut self.clauses;
        if !shared.is_scoring && candidate.has_clause && self.floor.is_reached(candidate.covered) {
            return Some(candidate.score);
        }
        let left_to_expansions =
            threshold - candidate.score - candidate.factor * candidate.deferred_bound;
        if left_to_expansions >= 0.0 {
            let expansions = expansions.iter_mut().filter(|it| candidate.share_of(it) > 0.0);
            let upper_bound: Score = expansions.map(|it| it.branch.upper_bound(doc, shared)).sum();
            if upper_bound <= left_to_expansions {
                return None;
            }
        }
        for clause in standalone {
            add(&mut candidate, &mut clause.branch, clause.covers, shared);
        }
        for clause in expansions {
            if candidate.share_of(clause) > 0.0 {
                add(&mut candidate, &mut clause.branch, clause.covers, shared);
            }
        }

        if !candidate.has_clause {
            return None;
        }
        // Without a threshold, the floor is what turns documents away, and so comes first.
        let is_floor_first = self.threshold <= 0.0;
        if is_floor_first && !deferred::reach(deferred, &self.floor, &candidate, shared) {
            return None;
        } else if !shared.is_scoring {
            return Some(candidate.score);
        }
        let Candidate { score, factor, .. } = candidate;
        let left_to_deferred = (self.threshold - score) / factor;
        let score =
            score + factor * deferred::score(deferred, &mut candidate, left_to_deferred, shared)?;
        let is_hit = is_floor_first
            || score > self.threshold && deferred::reach(deferred, &self.floor, &candidate, shared);
        is_hit.then_some(score)
    }

    fn set_threshold(&mut self, threshold: Score) {
        self.threshold = threshold / MARGIN;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let Clauses { fields, terms, deferred, expansions, standalone } = &mut self.clauses;
        let (mut whole, mut query_share) = (Explanation::new("enough of, added up", score), 0.0);
        for term in terms.iter().filter(|term| term.is_clause) {
            if let Some(explanation) = term.explain(doc, &fields[term.field].1) {
                whole.add_detail(explanation);
                query_share += term.query_share;
            }
        }
        let factor = discount::factor(query_share);
        let scoring = deferred.iter_mut().take_while(|it| it.branch.max_score > 0.0);
        for deferred in scoring.filter_map(|it| it.branch.explain(doc, shared)) {
            let mut discounted = Explanation::new("the product of", deferred.value() * factor);
            discounted.add_detail(deferred);
            discounted.add_const("discount, by how much of the query the document has", factor);
            whole.add_detail(discounted);
        }
        let standalone = standalone.iter_mut().map(|it| &mut it.branch);
        let others = standalone.chain(expansions.iter_mut().map(|it| &mut it.branch));
        explain_parts(whole, others, doc, shared)
    }
}

/// Counts a clause that is neither a term nor deferred, if it matches.
fn add(candidate: &mut Candidate, branch: &mut Branch, covers: Slots, shared: &mut Shared) {
    if let Some(score) = branch.score(candidate.doc, shared) {
        candidate.score += score;
        candidate.covered |= covers;
        candidate.has_clause = true;
    }
}
