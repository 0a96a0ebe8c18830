//! Discounts the deferred clauses of a document that has little else of the query.
//!
//! Two common characters are neighbours somewhere by chance. Without the discount, any document
//! that has both might rank, and reading its positions made questions five times as slow.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use tantivy::Score;

/// Deferred clauses count in full in a document that has this share of the weight of the terms.
const UNDISCOUNTED_SHARE: Score = 0.28;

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

    /// The share of its score that a deferred clause keeps, in a document whose terms have this
    /// `weight`. It falls with the fourth power.
    pub fn factor(self, weight: Score) -> Score {
        let share = (weight * self.per_weight).min(1.0);
        (share * share) * (share * share)
    }

    /// [`factor`](Self::factor) for many documents.
    #[inline(always)]
    pub fn factors<S: Simd>(self, weights: f32x16<S>) -> f32x16<S> {
        let shares = (weights * self.per_weight).min(1.0);
        (shares * shares) * (shares * shares)
    }
}
