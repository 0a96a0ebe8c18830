//! Linear scores for the four positions, over hashed features.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::position::Position;

/// The number of slots that features are hashed into.
pub const SLOTS: usize = 1 << 22;

/// The slots of a character's features.
pub type Features<const N: usize> = [u32; N];

/// A character's features and its true position.
pub type Example<const N: usize> = (Features<N>, Position);

/// Makes a feature of each conjunction of values.
pub fn features<const N: usize>(conjunctions: [&[u32]; N]) -> Features<N> {
    std::array::from_fn(|nth| {
        (FxBuildHasher.hash_one((nth, conjunctions[nth])) % SLOTS as u64) as u32
    })
}

/// The values of the five items centred on `at`, with a value of their own beyond the ends.
pub fn window<T: Copy>(items: &[T], at: usize, value: impl Fn(T) -> u32) -> [u32; 5] {
    std::array::from_fn(|nth| {
        items.get((at + nth).wrapping_sub(2)).map_or(u32::MAX, |&item| value(item))
    })
}

/// A weight for each slot and position.
pub struct Weights(Vec<[f32; 4]>);

impl Weights {
    pub fn zero() -> Self {
        Self(vec![[0.0; 4]; SLOTS])
    }

    pub fn scores(&self, features: &[u32]) -> [f32; 4] {
        features.iter().fold([0.0; 4], |scores, &slot| sum(scores, self.0[slot as usize]))
    }

    pub fn add(&mut self, features: impl IntoIterator<Item = u32>, steps: [f32; 4]) {
        for slot in features {
            self.0[slot as usize] = sum(self.0[slot as usize], steps);
        }
    }
}

fn sum(a: [f32; 4], b: [f32; 4]) -> [f32; 4] {
    std::array::from_fn(|nth| a[nth] + b[nth])
}
