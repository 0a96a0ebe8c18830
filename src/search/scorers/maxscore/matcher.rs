//! The matcher, which takes a document through the steps of the [worked query](super).

use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::clauses::{BranchClause, Clauses};
use super::deferred::DeferredClauses;
use super::essential::Essential;
use super::feasibility::Feasibility;
use super::partial_score::{
    IS_CLAUSE, LEADS_EXPANSION, PartialScore, PhraseDiscount, PruningBound,
};
use super::term_clause::TermClause;
use super::window::{self, Window};
use crate::search::plan::Floor;
use crate::search::scorers::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};

/// Looking a term up for one candidate costs about as much as adding this many postings.
const LOOK_UP_COST: u64 = 8;
/// With more terms, candidates are few, and seldom have the same terms. Testing them all for
/// feasibility then costs more than it saves.
const MAX_TERMS_OF_SHORT_QUERY: usize = 14;

pub(in crate::search::scorers) struct MaxScoreMatcher {
    /// By [`TermClause::priority`], the highest first.
    terms: Vec<TermClause>,
    /// For each term and for the end, the most that the terms from there on add up to.
    suffix_sums: Vec<PartialScore>,
    /// Highest scores first.
    standalone: Vec<BranchClause>,
    expansions: Vec<BranchClause>,
    deferred: DeferredClauses,
    floor: Floor,
    feasibility: Feasibility,
    discount: PhraseDiscount,
    window: Window,
    /// How many of the first terms the window holds: the essential ones, and maybe more.
    terms_in_window: usize,
    max_doc: DocId,
    threshold: Score,
    essential: Essential,
}

impl MaxScoreMatcher {
    pub fn branch(
        clauses: Clauses,
        floor: Floor,
        discount: PhraseDiscount,
        max_doc: DocId,
    ) -> Branch {
        let Clauses { mut terms, deferred, expansions, mut standalone } = clauses;
        let deferred = DeferredClauses::new(deferred, &mut terms);
        for (clause, leading_terms) in &expansions {
            for &index in leading_terms {
                terms[index].max.expansion_bound += clause.branch.max_score;
                terms[index].max.flags |= LEADS_EXPANSION;
            }
        }
        terms.sort_by(|a, b| b.priority().total_cmp(&a.priority()));
        standalone.sort_by(|a, b| b.branch.max_score.total_cmp(&a.branch.max_score));
        let mut suffix_sums = vec![PartialScore::default(); terms.len() + 1];
        for (index, term) in terms.iter().enumerate().rev() {
            suffix_sums[index] = suffix_sums[index + 1] + term.max;
        }

        let branches = || standalone.iter().map(|clause| &clause.branch);
        let max_score =
            discount.max_score(&suffix_sums[0]) + branches().map(|it| it.max_score).sum::<Score>();
        let costs = terms.iter().map(TermClause::cost).chain(branches().map(|it| it.cost));
        let cost = costs.fold(0, u64::saturating_add);
        let expansions = Vec::from_iter(expansions.into_iter().map(|(clause, _)| clause));
        let mut feasibility = Feasibility::new(floor, &deferred, &expansions, &standalone);
        let matcher = Self {
            essential: Essential::above_floor(&suffix_sums, &standalone, &mut feasibility),
            feasibility,
            terms_in_window: 0,
            max_doc,
            terms,
            suffix_sums,
            standalone,
            expansions,
            deferred,
            floor,
            discount,
            window: Window::new(),
            threshold: Score::MIN,
        };
        Branch::new(matcher, max_score, cost)
    }

    /// Moves the window to the first document from `target` on that has an essential term, or to
    /// `latest_start` if that is earlier.
    fn fill_window(&mut self, target: DocId, latest_start: DocId) {
        self.essential.shrink(self.threshold, &self.suffix_sums, &self.standalone, self.discount);
        let essential = &mut self.terms[..self.essential.terms];
        let starts = essential.iter_mut().map(|it| it.postings.seek(target));
        self.window.reset(starts.fold(latest_start, DocId::min));
        self.terms_in_window = 0;
        self.add_to_window(self.essential.terms);
        self.window.select_candidates(self.bound());
        if self.terms.len() > MAX_TERMS_OF_SHORT_QUERY {
            // Without a threshold, every candidate would look up every other term.
            if self.threshold <= 0.0 {
                self.add_to_window(self.terms.len());
            }
            return;
        }
        // Among many candidates, reading all of a term is cheaper than looking it up for each.
        loop {
            let look_ups = u64::from(self.drop_infeasible()) * LOOK_UP_COST;
            let is_cheaper = |term: &TermClause| {
                term.cost() * (window::LENGTH as u64) < look_ups * u64::from(self.max_doc)
            };
            if !self.terms.get(self.terms_in_window).is_some_and(is_cheaper) {
                return;
            }
            self.add_to_window(self.terms_in_window + 1);
        }
    }

