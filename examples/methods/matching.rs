//! Maximum matching: take the longest word at hand, from the left or from the right.

use crate::common::lexicon::Lexicon;
use crate::common::position::{self, Position};
use crate::common::text::{Line, Reading};
use crate::experiment::{Experiment, Row};

pub fn rows(experiment: &Experiment) -> Vec<Row> {
    let lexicon = complete_lexicon(experiment);
    vec![
        experiment.measure("Forward matching, complete dictionary", |text| forward(&lexicon, text)),
        experiment
            .measure("Backward matching, complete dictionary", |text| backward(&lexicon, text)),
    ]
}

/// Every word, the test set's too, so that ambiguity is the only problem left.
pub fn complete_lexicon(experiment: &Experiment) -> Lexicon {
    let test_lines = Line::all(&experiment.split.test, Reading::Normalized);
    Lexicon::of(experiment.lines.iter().chain(&test_lines))
}

pub fn forward(lexicon: &Lexicon, text: &[char]) -> Vec<Position> {
    let mut positions = vec![Position::Single; text.len()];
    lexicon.find_all(text).for_each(|(word, _)| position::make_word(&mut positions, word));
    positions
}

pub fn backward(lexicon: &Lexicon, text: &[char]) -> Vec<Position> {
    let mut longest_ending_at = vec![1; text.len() + 1];
    for start in (0..text.len()).rev() {
        lexicon.prefixes(&text[start..]).for_each(|(len, _)| longest_ending_at[start + len] = len);
    }
    let mut positions = vec![Position::Single; text.len()];
    let mut end = text.len();
    while end > 0 {
        let start = end - longest_ending_at[end];
        position::make_word(&mut positions, start..end);
        end = start;
    }
    positions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn the_directions_disagree_where_words_overlap() {
        let lexicon = Lexicon::of(&lines("研究 研究生 生命 起源"));
        assert_eq!(cut("研究生命的起源", |text| forward(&lexicon, text)), "研究生 命 的 起源");
        assert_eq!(cut("研究生命的起源", |text| backward(&lexicon, text)), "研究 生命 的 起源");
    }
}
