//! Discounts the deferred clauses of a document that has little else of the query.
//!
//! Two common characters are neighbours somewhere by chance. Without the discount, any document
//! that has both might rank, and reading its positions made questions five times as slow. The
//! discount is part of the score, so measure the ranking after changing its constant or its power.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use tantivy::Score;

use crate::query::WEIGHTS;

/// How much of its score a deferred clause keeps, in a document whose terms add up to this
/// [`query_share`](super::TermClause::query_share). It falls with the fourth power.
pub(super) fn factor(query_share: Score) -> Score {
    let ratio = (query_share * WEIGHTS.undiscounted_share.recip()).min(1.0);
    (ratio * ratio) * (ratio * ratio)
}

/// [`factor`] for many documents.
#[inline(always)]
pub(super) fn factors<S: Simd>(query_shares: f32x16<S>) -> f32x16<S> {
    let ratios = (query_shares * WEIGHTS.undiscounted_share.recip()).min(1.0);
    (ratios * ratios) * (ratios * ratios)
}
