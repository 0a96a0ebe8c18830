//! The matcher, which takes a document through the steps of the [worked query](super).

use std::{iter, slice};

use smallvec::SmallVec;
use tantivy::query::Explanation;
use tantivy::{DocId, Score, TERMINATED};

use super::batch::{Batch, Candidate};
use super::clauses::{Clauses, WholeClause};
use super::essential::Essential;
use super::expansion::{Earned, Expansion};
use super::term_clause::TermClause;
use super::window::Window;
use super::{deferred, discount, whole};
use crate::search::plan::{Coverage, Floor, Slots};
use crate::search::scorers::bm25::explain_bm25;
use crate::search::scorers::matcher::{Branch, MARGIN, Matcher, Shared, explain_parts};
use crate::search::scorers::work::{CANDIDATE, COLUMN, Cost, EXPANSION, MAX_COLUMNS};

pub(in crate::search::scorers) struct MaxScoreMatcher {
    clauses: Clauses,
    floor: Floor,
    /// See [`Coverage::words`].
    words: Vec<Slots>,
    essential: Essential,
    window: Window,
    batch: Batch,
    earned: Earned,
    /// The candidates before it have been in a batch.
    batch_end: DocId,
    /// Lowered by the margin for rounding.
    threshold: Score,
}

impl MaxScoreMatcher {
    pub fn branch(mut clauses: Clauses, coverage: &Coverage, max_doc: DocId) -> Branch {
        let floor = coverage.floor;
        clauses.sort();
        let essential = Essential::above_floor(&clauses, &floor);
        let standalone = || clauses.standalone.iter().map(|clause| &clause.branch);
        let max_score = standalone().fold(essential.max_score(), |sum, it| sum + it.max_score);
        let postings = clauses.terms.iter().map(TermClause::cost).sum::<u64>();
        let each = CANDIDATE + EXPANSION * clauses.expansions.len() as f32;
        let mut terms = Cost::of_list(postings, max_doc, each);
        terms.work += (COLUMN * postings as f32 / max_doc as f32).min(MAX_COLUMNS);
        // The budget bounds the substitutes, and the threshold what needs positions.
        let scoring = clauses.expansions.iter().filter(|it| !it.is_substitute());
        let others = scoring.map(|it| &it.branch).chain(standalone()).map(|it| it.cost);
        let cost = Cost::of_any(others.chain([terms]));
        let matcher = Self {
            batch: Batch::new(&clauses, floor),
            words: coverage.words.clone(),
            earned: Earned::new(coverage.clauses.len()),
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
        let columns = clauses.terms[..essential.terms].iter_mut().flat_map(TermClause::columns);
        let start = columns.map(|it| it.postings.seek(target)).fold(latest_start, DocId::min);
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
        let candidate = self.batch.candidate();
        let Candidate { mut score, mut has_clause, .. } = candidate;
        let Clauses { fields, terms, deferred, expansions, whole, standalone } = &mut self.clauses;
        let of_terms =
            || covered_by_terms(&candidate, terms, fields.len(), &self.words, &self.floor);
        if !shared.is_scoring && has_clause && self.floor.is_reached(of_terms()) {
            return Some(score);
        }
        if threshold > 0.0 && max_score(&candidate, expansions, whole, shared) * MARGIN <= threshold
        {
            return None;
        }

        let (mut covered, mut is_respelt) = (0, false);
        self.earned.clear();
        for clause in standalone {
            if let Some(own) = clause.branch.score(doc, shared) {
                (score, covered, has_clause) = (score + own, covered | clause.covers, true);
            }
        }
        for clause in expansions {
            if let Some(own) =
                clause.score(doc, |term| candidate.share(term), &mut self.earned, shared)
            {
                (score, covered, has_clause) = (score + own, covered | clause.covers, true);
                is_respelt |= clause.is_substitute();
                if !shared.is_scoring && self.floor.is_reached(covered) {
                    break;
                }
            }
        }
        let is_hit = |covered: Slots, deferred: &mut _, shared: &mut _| {
            deferred::reach(deferred, &self.floor, &candidate, covered | of_terms(), shared)
        };
        // Without a threshold, the floor is what turns documents away, and so comes first.
        let is_floor_first = self.threshold <= 0.0;
        if !has_clause || is_floor_first && !is_hit(covered, deferred, shared) {
            return None;
        } else if !shared.is_scoring {
            return Some(score);
        }

        let gain = self.earned.gain(|term| candidate.share(term));
        let factor = discount::factor(candidate.query_share + gain.query_share);
        score += gain.undiscounted + factor * gain.deferred;
        let whole_bound = whole::bound(whole, &candidate, is_respelt);
        let mut score_whole = |shared: &mut _| {
            whole::best(whole, &candidate, is_respelt, shared).map_or(0.0, |it| it.1)
        };
        // Where a whole match is not enough to rank, an early match mostly tells so, from one term.
        let known_whole = (score + whole_bound > self.threshold).then(|| score_whole(shared));
        let left = (self.threshold - score - known_whole.unwrap_or(whole_bound)) / factor;
        score += factor
            * deferred::score(deferred, &candidate, &self.earned, &mut covered, left, shared)?;
        if score + known_whole.unwrap_or(whole_bound) <= self.threshold {
            return None;
        }
        score += known_whole.unwrap_or_else(|| score_whole(shared));
        (is_floor_first || score > self.threshold && is_hit(covered, deferred, shared))
            .then_some(score)
    }

    fn set_threshold(&mut self, threshold: Score) {
        self.threshold = threshold / MARGIN;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let Clauses { terms, deferred, expansions, whole, standalone, .. } = &mut self.clauses;
        let (mut sum, candidate) =
            (Explanation::new("enough of, added up", score), self.batch.candidate());
        for (index, term) in terms.iter().enumerate().filter(|it| it.1.is_clause) {
            let frequencies =
                term.postings.iter().map(|it| (&it.key, candidate.frequency(index, it.field)));
            let mut frequencies = frequencies.filter(|it| it.1 > 0.0);
            if let Some((key, frequency)) = frequencies.next() {
                let score = term.weight * candidate.share(index);
                let mut own =
                    explain_bm25(slice::from_ref(key), score, term.weight, frequency as u32);
                for (key, frequency) in frequencies {
                    let description = format!("frequency in field {}", key.field().field_id());
                    own.add_detail(Explanation::new_with_string(description, frequency));
                }
                sum.add_detail(own);
            }
        }
        let gain = self.earned.gain(|term| candidate.share(term));
        let factor = discount::factor(candidate.query_share + gain.query_share);
        let earned = gain.undiscounted + factor * gain.deferred;
        if earned > 0.0 {
            sum.add_const("what other spellings earn for the typed characters", earned);
        }
        let mut add_product = |part: Explanation, name, factor: Score| {
            let mut product = Explanation::new("the product of", part.value() * factor);
            product.add_detail(part);
            product.add_const(name, factor);
            sum.add_detail(product);
        };
        for clause in deferred.iter_mut().take_while(|it| it.branch.max_score > 0.0) {
            if let Some(part) = clause.branch.explain(doc, shared) {
                let name = "discount, and what other spellings leave";
                let left = self.earned.share_left(clause.clause, clause.branch.max_score);
                add_product(part, name, factor * left);
            }
        }
        let mut substitutes = expansions.iter_mut().filter(|it| it.is_substitute());
        let is_respelt = substitutes.any(|it| it.branch.score(doc, shared).is_some());
        if let Some((index, _)) = whole::best(whole, &candidate, is_respelt, shared)
            && let Some(part) = whole[index].branch.explain(doc, shared)
        {
            add_product(part, "the gain for having the whole query", whole[index].gain);
        }
        expansions
            .iter_mut()
            .filter_map(|it| it.explain(doc, shared))
            .for_each(|it| sum.add_detail(it));
        explain_parts(sum, standalone.iter_mut().map(|it| &mut it.branch), doc, shared)
    }
}

/// The most that all but the standalone clauses score, found without reading positions.
fn max_score(
    candidate: &Candidate,
    expansions: &mut [Expansion],
    whole: &[WholeClause],
    shared: &mut Shared,
) -> Score {
    let Candidate { mut score, mut deferred_bound, mut query_share, .. } = *candidate;
    let (mut is_respelt, share) = (false, |term| candidate.share(term));
    for gain in expansions.iter_mut().filter_map(|it| it.bound(candidate.doc, share, shared)) {
        score += gain.undiscounted;
        deferred_bound += gain.deferred;
        query_share += gain.query_share;
        is_respelt = true;
    }
    let whole_bound = whole::bound(whole, candidate, is_respelt);
    score + whole_bound + deferred_bound * discount::factor(query_share)
}

/// Of each of the `words`, only what the best of the `fields` has.
fn covered_by_terms(
    candidate: &Candidate,
    terms: &[TermClause],
    fields: usize,
    words: &[Slots],
    floor: &Floor,
) -> Slots {
    let mut covered = candidate.covered;
    if words.is_empty() {
        return covered;
    }
    let mut by_field = SmallVec::<[Slots; 8]>::from_elem(0, fields);
    for (index, term) in terms.iter().enumerate() {
        for postings in term.postings.iter().filter(|it| candidate.frequency(index, it.field) > 0.0)
        {
            by_field[postings.field] |= term.covers;
        }
    }
    for &word in words {
        if by_field.iter().all(|own| own & word != covered & word) {
            let value = |&own: &Slots| (floor.characters.value(own), floor.weight.value(own), own);
            let best = by_field.iter().map(|own| own & word).max_by_key(value);
            covered = covered & !word | best.unwrap_or(0);
        }
    }
    covered
}
