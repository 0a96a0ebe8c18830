//! A phrase that certain terms must not stand beside or within.

use super::key::{Key, Keys, Pattern, Place, Positions};
use super::phrase::Phrase;

/// A position, counted from one end of a match.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) enum Spot {
    FromStart(i32),
    /// From the position after the match.
    FromEnd(i32),
}

#[derive(Debug)]
pub(in crate::search) struct Guarded {
    phrase: Phrase,
    /// Those of the phrase, then one for each of `spots`.
    keys: Keys,
    spots: Vec<Spot>,
}

impl Guarded {
    /// Matches where `phrase` does, unless any of the `forbidden` keys is at its spot.
    pub fn new(phrase: Phrase, forbidden: impl IntoIterator<Item = (Spot, Key)>) -> Self {
        let (spots, forbidden): (Vec<_>, Vec<_>) = forbidden.into_iter().unzip();
        let mut keys = phrase.keys().clone();
        keys.all.extend(forbidden);
        Self { phrase, keys, spots }
    }
}

impl Pattern for Guarded {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        self.phrase.find(positions, found);
        for (key, &spot) in (self.phrase.keys().all.len()..).zip(&self.spots) {
            found.retain(|place| {
                let position = match spot {
                    Spot::FromStart(by) => place.start.checked_add_signed(by),
                    Spot::FromEnd(by) => place.end.checked_add_signed(by),
                };
                position.is_none_or(|position| positions.of(key).binary_search(&position).is_err())
            });
        }
    }
}
