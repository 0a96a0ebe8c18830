//! Goh, Asahara and Matsumoto: an SVM tags characters, told what both maximum matchings found.

use crate::common::lexicon::Lexicon;
use crate::common::linear::{Features, features, window};
use crate::common::position::Position;
use crate::common::svm::{self, Svm};
use crate::common::text::Line;
use crate::experiment::{Experiment, Row};
use crate::matching;

/// Chosen on held-out lines.
const COST: f32 = 0.1;

pub fn rows(experiment: &Experiment) -> Vec<Row> {
    let lines = &experiment.lines;
    let measure =
        |name, goh: &Goh, lexicon| experiment.measure(name, |text| goh.tag(lexicon, text));
    let complete = matching::complete_lexicon(experiment);
    // The other half then holds unknown words, and the SVM learns to repair them.
    let half = Lexicon::of(lines.iter().step_by(2));
    let repairer = Goh::train(&half, lines);
    vec![
        measure("Goh, complete dictionary", &Goh::train(&complete, lines), &complete),
        measure("Goh, dictionary of half the training lines", &repairer, &half),
        measure("Goh, trained with that half, run with all", &repairer, &Lexicon::of(lines)),
    ]
}

struct Goh(Svm);

impl Goh {
    fn train(lexicon: &Lexicon, lines: &[Line]) -> Self {
        let examples = |line| {
            let Line { chars, positions, .. }: &Line = line;
            svm::examples(positions, describe(lexicon, chars))
        };
        Self(Svm::train(lines.iter().flat_map(examples), COST))
    }

    fn tag(&self, lexicon: &Lexicon, text: &[char]) -> Vec<Position> {
        self.0.tag(text.len(), describe(lexicon, text))
    }
}

/// The features of the next character. Pairs stand in for a polynomial kernel.
fn describe(lexicon: &Lexicon, text: &[char]) -> impl Fn(&[Position]) -> Features<34> {
    let forward = matching::forward(lexicon, text);
    let matchings = Vec::from_iter(forward.into_iter().zip(matching::backward(lexicon, text)));
    move |tagged| {
        // Characters, matchings and earlier tags; index 2 is the character to tag.
        let c = window(text, tagged.len(), u32::from);
        let m = window(&matchings, tagged.len(), |(a, b)| 4 * a as u32 + b as u32);
        let t = window(tagged, tagged.len(), |position| position as u32);
        #[rustfmt::skip]
        let conjunctions: [&[u32]; 34] = [
            &[c[0]], &[c[1]], &[c[2]], &[c[3]], &[c[4]],
            &c[0..2], &c[1..3], &c[2..4], &c[3..5], &[c[1], c[3]],
            &[m[2]], &m[0..2], &m[1..3], &m[2..4], &m[3..5], &[m[1], m[3]],
            &[c[0], m[0]], &[c[1], m[1]], &[c[2], m[2]], &[c[3], m[3]], &[c[4], m[4]],
            &[c[2], m[1]], &[c[2], m[3]], &[c[1], m[2]], &[c[3], m[2]],
            &[t[1]], &t[0..2], &[t[0], c[1]],
            &[t[1], c[1]], &[t[1], c[2]], &[t[1], c[3]],
            &[t[1], m[1]], &[t[1], m[2]], &[t[1], m[3]],
        ];
        features(conjunctions)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn it_learns_which_matching_to_trust() {
        let lexicon = Lexicon::of(&lines("研究 研究生 生命 发展 发展商 商业"));
        let goh = Goh::train(&lexicon, &lines(&"研究 生命\n研究生 很 忙\n".repeat(5)));
        // No character was in training, so only the matchings can decide.
        assert_eq!(cut("发展商业", |text| goh.tag(&lexicon, text)), "发展 商业");
        assert_eq!(cut("发展商来了", |text| goh.tag(&lexicon, text)), "发展商 来 了");
    }
}
