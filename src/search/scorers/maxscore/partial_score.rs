//! What the terms of a document add up to, and what its other clauses may add.

use std::ops::{Add, AddAssign};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};
use tantivy::Score;

use crate::search::plan::Slots;

/// Deferred clauses count in full in a document that has this share of the weight of the terms.
const UNDISCOUNTED_SHARE: Score = 0.28;

/// The flag of every term that is a clause itself.
pub(super) const IS_CLAUSE: u32 = 1;
/// That of every term that names the candidates of an expansion.
pub(super) const LEADS_EXPANSION: u32 = 2;
/// The bits from this one on each stand for one term that a deferred clause requires.
pub(super) const FIRST_TERM_BIT: u32 = 2;

/// A sum over terms. That of one term alone is the most that it can add.
#[derive(Clone, Copy, Default)]
pub(in crate::search::scorers) struct PartialScore {
    /// BM25.
    pub score: Score,
    /// The most that deferred clauses may add, before the [`PhraseDiscount`]. Each is counted with
    /// its rarest term, as a phrase is no more frequent than that.
    pub phrase_bound: Score,
    /// Boost × idf, however often the terms occur. It decides the discount.
    pub matched_idf: Score,
    /// The most that the expansions may add which these terms lead.
    pub expansion_bound: Score,
    pub covered: Slots,
    pub flags: u32,
}

impl PartialScore {
    /// That of a term that is a clause.
    pub fn of_clause(weight: Score, covered: Slots) -> Self {
        Self { score: weight, matched_idf: weight, covered, flags: IS_CLAUSE, ..Self::default() }
    }

    /// What it covers, and its flags in the high half.
    #[inline]
    pub fn bits(&self) -> u64 {
        u64::from(self.flags) << u32::BITS | u64::from(self.covered)
    }

    /// That of a term in a document where its frequency earns this `share` of its weight.
    #[inline]
    pub fn saturated(self, share: Score) -> Self {
        Self { score: self.score * share, phrase_bound: self.phrase_bound * share, ..self }
    }
}

impl Add for PartialScore {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            score: self.score + other.score,
            phrase_bound: self.phrase_bound + other.phrase_bound,
            matched_idf: self.matched_idf + other.matched_idf,
            expansion_bound: self.expansion_bound + other.expansion_bound,
            covered: self.covered | other.covered,
            flags: self.flags | other.flags,
        }
    }
}

impl AddAssign for PartialScore {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// Discounts the deferred clauses of a document that has little else of the query.
///
/// Two common characters are neighbours somewhere by chance. Without the discount, any document
/// that has both might rank, and reading its positions made questions five times as slow.
#[derive(Clone, Copy)]
pub(in crate::search::scorers) struct PhraseDiscount {
    /// 1 over the weight from which on there is no discount.
    per_weight: Score,
}

impl PhraseDiscount {
    /// `weight` is that of all the terms of the query that the collection has.
    pub fn new(weight: Score) -> Self {
        Self { per_weight: (UNDISCOUNTED_SHARE * weight).recip().min(Score::MAX) }
    }

    /// The share of its score that a deferred clause keeps. It falls with the fourth power.
    #[inline]
    pub fn factor(self, partial: &PartialScore) -> Score {
        let share = partial.matched_idf * self.per_weight;
        let square = if share < 1.0 { share * share } else { 1.0 };
        square * square
    }

    /// The most that a document with these terms can score.
    #[inline]
    pub fn max_score(self, partial: &PartialScore) -> Score {
        partial.score + partial.expansion_bound + partial.phrase_bound * self.factor(partial)
    }
}

/// Tells from the terms that were read whether a document may still beat the threshold.
#[derive(Clone, Copy)]
pub(super) struct PruningBound {
    /// The most that the terms which were not read can add.
    pub unread: PartialScore,
    pub discount: PhraseDiscount,
    pub threshold: Score,
}

impl PruningBound {
    #[inline]
    pub fn is_competitive(self, partial: PartialScore) -> bool {
        self.discount.max_score(&(partial + self.unread)) > self.threshold
    }

    /// [`is_competitive`](Self::is_competitive) for eight documents.
    #[inline(always)]
    pub fn are_competitive<S: Simd>(
        self,
        [score, phrase_bound, matched_idf, expansion_bound]: [f32x8<S>; 4],
    ) -> mask32x8<S> {
        let Self { unread, discount, threshold } = self;
        let share = ((matched_idf + unread.matched_idf) * discount.per_weight).min(1.0);
        let square = share * share;
        let phrases = (phrase_bound + unread.phrase_bound) * (square * square);
        let expansions = expansion_bound + unread.expansion_bound;
        ((score + unread.score) + expansions + phrases).simd_gt(threshold)
    }
}
