//! The maximum-entropy model of a character's position, given the characters around it.

use crate::common::linear::{Features, SLOTS, Weights, features, window};
use crate::common::text::{Line, is_han_numeral};

/// Features seen no more often than this are ignored, as in the paper.
const CUTOFF: u32 = 10;
const EPOCHS: usize = 5;
/// The learning rate of the first epoch, chosen on held-out lines.
const RATE: f32 = 0.3;

pub struct MaximumEntropy(Weights);

impl MaximumEntropy {
    /// Maximises the likelihood by stochastic gradient ascent.
    pub fn train(lines: &[Line]) -> Self {
        let mut examples = Vec::from_iter(lines.iter().flat_map(|line| {
            (0..).zip(&line.positions).map(|(at, &truth)| (describe(&line.chars, at), truth))
        }));
        let mut counts = vec![0_u32; SLOTS];
        examples.iter().flat_map(|example| example.0).for_each(|slot| counts[slot as usize] += 1);

        let mut weights = Weights::zero();
        let mut rng = fastrand::Rng::with_seed(0);
        for epoch in 1..=EPOCHS {
            rng.shuffle(&mut examples);
            for &(features, truth) in &examples {
                let mut gradient = softmax(weights.scores(&features)).map(|expected| -expected);
                gradient[truth as usize] += 1.0;
                let frequent = features.into_iter().filter(|&slot| counts[slot as usize] > CUTOFF);
                weights.add(frequent, gradient.map(|slope| slope * RATE / epoch as f32));
            }
        }
        Self(weights)
    }

    /// The probability of each position for the character at `at`.
    pub fn probabilities(&self, text: &[char], at: usize) -> [f32; 4] {
        softmax(self.0.scores(&describe(text, at)))
    }
}

fn softmax(scores: [f32; 4]) -> [f32; 4] {
    let highest = scores.into_iter().fold(f32::MIN, f32::max);
    let odds = scores.map(|score| (score - highest).exp());
    let total: f32 = odds.iter().sum();
    odds.map(|odds| odds / total)
}

fn describe(text: &[char], at: usize) -> Features<20> {
    // Characters and their types; index 2 is the character at `at`.
    let c = window(text, at, u32::from);
    let y = window(text, at, |c| CharType::of(c) as u32);
    #[rustfmt::skip]
    let conjunctions: [&[u32]; 20] = [
        &[c[0]], &[c[1]], &[c[2]], &[c[3]], &[c[4]],
        &c[0..2], &c[1..3], &c[2..4], &c[3..5], &[c[1], c[3]],
        &[y[0]], &[y[1]], &[y[2]], &[y[3]], &[y[4]],
        &y[0..2], &y[1..3], &y[2..4], &y[3..5], &[y[1], y[3]],
    ];
    features(conjunctions)
}

enum CharType {
    Letter,
    Numeral,
    Hiragana,
    Katakana,
    Han,
    Symbol,
}

impl CharType {
    fn of(c: char) -> Self {
        match c {
            _ if c.is_ascii_alphabetic() => Self::Letter,
            _ if c.is_ascii_digit() || is_han_numeral(c) => Self::Numeral,
            'ぁ'..='ゖ' => Self::Hiragana,
            'ァ'..='ヺ' | 'ー' => Self::Katakana,
            _ if c.is_alphabetic() => Self::Han,
            _ => Self::Symbol,
        }
    }
}
