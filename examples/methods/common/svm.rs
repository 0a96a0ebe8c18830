//! A left-to-right character tagger of four linear SVMs, each for one position against the rest.

use super::linear::{Example, Features, Weights};
use super::position::Position;

const EPOCHS: usize = 8;

pub struct Svm(Weights);

impl Svm {
    /// Minimises the hinge loss by coordinate descent on the dual problem. The higher the `cost`
    /// of a violated margin, the closer the fit.
    pub fn train<const N: usize>(examples: impl Iterator<Item = Example<N>>, cost: f32) -> Self {
        let mut examples = Vec::from_iter(examples.map(|example| (example, [0.0_f32; 4])));
        let mut weights = Weights::zero();
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..EPOCHS {
            rng.shuffle(&mut examples);
            for ((features, truth), multipliers) in &mut examples {
                let scores = weights.scores(features);
                let steps = std::array::from_fn(|class| {
                    let sign = if class == *truth as usize { 1.0 } else { -1.0 };
                    let old = multipliers[class];
                    // N features of value 1 have a squared norm of N.
                    let new = (old + (1.0 - sign * scores[class]) / N as f32).clamp(0.0, cost);
                    multipliers[class] = new;
                    sign * (new - old)
                });
                if steps != [0.0; 4] {
                    weights.add(*features, steps);
                }
            }
        }
        Self(weights)
    }

    /// Tags `len` characters. `features` describes the one after those tagged so far.
    pub fn tag<const N: usize>(
        &self,
        len: usize,
        features: impl Fn(&[Position]) -> Features<N>,
    ) -> Vec<Position> {
        let mut tagged = Vec::with_capacity(len);
        for _ in 0..len {
            let scores = self.0.scores(&features(&tagged));
            let better = |a, b| if scores[b as usize] > scores[a as usize] { b } else { a };
            tagged.push(Position::ALL.into_iter().fold(Position::Single, better));
        }
        tagged
    }
}

/// The examples that a line's true positions make, with `features` as in [`Svm::tag`].
pub fn examples<const N: usize>(
    truth: &[Position],
    features: impl Fn(&[Position]) -> Features<N>,
) -> impl Iterator<Item = Example<N>> {
    (0..truth.len()).map(move |at| (features(&truth[..at]), truth[at]))
}
