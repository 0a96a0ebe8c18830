//! The weights of attributes and rules, learned by AdaGrad and averaged over epochs.

use rustc_hash::FxHashMap;

use super::attributes::{Attribute, Shape};
use crate::dictionary::RULE_COUNT;

const RATE: f32 = 0.07;
/// A rule has no other attributes to move with it, so it needs longer steps.
const RULE_RATE: f32 = 0.25;
/// Keeps a weight's first, tiny gradients from taking full steps.
const DAMPING: f32 = 0.1;

pub(super) struct Weights {
    /// Where each attribute's weights start. The rules come first.
    offsets: FxHashMap<(Shape, Attribute), u32>,
    values: Vec<f32>,
    squared_gradients: Vec<f32>,
    sums: Vec<f32>,
    summed: u32,
}

impl Weights {
    pub fn new() -> Self {
        let zeros = vec![0.0; RULE_COUNT];
        Self {
            offsets: FxHashMap::default(),
            values: zeros.clone(),
            squared_gradients: zeros.clone(),
            sums: zeros,
            summed: 0,
        }
    }

    /// The offset of an attribute, which is given weights if it has none.
    pub fn intern(&mut self, shape: Shape, attribute: Attribute) -> usize {
        *self.offsets.entry((shape, attribute)).or_insert_with(|| {
            let offset = self.values.len();
            for weights in [&mut self.values, &mut self.squared_gradients, &mut self.sums] {
                weights.resize(offset + shape.width(), 0.0);
            }
            offset as u32
        }) as usize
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
        let rate = if offset == 0 { RULE_RATE } else { RATE };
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
