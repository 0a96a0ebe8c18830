//! Scores the terms of a few candidates at once, and bounds their other clauses.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16, u32x16};
use tantivy::{DocId, Score};

use super::clauses::{Bound, Clauses, DependentClause};
use super::discount;
use super::window::Window;
use crate::search::plan::{Floor, Quota, Slots};
use crate::search::scorers::postings::COLUMN_LENGTH;

const LANES: usize = 16;

/// A value for each document.
type Lanes<T> = [T; LANES];

pub(super) struct Batch {
    docs: Lanes<DocId>,
    /// A bit for each of the `docs` that may still be a hit.
    alive: u32,
    /// For each field.
    norms: Vec<Lanes<Score>>,
    /// For each term, the share of its weight that it earns. Until it is looked up, that is 1.
    shares: Vec<Lanes<Score>>,
    /// Those of [`Candidate`].
    scores: Lanes<Score>,
    factors: Lanes<Score>,
    deferred_bounds: Lanes<Score>,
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
    /// The factor of the [`discount`], and the most that the deferred clauses score before it.
    pub factor: Score,
    pub deferred_bound: Score,
    shares: &'a [Lanes<Score>],
    lane: usize,
}

impl Candidate<'_> {
    /// The most that `clause` earns of its highest score. It is 0 only if it cannot match.
    #[inline]
    pub fn share_of(&self, clause: &DependentClause) -> Score {
        let mut shares = clause.terms.iter().map(|&term| self.shares[term][self.lane]);
        match clause.bound {
            Bound::LeastFrequent => {
                shares.fold(1.0, |least, share| if share < least { share } else { least })
            }
            Bound::AllPresent => shares.all(|share| share > 0.0).into(),
            Bound::AnyPresent => shares.any(|share| share > 0.0).into(),
        }
    }
}

impl Batch {
    pub fn new(clauses: &Clauses, floor: Floor) -> Self {
        Self {
            docs: [0; _],
            alive: 0,
            norms: vec![[1.0; _]; clauses.fields.len()],
            shares: vec![[0.0; _]; clauses.terms.len()],
            scores: [0.0; _],
            factors: [0.0; _],
            deferred_bounds: [0.0; _],
            bounds: [0.0; _],
            covered: [0; _],
            have_clause: 0,
            floor,
            level: Level::new(),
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
                self.tighten(simd, clauses, threshold);
                let is_done = known == clauses.terms.len();
                // With a threshold, the floor turns few more away.
                if self.alive != 0 && (is_done || threshold <= 0.0) {
                    self.test_floor(simd, clauses);
                }
                if self.alive == 0 || is_done {
                    break;
                }
                let end = (known + step).min(clauses.terms.len());
                (known..end).for_each(|term| self.look_up(term, clauses));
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
            factor: self.factors[lane],
            deferred_bound: self.deferred_bounds[lane],
            shares: &self.shares,
            lane,
        }
    }

    #[inline(always)]
    fn read_columns<S: Simd>(&mut self, simd: S, window: &Window, clauses: &Clauses) {
        for (norms, (_, saturation)) in self.norms.iter_mut().zip(&clauses.fields) {
            norms.iter_mut().zip(self.docs).for_each(|(norm, doc)| *norm = saturation.norm(doc));
        }
        let (read, unread) = self.shares.split_at_mut(window.read_terms);
        for (shares, term) in read.iter_mut().zip(&clauses.terms) {
            let Some(bytes) = term.column.bytes().map(|it| it.0.as_flattened()) else {
                *shares = [0.0; _];
                continue;
            };
            let mut frequencies = [0; LANES];
            let lanes = frequencies.iter_mut().zip(&self.docs);
            if term.column.overflows() {
                lanes.for_each(|(it, &doc)| {
                    *it = term.column.frequency(doc).unwrap_or(0).cast_signed()
                });
            } else {
                // The lanes that are not in use hold documents of earlier windows.
                let offset = |doc: DocId| doc.wrapping_sub(window.start) as usize % COLUMN_LENGTH;
                lanes.for_each(|(it, &doc)| *it = bytes[offset(doc)].into());
            }
            let frequencies: f32x16<S> = i32x16::load_array(simd, frequencies).to_float();
            let norms = f32x16::load_array_ref(simd, &self.norms[term.field]);
            (frequencies / (frequencies + norms)).store_array(shares);
        }
        unread.fill([1.0; _]);
    }

    #[inline]
    fn look_up(&mut self, index: usize, clauses: &mut Clauses) {
        let term = &mut clauses.terms[index];
        let (shares, norms) = (&mut self.shares[index], &self.norms[term.field]);
        let mut rest = self.alive;
        while rest != 0 {
            let lane = rest.trailing_zeros() as usize % LANES;
            let frequency =
                term.column.postings.frequency_in(self.docs[lane]).unwrap_or(0) as Score;
            shares[lane] = frequency / (frequency + norms[lane]);
            rest &= rest - 1;
        }
    }

    /// Adds up what is known of the terms, and drops the documents that fall short.
    #[inline(always)]
    fn tighten<S: Simd>(&mut self, simd: S, clauses: &Clauses, threshold: Score) {
        let zero = f32x16::splat(simd, 0.0);
        let (mut scores, mut query_shares) = (zero, zero);
        for (term, shares) in clauses.terms.iter().zip(&self.shares) {
            let shares = f32x16::load_array_ref(simd, shares);
            scores += shares * term.weight;
            query_shares += shares.simd_gt(0.0).select(f32x16::splat(simd, term.query_share), zero);
        }
        let (mut deferred, mut expansions) = (zero, zero);
        for clause in &clauses.deferred {
            deferred += self.shares_of(simd, clause) * clause.branch.max_score;
        }
        for clause in &clauses.expansions {
            expansions += self.shares_of(simd, clause) * clause.branch.max_score;
        }
        let factors = discount::factors(query_shares);
        let bounds = scores + expansions + deferred * factors;
        self.alive &= bounds.simd_gt(threshold).to_bitmask() as u32;
        scores.store_array(&mut self.scores);
        factors.store_array(&mut self.factors);
        deferred.store_array(&mut self.deferred_bounds);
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
        for clause in clauses.deferred.iter().chain(&clauses.expansions) {
            let may_match = self.shares_of(simd, clause).simd_gt(0.0);
            covered |= may_match.select(u32x16::splat(simd, clause.covers), no_slots);
        }
        self.alive &= meet(simd, &self.floor.weight, covered);
        self.alive &= meet(simd, &self.floor.characters, covered);
    }

    /// [`Candidate::share_of`] for each document.
    #[inline(always)]
    fn shares_of<S: Simd>(&self, simd: S, clause: &DependentClause) -> f32x16<S> {
        let (mut least, mut most) = (f32x16::splat(simd, 1.0), f32x16::splat(simd, 0.0));
        for &term in &clause.terms {
            let shares = f32x16::load_array_ref(simd, &self.shares[term]);
            (least, most) = (least.min(shares), most.max(shares));
        }
        match clause.bound {
            Bound::LeastFrequent => least,
            Bound::AllPresent => least.ceil(),
            Bound::AnyPresent => most.ceil(),
        }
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
