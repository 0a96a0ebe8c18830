//! A segmentation, written as each character's position in its word.

use std::ops::Range;

use Position::{Begin, End, Inside, Single};

/// The B, I, E and S tags, which Lu calls L, M, R and W.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Position {
    Begin,
    Inside,
    End,
    Single,
}

impl Position {
    pub const ALL: [Self; 4] = [Begin, Inside, End, Single];

    fn new(starts_word: bool, ends_word: bool) -> Self {
        match (starts_word, ends_word) {
            (true, false) => Begin,
            (false, false) => Inside,
            (false, true) => End,
            (true, true) => Single,
        }
    }

    pub fn starts_word(self) -> bool {
        matches!(self, Begin | Single)
    }

    pub fn ends_word(self) -> bool {
        matches!(self, End | Single)
    }
}

/// The positions in a word of `len` characters.
pub fn of_word(len: usize) -> impl Iterator<Item = Position> {
    (1..=len).map(move |nth| Position::new(nth == 1, nth == len))
}

/// The positions in consecutive words of these lengths.
pub fn of_words(lengths: impl IntoIterator<Item = usize>) -> Vec<Position> {
    lengths.into_iter().flat_map(of_word).collect()
}

/// The characters of each word. Where a tagger contradicts itself, the ends of words decide.
pub fn words(positions: &[Position]) -> impl Iterator<Item = Range<usize>> {
    positions.split_inclusive(|position| position.ends_word()).scan(0, |end, word| {
        *end += word.len();
        Some(*end - word.len()..*end)
    })
}

/// Makes a word of the characters in `word`, and cuts them out of the words that they were in.
pub fn make_word(positions: &mut [Position], word: Range<usize>) {
    if let Some(before) = positions[..word.start].last_mut() {
        *before = Position::new(before.starts_word(), true);
    }
    if let Some(after) = positions.get_mut(word.end) {
        *after = Position::new(true, after.ends_word());
    }
    word.clone().zip(of_word(word.len())).for_each(|(at, position)| positions[at] = position);
}

/// Whether the characters in `range` are one whole word.
pub fn is_word(positions: &[Position], range: Range<usize>) -> bool {
    of_word(range.len()).eq(positions[range].iter().copied())
}
