//! Text as the methods see it: a slice of characters, without spaces.

use std::ops::Range;
use std::sync::LazyLock;

use tantivy_han::normalize;
use tantivy_han::train::{Corpus, Sentence};

use super::position::{self, Position};

/// How characters are read.
#[derive(Clone, Copy)]
pub enum Reading {
    AsWritten,
    /// Folded by the crate's normaliser, so rules spell their characters in Traditional forms.
    Normalized,
}

impl Reading {
    pub fn chars(self, text: &str) -> impl Iterator<Item = char> {
        static FOLDED: LazyLock<Vec<char>> = LazyLock::new(|| {
            (0..=0xFFFF).map(|code| fold(char::from_u32(code).unwrap_or_default())).collect()
        });
        text.chars().map(move |c| match self {
            Self::AsWritten => c,
            Self::Normalized => FOLDED.get(c as usize).copied().unwrap_or_else(|| fold(c)),
        })
    }
}

/// The few characters that fold to several, such as ℃, are kept: each needs exactly one tag.
fn fold(c: char) -> char {
    normalize(c.encode_utf8(&mut [0; 4])).parse().unwrap_or(c)
}

pub fn is_han_numeral(c: char) -> bool {
    matches!(c, '○' | '〇' | '零' | '一' | '二' | '兩' | '三' | '四' | '五' | '六' | '七' | '八')
        || matches!(c, '九' | '十' | '廿' | '百' | '千' | '萬' | '億')
}

/// A line to learn from.
pub struct Line {
    pub chars: Vec<char>,
    pub positions: Vec<Position>,
    /// The part of speech of each word.
    pub parts_of_speech: Vec<String>,
    /// The characters of each personal name.
    pub persons: Vec<Range<usize>>,
}

impl Line {
    pub fn all(corpus: &Corpus, reading: Reading) -> Vec<Self> {
        corpus.sentences().iter().map(|sentence| Self::new(sentence, reading)).collect()
    }

    fn new(sentence: &Sentence, reading: Reading) -> Self {
        let index = |byte: usize| sentence.text()[..byte].chars().filter(|&c| c != ' ').count();
        Self {
            chars: sentence.words().flat_map(|word| reading.chars(word.text)).collect(),
            positions: position::of_words(sentence.words().map(|word| word.text.chars().count())),
            parts_of_speech: sentence.words().map(|word| word.tag.into()).collect(),
            persons: sentence.persons().map(|bytes| index(bytes.start)..index(bytes.end)).collect(),
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &[char]> {
        position::words(&self.positions).map(|word| &self.chars[word])
    }

    pub fn tagged_chars(&self) -> impl Iterator<Item = (char, Position)> {
        self.chars.iter().copied().zip(self.positions.iter().copied())
    }
}

/// Tags the characters of `text`. A space parts words, as it does for the crate's decoder.
pub fn tag(text: &str, reading: Reading, tag: impl Fn(&[char]) -> Vec<Position>) -> Vec<Position> {
    let pieces = text.split(' ').filter(|piece| !piece.is_empty());
    pieces.flat_map(|piece| tag(&Vec::from_iter(reading.chars(piece)))).collect()
}

/// The bytes of each word of `text`, given the result of [`tag`].
pub fn word_bytes(text: &str, positions: &[Position]) -> Vec<Range<usize>> {
    let chars = text.char_indices().filter(|&(_, c)| c != ' ');
    let bytes = Vec::from_iter(chars.map(|(start, c)| start..start + c.len_utf8()));
    position::words(positions)
        .map(|word| bytes[word.start].start..bytes[word.end - 1].end)
        .collect()
}

/// The lines of a test's corpus.
#[cfg(test)]
pub fn lines(corpus: &str) -> Vec<Line> {
    Line::all(&Corpus::parse(corpus).unwrap(), Reading::Normalized)
}

/// `text` with a space at each of a tagger's cuts.
#[cfg(test)]
pub fn cut(text: &str, tagger: impl Fn(&[char]) -> Vec<Position>) -> String {
    let words = word_bytes(text, &tag(text, Reading::Normalized, tagger));
    Vec::from_iter(words.into_iter().map(|word| &text[word])).join(" ")
}