    /// Adds those of the first `count` terms that the window does not hold yet.
    fn add_to_window(&mut self, count: usize) {
        self.window.add(&mut self.terms[self.terms_in_window..count]);
        self.terms_in_window = count;
    }

    /// Drops the candidates that lack the terms to reach the floor or to rank, and counts the rest.
    fn drop_infeasible(&mut self) -> u32 {
        let bound = self.bound();
        let Self { window, feasibility, deferred, .. } = self;
        window.retain(|doc, partial| {
            let mut most = partial + bound.unread;
            let may_reach_floor = feasibility.tighten(&mut most, deferred.least_share(doc));
            may_reach_floor & (bound.discount.max_score(&most) > bound.threshold)
        })
    }

    /// For a document in the window that no essential standalone clause matches.
    fn bound(&self) -> PruningBound {
        PruningBound {
            unread: self.suffix_sums[self.terms_in_window],
            discount: self.discount,
            threshold: self.threshold / MARGIN - self.essential.other_standalone,
        }
    }

    /// All but the deferred clauses, unless `doc` matches none or cannot rank.
    fn partial_score(&mut self, doc: DocId, shared: &mut Shared) -> Option<PartialScore> {
        let mut bound = self.bound();
        for clause in &mut self.standalone[..self.essential.standalone] {
            bound.threshold -= clause.branch.estimate(doc, shared);
        }
        let mut partial = self.window.partial_score(doc);
        for index in self.terms_in_window..self.terms.len() {
            if !bound.is_competitive(partial) {
                return None;
            }
            self.terms[index].add_to(&mut partial, doc, &mut shared.cursors);
            bound.unread = self.suffix_sums[index + 1];
        }

        // Every term is read. Each bound is tightened only if the document has passed so far.
        let is_sure = self.threshold <= 0.0 && self.floor.is_reached(partial.covered);
        let may_rank = is_sure
            || bound.is_competitive(partial)
                && self.feasibility.tighten(&mut partial, self.deferred.least_share(doc))
                && bound.is_competitive(partial);
        if !may_rank {
            return None;
        }
        let may_expand = partial.flags & LEADS_EXPANSION != 0;
        let expansions = if may_expand { &mut self.expansions[..] } else { &mut [] };
        if self.threshold > 0.0 {
            let estimates = expansions.iter_mut().map(|it| it.branch.estimate(doc, shared));
            partial.expansion_bound = estimates.sum();
            if !bound.is_competitive(partial) {
                return None;
            }
        }

        for BranchClause { branch, covers } in self.standalone.iter_mut().chain(expansions) {
            if let Some(score) = branch.score(doc, shared) {
                partial.score += score;
                partial.covered |= *covers;
                partial.flags |= IS_CLAUSE;
            }
        }
        (partial.flags & IS_CLAUSE != 0).then_some(partial)
    }
}

impl Matcher for MaxScoreMatcher {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let standalone = self.standalone[..self.essential.standalone].iter_mut();
        let by_standalone =
            standalone.map(|it| it.branch.next(target, shared)).min().unwrap_or(TERMINATED);
        loop {
            if let Some(doc) = self.window.find(target, self.bound()) {
                return doc.min(by_standalone);
            }
            // The window must not move past a document that is yet to be scored from it.
            if by_standalone < self.window.end || self.window.end == TERMINATED {
                return by_standalone;
            }
            self.fill_window(target.max(self.window.end), by_standalone);
        }
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        // A document that the window has skipped matches no essential clause.
        if (doc >= self.window.end && self.next(doc, shared) > doc) || doc < self.window.start {
            return None;
        }
        let partial = self.partial_score(doc, shared)?;
        if !self.deferred.reach(&self.floor, doc, &partial, shared) {
            return None;
        } else if !shared.is_scoring {
            return Some(partial.score);
        }
        let factor = self.discount.factor(&partial);
        let lacking = (self.threshold / MARGIN - partial.score) / factor;
        Some(partial.score + factor * self.deferred.score(doc, &partial, lacking, shared)?)
    }

    fn set_threshold(&mut self, threshold: Score) {
        self.threshold = threshold;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let mut whole = Explanation::new("enough of, added up", score);
        let mut partial = PartialScore::default();
        for term in self.terms.iter().filter(|it| it.max.flags & IS_CLAUSE != 0) {
            if let Some(explanation) = term.explain(doc) {
                whole.add_detail(explanation);
                partial += term.max;
            }
        }
        let factor = self.discount.factor(&partial);
        for deferred in self.deferred.explain(doc, shared) {
            let mut discounted = Explanation::new("the product of", deferred.value() * factor);
            discounted.add_detail(deferred);
            discounted.add_const("discount, by how much of the query the document has", factor);
            whole.add_detail(discounted);
        }
        let others = self.standalone.iter_mut().chain(&mut self.expansions);
        explain_parts(whole, others.map(|clause| &mut clause.branch), doc, shared)
    }
}
