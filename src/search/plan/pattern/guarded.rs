//! A phrase that certain terms must not stand within.

use super::key::{Key, Keys, Pattern, Place, Positions};
use super::phrase::Phrase;

#[derive(Debug, PartialEq)]
pub(in crate::search) struct Guarded {
    phrase: Phrase,
    /// Those of the phrase, then one for each of `offsets`.
    keys: Keys,
    offsets: Vec<u32>,
}

impl Guarded {
    /// Matches where `phrase` does, unless any of the `forbidden` keys is at its offset from the start.
    pub fn new(phrase: Phrase, forbidden: impl IntoIterator<Item = (u32, Key)>) -> Self {
        let (offsets, forbidden): (Vec<_>, Vec<_>) = forbidden.into_iter().unzip();
        let mut keys = phrase.keys().clone();
        keys.all.extend(forbidden);
        Self { phrase, keys, offsets }
    }
}

impl Pattern for Guarded {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        self.phrase.find(positions, found);
        for (key, &offset) in (self.phrase.keys().all.len()..).zip(&self.offsets) {
            found.retain(|place| positions.of(key).binary_search(&(place.start + offset)).is_err());
        }
    }
}
