//! Frequencies, and the probabilities that they estimate.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The count to give an unseen event that must stay possible.
pub const UNSEEN: f64 = 0.5;

/// How often each event occurred. Counts come back as floats, since they are there to be divided.
pub struct Counts<E> {
    counts: FxHashMap<E, u32>,
    total: u32,
}

impl<E: Hash + Eq> Counts<E> {
    pub fn add(&mut self, event: E) {
        *self.counts.entry(event).or_default() += 1;
        self.total += 1;
    }

    pub fn of(&self, event: E) -> f64 {
        self.counts.get(&event).map_or(0.0, |&count| count.into())
    }

    /// The distinct events, in no particular order.
    pub fn events(&self) -> impl Iterator<Item = &E> {
        self.counts.keys()
    }

    pub fn total(&self) -> f64 {
        self.total.into()
    }

    /// The event's maximum-likelihood probability.
    pub fn share(&self, event: E) -> f64 {
        ratio(self.of(event), self.total())
    }
}

/// Division in which a condition that never occurred makes nothing likely.
pub fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

impl<E> Default for Counts<E> {
    fn default() -> Self {
        Self { counts: FxHashMap::default(), total: 0 }
    }
}

impl<E: Hash + Eq> FromIterator<E> for Counts<E> {
    fn from_iter<I: IntoIterator<Item = E>>(events: I) -> Self {
        let mut counts = Self::default();
        events.into_iter().for_each(|event| counts.add(event));
        counts
    }
}
