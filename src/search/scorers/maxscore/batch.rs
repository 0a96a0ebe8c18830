//! Scores the terms of a few candidates at once, and bounds their other clauses.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16, u32x16};
use tantivy::{DocId, Score};

use super::bound::{Bound, Summand};
use super::clauses::Clauses;
use super::discount;
use super::term_clause::{FieldPostings, TermClause};
use super::window::Window;
use crate::search::plan::{Floor, Quota, Slots};
use crate::search::scorers::postings::COLUMN_LENGTH;
use crate::vector;

const LANES: usize = 16;

/// A value for each document.
type Lanes<T> = [T; LANES];

pub(super) struct Batch {
    docs: Lanes<DocId>,
    /// A bit for each of the `docs` that may still be a hit.
    alive: u32,
    /// For each field.
    norms: Vec<Lanes<Score>>,
    /// For each term and then each field, its frequency. Until it is looked up, that is 1.
    frequencies: Vec<Lanes<Score>>,
    /// For each term, the share of its weight that it earns. Until it is looked up, that is 1.
    shares: Vec<Lanes<Score>>,
    /// Those of [`Candidate`].
    scores: Lanes<Score>,
    query_shares: Lanes<Score>,
    deferred_bounds: Lanes<Score>,
    /// For each of [`Clauses::whole`].
    whole_bounds: Vec<Lanes<Score>>,
    /// The most that all but the standalone clauses score.
    bounds: Lanes<Score>,
    covered: Lanes<Slots>,
    /// A bit for each document that has a term which is a clause.
    have_clause: u32,
    floor: Floor,
    level: Level,
}

/// One document of a batch.
pub(super) struct Candidate<'a> {
    pub doc: DocId,
    /// What its terms score and cover, and whether any of them is a clause.
    pub score: Score,
    pub covered: Slots,
    pub has_clause: bool,
    /// What the [`discount`] goes by.
    pub query_share: Score,
    /// The most that the deferred clauses score before the discount.
    pub deferred_bound: Score,
    batch: &'a Batch,
    lane: usize,
}

impl Candidate<'_> {
    /// The share of its weight that the term with this index earns.
    #[inline]
    pub fn share(&self, term: usize) -> Score {
        self.batch.shares[term][self.lane]
    }

    /// That of the term in the field with these indexes.
    #[inline]
    pub fn frequency(&self, term: usize, field: usize) -> Score {
        self.batch.frequencies[term * self.batch.norms.len() + field][self.lane]
    }

    /// The most that a clause of these `terms` earns of its highest score. It is 0 only if it cannot
    /// match.
    #[inline]
    pub fn share_of(&self, bound: Bound, terms: &[usize]) -> Score {
        let mut shares = terms.iter().map(|&term| self.share(term));
        match bound {
            Bound::LeastFrequent => {
                shares.fold(1.0, |least, share| if share < least { share } else { least })
            }
            Bound::AllPresent => shares.all(|share| share > 0.0).into(),
        }
    }

    /// The most that it gains by the whole match with this index.
    #[inline]
    pub fn whole_bound(&self, whole: usize) -> Score {
        self.batch.whole_bounds[whole][self.lane]
    }
}

impl Batch {
    pub fn new(clauses: &Clauses, floor: Floor) -> Self {
        Self {
            docs: [0; _],
            alive: 0,
            norms: vec![[1.0; _]; clauses.fields.len()],
            frequencies: vec![[0.0; _]; clauses.terms.len() * clauses.fields.len()],
            shares: vec![[0.0; _]; clauses.terms.len()],
            scores: [0.0; _],
            query_shares: [0.0; _],
            whole_bounds: vec![[0.0; _]; clauses.whole.len()],
            deferred_bounds: [0.0; _],
            bounds: [0.0; _],
            covered: [0; _],
            have_clause: 0,
            floor,
            level: vector::level(),
        }
    }

    /// Takes the first few `docs` of `window`, and gives the last of them. It keeps those that may
    /// reach the floor and beat `threshold`.
    pub fn fill(
        &mut self,
        docs: impl Iterator<Item = DocId>,
        window: &Window,
        clauses: &mut Clauses,
        threshold: Score,
    ) -> Option<DocId> {
        let count = self.docs.iter_mut().zip(docs).map(|(lane, doc)| *lane = doc).count();
        self.alive = (1 << count) - 1;
        let last = *self.docs[..count].last()?;
        dispatch!(self.level, simd => {
            self.read_columns(simd, window, clauses);
            // Tightening the bounds costs more than a look-up, so it is done ever less often.
            let (mut known, mut step) = (window.read_terms, 1);
            loop {
                let is_done = known == clauses.terms.len();
                if threshold > 0.0 {
                    self.tighten(simd, clauses, threshold);
                }
                // With a threshold, the floor turns few more away.
                if self.alive != 0 && (is_done || threshold <= 0.0) {
                    self.test_floor(simd, clauses);
                }
                if self.alive != 0 && is_done && threshold <= 0.0 {
                    self.tighten(simd, clauses, threshold);
                }
                if self.alive == 0 || is_done {
                    break;
                }
                let end = (known + step).min(clauses.terms.len());
                (known..end).for_each(|term| self.look_up(simd, term, clauses));
                (known, step) = (end, step * 2);
            }
        });
        Some(last)
    }

