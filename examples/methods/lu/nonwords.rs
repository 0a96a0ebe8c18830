//! Repairs to the two-character words that a tagger makes up or misses.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::common::counts::{Counts, ratio};
use crate::common::lexicon::Lexicon;
use crate::common::position::Position::{self, Begin, End, Single};
use crate::common::text::Line;

/// How often a character must have stood alone for its absence from new words to count.
const FREQUENT: f64 = 1000.0;

/// The least probability that a new word's characters begin and end a word. Both limits were
/// chosen on held-out lines.
const MIN_PROBABILITY: f64 = 0.003;

pub struct NonwordFilter {
    positions: Counts<(char, Position)>,
    /// The characters of the two-character words seen once, which stand for new words.
    productive: FxHashSet<(char, Position)>,
    /// The pairs of characters that were a word wherever they met.
    inseparable: Lexicon,
}

impl NonwordFilter {
    pub fn learn(lines: &[Line]) -> Self {
        let words = || lines.iter().flat_map(Line::words).filter(|word| word.len() == 2);
        let as_word = Counts::from_iter(words());
        let as_pair = Counts::from_iter(lines.iter().flat_map(|line| line.chars.windows(2)));
        let rare = words().filter(|word| as_word.of(word) == 1.0);
        Self {
            positions: lines.iter().flat_map(Line::tagged_chars).collect(),
            productive: rare.flat_map(|word| [(word[0], Begin), (word[1], End)]).collect(),
            inseparable: words().filter(|word| as_word.of(word) == as_pair.of(word)).collect(),
        }
    }

    /// The words to make, in order.
    pub fn find(
        &self,
        lexicon: &Lexicon,
        text: &[char],
        positions: &[Position],
    ) -> Vec<Range<usize>> {
        let is_known = |start: usize| lexicon.contains(&text[start..start + 2]);
        let (mut words, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let len = match positions[at..] {
                [Single, Single, ..] if self.inseparable.contains(&text[at..at + 2]) => Some(2),
                [Single, Begin, End, ..] if is_known(at) && !is_known(at + 1) => Some(2),
                [Begin, End, ..] if !is_known(at) && self.is_unlikely(text[at], text[at + 1]) => {
                    Some(1)
                }
                _ => None,
            };
            words.extend(len.map(|len| at..at + len));
            at += len.unwrap_or(1);
        }
        words
    }

    fn is_unlikely(&self, first: char, second: char) -> bool {
        let chars = [(first, Begin), (second, End)];
        let is_barren = |(c, position)| {
            self.positions.of((c, Single)) >= FREQUENT && !self.productive.contains(&(c, position))
        };
        let probability = |(c, position)| {
            let total = Position::ALL.map(|any| self.positions.of((c, any))).iter().sum();
            ratio(self.positions.of((c, position)), total)
        };
        chars.into_iter().any(is_barren)
            || chars.map(probability).iter().product::<f64>() < MIN_PROBABILITY
    }
}
