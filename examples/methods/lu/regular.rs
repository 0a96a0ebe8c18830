//! Unknown words with a regular structure: numeric compounds, reduplications and derivations.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::common::counts::Counts;
use crate::common::lexicon::{Lexicon, WordId};
use crate::common::position::{self, Position};
use crate::common::text::{Line, is_han_numeral};

/// The share of its matches in training that a numeric pattern must have been right about.
const MIN_PRECISION: f64 = 0.95;

/// The fewest words that a suffix must derive.
const MIN_DERIVATIONS: f64 = 3.0;

pub struct RegularWords {
    /// The [`shape`] of every training word with a number in it.
    shapes: Lexicon,
    reliable_shapes: FxHashSet<WordId>,
    suffixes: Lexicon,
}

impl RegularWords {
    pub fn learn(lines: &[Line], lexicon: &Lexicon) -> Self {
        let words = FxHashSet::from_iter(lines.iter().flat_map(Line::words));
        let is_numeric = |shape: &Vec<char>| shape.contains(&'0') || shape.contains(&'十');
        let shapes = words.iter().map(|word| shape(word)).filter(is_numeric).collect();
        Self {
            reliable_shapes: reliable_shapes(&shapes, lines),
            shapes,
            suffixes: unambiguous_suffixes(&words, lexicon),
        }
    }

    /// The words to make. A later one overrides an earlier one that it overlaps.
    pub fn find(&self, text: &[char], positions: &[Position]) -> Vec<Range<usize>> {
        let words = Vec::from_iter(position::words(positions));
        let derived = (words.windows(2))
            .filter(|pair| pair[0].len() >= 2 && self.suffixes.contains(&text[pair[1].clone()]))
            .map(|pair| pair[0].start..pair[1].end);
        let reduplicated = (text.windows(4).enumerate())
            .filter(|(_, chars)| is_reduplication(chars))
            .map(|(start, chars)| start..start + chars.len());
        let shape = shape(text);
        let numeric = (self.shapes.find_all(&shape))
            .filter_map(|(word, id)| self.reliable_shapes.contains(&id).then_some(word));
        derived.chain(reduplicated).chain(numeric).collect()
    }
}

/// The shapes that were nearly always a word: that of 1998年, but not that of 20年.
fn reliable_shapes(shapes: &Lexicon, lines: &[Line]) -> FxHashSet<WordId> {
    let (mut matches, mut right) = (Counts::default(), Counts::default());
    for line in lines {
        for (word, id) in shapes.find_all(&shape(&line.chars)) {
            matches.add(id);
            if position::is_word(&line.positions, word) {
                right.add(id);
            }
        }
    }
    right.events().copied().filter(|&id| right.of(id) >= MIN_PRECISION * matches.of(id)).collect()
}

/// The endings that derive words from known roots, and are never words themselves.
fn unambiguous_suffixes(words: &FxHashSet<&[char]>, lexicon: &Lexicon) -> Lexicon {
    let endings = Counts::from_iter(words.iter().flat_map(|&word| {
        let roots = lexicon.prefixes(word).filter(|&(len, _)| (2..word.len()).contains(&len));
        roots.map(|(len, _)| &word[len..])
    }));
    let is_suffix = |ending| endings.of(ending) >= MIN_DERIVATIONS && !words.contains(ending);
    endings.events().filter(|&&ending| is_suffix(ending)).collect()
}

/// The text with every digit as 0 and every Han numeral as 十.
fn shape(text: &[char]) -> Vec<char> {
    let generalise = |&c: &char| match c {
        '0'..='9' => '0',
        _ if is_han_numeral(c) => '十',
        _ => c,
    };
    text.iter().map(generalise).collect()
}

/// The pattern AABB. Shorter ones match too many chance neighbours.
fn is_reduplication(chars: &[char]) -> bool {
    let is_han = |c: &char| c.is_alphabetic() && !c.is_ascii();
    matches!(chars, [a, a2, b, b2] if a == a2 && b == b2 && a != b && is_han(a) && is_han(b))
}
