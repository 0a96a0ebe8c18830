//! Mixes the values of some keys into the scores.

use std::sync::Arc;

use tantivy::{DocAddress, Score};

use crate::index::ordinals::Ordinals;

/// The most that a score rises, as a share of itself.
const MAX_RISE: Score = 0.3;

/// A factor for each document. It goes by rank, which suits counts with a long tail, ratings and
/// dates alike, and which no outlier can squeeze.
pub(super) struct Boost {
    /// Each key's ordinals, the favoured value first, with the rise for each value that one beats.
    steps: Vec<(Arc<Ordinals>, Score)>,
    /// No document has a greater factor.
    pub max_factor: Score,
}

impl Boost {
    /// The weights are not negative.
    pub fn new(mut weighted: Vec<(Arc<Ordinals>, f32)>) -> Self {
        let total = weighted.iter().map(|&(_, weight)| f64::from(weight)).sum::<f64>().max(1.0);
        weighted.retain(|(ordinals, _)| ordinals.count > 1);
        let mut max_factor = 1.0;
        for (ordinals, weight) in &mut weighted {
            let last = (ordinals.count - 1) as Score;
            *weight = MAX_RISE * (f64::from(*weight) / total) as Score / last;
            max_factor += *weight * last;
        }
        Self { steps: weighted, max_factor }
    }

    pub fn is_none(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn factor(&self, address: DocAddress) -> Score {
        self.steps.iter().fold(1.0, |factor, (ordinals, step)| {
            let beaten = ordinals.get(address).map_or(0, |ordinal| ordinals.count - 1 - ordinal);
            factor + step * beaten as Score
        })
    }
}
