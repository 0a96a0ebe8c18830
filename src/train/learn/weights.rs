//! The weights of attributes and rules, learned by AdaGrad and averaged over epochs.

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Shape};
use crate::dictionary::RULE_COUNT;

/// The offset of the rules' weights.
pub(crate) const RULES: usize = 0;
/// That of the corrections to them that rough sentences learn instead, and that are not compiled.
/// Everyday text has few names, and would otherwise teach that all names are unlikely.
pub(crate) const ROUGH_RULES: usize = RULE_COUNT;

const RATE: f32 = 0.07;
/// A rule has no other attributes to move with it, so it needs longer steps.
const RULE_RATE: f32 = 0.25;
/// Keeps a weight's first, tiny gradients from taking full steps.
const DAMPING: f32 = 0.1;
/// The squared gradients that a base dictionary is taken to have seen already: for weights that
/// many words share, and for those of one character. Without them, one sentence could move every cut.
const SHARED_EXPERIENCE: f32 = 200_000.0;
const CHARACTER_EXPERIENCE: f32 = 100.0;
/// A word's own weights must then do all the work of correcting it.
const ADAPTING_RATE: f32 = 0.3;

#[derive(Default)]
pub(crate) struct Weights {
    is_adapting: bool,
    /// Where each attribute's weights start. The rules come first.
    offsets: FxHashMap<(Shape, Attribute), u32>,
    values: Vec<f32>,
    rates: Vec<f32>,
    squared_gradients: Vec<f32>,
    sums: Vec<f32>,
    summed: u32,
}

impl Weights {
    /// With `is_adapting`, they are corrections to a base dictionary.
    pub fn new(is_adapting: bool) -> Self {
        let mut weights = Self { is_adapting, ..Self::default() };
        weights.grow(
            ROUGH_RULES + RULE_COUNT,
            RULE_RATE,
            if is_adapting { SHARED_EXPERIENCE } else { 0.0 },
        );
        weights
    }

    fn grow(&mut self, width: usize, rate: f32, experience: f32) {
        let len = self.values.len() + width;
        self.values.resize(len, 0.0);
        self.rates.resize(len, rate);
        self.squared_gradients.resize(len, experience);
        self.sums.resize(len, 0.0);
    }

    /// The offset of an attribute, which is given weights if it has none.
    pub fn intern(&mut self, shape: Shape, attribute: Attribute) -> usize {
        self.find(shape, attribute).unwrap_or_else(|| {
            let offset = self.values.len();
            let (rate, experience) = match (attribute, shape) {
                _ if !self.is_adapting => (RATE, 0.0),
                (Attribute::Own(_), Shape::Char | Shape::CharNearKana)
                | (Attribute::First(_) | Attribute::Last(_), _) => (RATE, CHARACTER_EXPERIENCE),
                (Attribute::Own(_), _) => (ADAPTING_RATE, 0.0),
                _ => (RATE, SHARED_EXPERIENCE),
            };
            self.grow(shape.width(), rate, experience);
            self.offsets.insert((shape, attribute), offset as u32);
            offset
        })
    }

    pub fn find(&self, shape: Shape, attribute: Attribute) -> Option<usize> {
        self.offsets.get(&(shape, attribute)).map(|&offset| offset as usize)
    }

    /// Adds the weights at `offset`, times `value`, to `sums`.
    #[inline]
    pub fn add_to(&self, sums: &mut [f32], offset: usize, value: f32) {
        for (sum, weight) in sums.iter_mut().zip(&self.values[offset..]) {
            *sum += weight * value;
        }
    }

    /// Moves the weights at `offset` up a gradient, which is `gradients` times `value`.
    #[inline]
    pub fn ascend(&mut self, offset: usize, gradients: &[f32], value: f32) {
        let rate = self.rates[offset];
        let weights = self.values[offset..].iter_mut().zip(&mut self.squared_gradients[offset..]);
        for ((weight, squared), gradient) in weights.zip(gradients) {
            let gradient = gradient * value;
            *squared += gradient * gradient;
            *weight += rate * gradient / (*squared + DAMPING).sqrt();
        }
    }

    /// Counts the present weights towards the average.
    pub fn remember(&mut self) {
        self.sums.iter_mut().zip(&self.values).for_each(|(sum, weight)| *sum += weight);
        self.summed += 1;
    }

    pub fn into_average(mut self) -> Self {
        self.values = self.sums.iter().map(|sum| sum / self.summed.max(1) as f32).collect();
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn adapting_moves_a_word_far_more_than_what_it_shares() {
        let mut weights = Weights::new(true);
        let [own, shared] = [Attribute::Own(0), Attribute::Seen(1)].map(|attribute| {
            let offset = weights.intern(Shape::Long, attribute);
            (0..12).for_each(|_| weights.ascend(offset, &[1.0], 1.0));
            weights.values[offset]
        });
        assert!(own > 1.0 && (0.0..0.01).contains(&shared), "{own} {shared}");
    }
}