    /// The first document from `target` on that may still beat `threshold`.
    #[inline]
    pub fn next(&mut self, target: DocId, threshold: Score) -> Option<DocId> {
        while self.alive != 0 {
            let lane = self.alive.trailing_zeros() as usize % LANES;
            if self.docs[lane] >= target && self.bounds[lane] > threshold {
                return Some(self.docs[lane]);
            }
            self.alive &= self.alive - 1;
        }
        None
    }

    /// The document that [`next`](Self::next) gave.
    #[inline]
    pub fn candidate(&self) -> Candidate<'_> {
        let lane = self.alive.trailing_zeros() as usize % LANES;
        Candidate {
            doc: self.docs[lane],
            score: self.scores[lane],
            covered: self.covered[lane],
            has_clause: self.have_clause >> lane & 1 != 0,
            query_share: self.query_shares[lane],
            deferred_bound: self.deferred_bounds[lane],
            batch: self,
            lane,
        }
    }

    #[inline(always)]
    fn read_columns<S: Simd>(&mut self, simd: S, window: &Window, clauses: &Clauses) {
        for (norms, (_, saturation)) in self.norms.iter_mut().zip(&clauses.fields) {
            norms.iter_mut().zip(self.docs).for_each(|(norm, doc)| *norm = saturation.norm(doc));
        }
        let fields = clauses.fields.len();
        for (index, term) in clauses.terms.iter().enumerate() {
            for FieldPostings { field, column, .. } in &term.postings {
                let lanes = &mut self.frequencies[index * fields + field];
                if index >= window.read_terms {
                    *lanes = [1.0; _];
                    continue;
                }
                let mut frequencies = [0; LANES];
                let docs = frequencies.iter_mut().zip(&self.docs);
                if column.overflows() {
                    docs.for_each(|(it, &doc)| {
                        *it = column.frequency(doc).unwrap_or(0).cast_signed()
                    });
                } else if let Some(bytes) = column.bytes().map(|it| it.0.as_flattened()) {
                    // The lanes that are not in use hold documents of earlier windows.
                    let offset =
                        |doc: DocId| doc.wrapping_sub(window.start) as usize % COLUMN_LENGTH;
                    docs.for_each(|(it, &doc)| *it = bytes[offset(doc)].into());
                }
                i32x16::load_array(simd, frequencies).to_float::<f32x16<S>>().store_array(lanes);
            }
            match index < window.read_terms {
                true => self.saturate(simd, index, term),
                false => self.shares[index] = [1.0; _],
            }
        }
    }

    #[inline(always)]
    fn look_up<S: Simd>(&mut self, simd: S, index: usize, clauses: &mut Clauses) {
        let term = &mut clauses.terms[index];
        for FieldPostings { field, column, .. } in &mut term.postings {
            let frequencies = &mut self.frequencies[index * self.norms.len() + *field];
            let mut rest = self.alive;
            while rest != 0 {
                let lane = rest.trailing_zeros() as usize % LANES;
                frequencies[lane] =
                    column.postings.frequency_in(self.docs[lane]).unwrap_or(0) as Score;
                rest &= rest - 1;
            }
        }
        self.saturate(simd, index, term);
    }

    /// Sets the shares of a term from its frequencies, as BM25F does.
    #[inline(always)]
    fn saturate<S: Simd>(&mut self, simd: S, index: usize, term: &TermClause) {
        let mut sum = f32x16::splat(simd, 0.0);
        for &FieldPostings { field, .. } in &term.postings {
            let frequencies = &self.frequencies[index * self.norms.len() + field];
            sum += f32x16::load_array_ref(simd, frequencies)
                * f32x16::load_array_ref(simd, &self.norms[field]);
        }
        (sum / (sum + 1.0)).store_array(&mut self.shares[index]);
    }

    /// Adds up what is known of the terms, and drops the documents that fall short.
    #[inline(always)]
    fn tighten<S: Simd>(&mut self, simd: S, clauses: &Clauses, threshold: Score) {
        let zero = f32x16::splat(simd, 0.0);
        let (mut scores, mut query_shares, mut deferred, mut whole) = (zero, zero, zero, zero);
        for (term, shares) in clauses.terms.iter().zip(&self.shares) {
            let shares = f32x16::load_array_ref(simd, shares);
            scores += shares * term.weight;
            query_shares += shares.simd_gt(0.0).select(f32x16::splat(simd, term.query_share), zero);
        }
        for clause in clauses.deferred.iter().take_while(|it| it.branch.max_score > 0.0) {
            deferred += self.shares_of(simd, clause.bound, &clause.terms) * clause.branch.max_score;
        }
        for (index, clause) in clauses.whole.iter().enumerate() {
            let mut own = zero;
            for summand in &clause.bounds {
                own = own.max(self.presence(simd, summand) * summand.max);
            }
            own.store_array(&mut self.whole_bounds[index]);
            whole = whole.max(own);
        }
        scores.store_array(&mut self.scores);
        query_shares.store_array(&mut self.query_shares);
        deferred.store_array(&mut self.deferred_bounds);

        for clause in &clauses.expansions {
            let (sum, gain) = (self.sum_of_shares(simd, &clause.terms), clause.max_gain());
            let share = if clause.is_counted { sum } else { sum.ceil() };
            scores += share * gain.undiscounted;
            query_shares += sum.ceil() * gain.query_share;
            deferred += share * gain.deferred;
        }
        let bounds = scores + whole + deferred * discount::factors(query_shares);
        self.alive &= bounds.simd_gt(threshold).to_bitmask() as u32;
        bounds.store_array(&mut self.bounds);
    }

    /// Drops the documents that miss the floor even if every clause matches that may.
    #[inline(always)]
    fn test_floor<S: Simd>(&mut self, simd: S, clauses: &Clauses) {
        let no_slots = u32x16::splat(simd, 0);
        let (mut covered, mut have_clause) = (no_slots, 0);
        for (term, shares) in clauses.terms.iter().zip(&self.shares).filter(|it| it.0.is_clause) {
            let is_there = f32x16::load_array_ref(simd, shares).simd_gt(0.0);
            covered |= is_there.select(u32x16::splat(simd, term.covers), no_slots);
            have_clause |= is_there.to_bitmask() as u32;
        }
        (self.covered, self.have_clause) = (covered.to_array(), have_clause);

        covered |= clauses.standalone_covers();
        for clause in &clauses.deferred {
            let may_match = self.shares_of(simd, clause.bound, &clause.terms).simd_gt(0.0);
            covered |= may_match.select(u32x16::splat(simd, clause.covers), no_slots);
        }
        for clause in &clauses.expansions {
            let may_match = self.sum_of_shares(simd, &clause.terms).simd_gt(0.0);
            covered |= may_match.select(u32x16::splat(simd, clause.covers), no_slots);
        }
        self.alive &= meet(simd, &self.floor.weight, covered);
        self.alive &= meet(simd, &self.floor.characters, covered);
    }

    /// 1 for each document that may have the terms of `summand`, and otherwise 0.
    #[inline(always)]
    fn presence<S: Simd>(&self, simd: S, summand: &Summand) -> f32x16<S> {
        let mut least = match summand.one_of.is_empty() {
            true => f32x16::splat(simd, 1.0),
            false => self.sum_of_shares(simd, &summand.one_of).ceil(),
        };
        for term in &summand.terms {
            let frequencies = &self.frequencies[term * self.norms.len() + summand.field];
            least = least.min(f32x16::load_array_ref(simd, frequencies));
        }
        least
    }

    /// [`Candidate::share_of`] for each document.
    #[inline(always)]
    fn shares_of<S: Simd>(&self, simd: S, bound: Bound, terms: &[usize]) -> f32x16<S> {
        let mut least = f32x16::splat(simd, 1.0);
        for &term in terms {
            least = least.min(f32x16::load_array_ref(simd, &self.shares[term]));
        }
        if bound == Bound::AllPresent { least.ceil() } else { least }
    }

    /// It is at most 1.
    #[inline(always)]
    fn sum_of_shares<S: Simd>(&self, simd: S, terms: &[usize]) -> f32x16<S> {
        let mut sum = f32x16::splat(simd, 0.0);
        for &term in terms {
            sum += f32x16::load_array_ref(simd, &self.shares[term]);
        }
        sum.min(1.0)
    }
}

/// A bit for each lane whose `covered` slots meet `quota`.
#[inline(always)]
fn meet<S: Simd>(simd: S, quota: &Quota, covered: u32x16<S>) -> u32 {
    let zero = u32x16::splat(simd, 0);
    let (mut sums, mut slots) = (zero, covered.as_array().iter().fold(0, |all, it| all | it));
    while slots != 0 {
        let slot = slots.trailing_zeros();
        let value = u32x16::splat(simd, quota.values[slot as usize].into());
        sums += (covered & (1 << slot)).simd_eq(0).select(zero, value);
        slots &= slots - 1;
    }
    sums.simd_ge(quota.minimum).to_bitmask() as u32
}
