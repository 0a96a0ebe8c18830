//! What the terms of a document add up to, and what its phrases may add.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};
use tantivy::Score;

use super::plan::Slots;

/// A phrase counts in full in a document that has this share of the worth of the query's terms.
const FULL_TRUST: Score = 0.5;

/// The flag of every term that is a clue.
pub(super) const CLUE: u32 = 1;
/// That of every term that some other clue cannot match without.
pub(super) const HINT: u32 = 2;

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub score: Score,
    /// The most that phrases may add.
    pub promise: Score,
    /// The worth of the terms, however often they occur.
    pub worth: Score,
    /// The most that the clues may add whose hints it has.
    pub hope: Score,
    pub covered: Slots,
    pub flags: u32,
}

impl Tally {
    /// That of a term in a document where it earns `share` of its worth.
    #[inline]
    pub fn scaled(self, share: Score) -> Self {
        Self { score: self.score * share, promise: self.promise * share, ..self }
    }
}

impl Add for Tally {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            score: self.score + other.score,
            promise: self.promise + other.promise,
            worth: self.worth + other.worth,
            hope: self.hope + other.hope,
            covered: self.covered | other.covered,
            flags: self.flags | other.flags,
        }
    }
}

/// Discounts the phrases of a document that has little else of the query.
///
/// Two common characters are neighbours somewhere by chance. Without the discount, any document
/// that has both might rank, and reading its positions made questions five times as slow.
#[derive(Clone, Copy)]
pub(super) struct Trust {
    per_worth: Score,
}

impl Trust {
    /// `worth` is that of all the terms of the query that the collection has.
    pub fn new(worth: Score) -> Self {
        Self { per_worth: (FULL_TRUST * worth).recip().min(Score::MAX) }
    }

    /// The share of its score that a phrase keeps.
    #[inline]
    pub fn of(self, tally: &Tally) -> Score {
        let share = tally.worth * self.per_worth;
        let square = if share < 1.0 { share * share } else { 1.0 };
        square * square
    }

    /// The most that a document with this tally can score.
    #[inline]
    pub fn bound(self, tally: &Tally) -> Score {
        tally.score + tally.hope + tally.promise * self.of(tally)
    }
}

/// What the leading terms of a document must add up to, for it to be worth a closer look.
#[derive(Clone, Copy)]
pub(super) struct Hurdle {
    /// The most that the other terms add.
    pub rest: Tally,
    pub trust: Trust,
    pub need: Score,
}

impl Hurdle {
    #[inline]
    pub fn is_cleared(self, tally: Tally) -> bool {
        self.trust.bound(&(tally + self.rest)) > self.need
    }

    /// [`is_cleared`](Self::is_cleared) for the sums of eight tallies.
    #[inline(always)]
    pub fn are_cleared<S: Simd>(self, [score, promise, worth, hope]: [f32x8<S>; 4]) -> mask32x8<S> {
        let Self { rest, trust, need } = self;
        let share = ((worth + rest.worth) * trust.per_worth).min(1.0);
        let square = share * share;
        let phrases = (promise + rest.promise) * (square * square);
        ((score + rest.score) + (hope + rest.hope) + phrases).simd_gt(need)
    }
}
