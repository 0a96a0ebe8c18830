//! The part of a query that is expanded.

use std::ops::Range;

use crate::normalize::normalize;

const MAX_KEYWORDS: usize = 8;

/// A stretch of consecutive words that are neither quoted nor excluded.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Typed<'a> {
    /// The stretch, with its spaces and punctuation.
    pub text: &'a str,
    /// The bytes of each word, in order. A word that has parts gives those.
    pub words: &'a [Range<usize>],
    /// Whether more may yet be typed at its end.
    pub is_unfinished: bool,
}

impl<'a> Typed<'a> {
    pub fn new(text: &'a str, words: &'a [Range<usize>]) -> Self {
        Self { text, words, is_unfinished: false }
    }

    /// Whether there are so many words that a doubtful spelling of one would cost more than it adds.
    pub fn is_sentence(&self) -> bool {
        self.words.len() > MAX_KEYWORDS
    }

    pub fn word(&self, index: usize) -> &'a str {
        &self.text[self.words[index].clone()]
    }

    /// The text from the first of one or more `words` to the last.
    pub fn span(&self, words: Range<usize>) -> &'a str {
        &self.text[self.words[words.start].start..self.words[words.end - 1].end]
    }

    /// The spaces and punctuation between a word and the one before it, or the start.
    pub fn gap_before(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |previous| self.words[previous].end);
        &self.text[start..self.words[index].start]
    }

    /// Whether there is a word at `index` that touches the one before it.
    pub fn is_joined(&self, index: usize) -> bool {
        (1..self.words.len()).contains(&index) && self.gap_before(index).is_empty()
    }

    /// The longest stretches of words that are each `is_part`, and each but the first `goes_on`.
    pub fn runs(
        &self,
        is_part: impl Fn(usize) -> bool,
        goes_on: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = Range<usize>> {
        let mut indexes = (0..self.words.len()).peekable();
        std::iter::from_fn(move || {
            let start = indexes.find(|&index| is_part(index))?;
            while indexes.next_if(|&index| is_part(index) && goes_on(index)).is_some() {}
            Some(start..indexes.peek().copied().unwrap_or(self.words.len()))
        })
    }

    /// Whether typing may go on in the word before the one at `index`.
    pub fn may_go_on_at(&self, index: usize) -> bool {
        self.is_unfinished
            && index == self.words.len()
            && self.words.last().is_some_and(|word| word.end == self.text.len())
    }

    /// The index after the word that ends at the byte `end`, if one does.
    pub fn word_after(&self, end: usize) -> Option<usize> {
        self.words.binary_search_by_key(&end, |word| word.end).ok().map(|index| index + 1)
    }

    /// The words that have any of these `bytes`.
    pub fn words_over(&self, bytes: Range<usize>) -> Range<usize> {
        self.words.partition_point(|word| word.end <= bytes.start)
            ..self.words.partition_point(|word| word.start < bytes.end)
    }
}

/// A [`Typed`] in normalised characters, with the same words.
pub(super) struct Folded {
    text: String,
    words: Vec<Range<usize>>,
    is_unfinished: bool,
}

impl Folded {
    pub fn new(typed: &Typed) -> Self {
        let mut text = String::with_capacity(typed.text.len());
        let mut words = Vec::with_capacity(typed.words.len());
        let mut read = 0;
        // Words overlap where one character, such as ㍿, folds to several.
        let mut fold_up_to = |end: usize| {
            if let Some(piece) = typed.text.get(read..end) {
                text.push_str(&normalize(piece));
                read = end;
            }
            text.len()
        };
        for word in typed.words {
            words.push(fold_up_to(word.start)..fold_up_to(word.end));
        }
        fold_up_to(typed.text.len());
        Self { text, words, is_unfinished: typed.is_unfinished }
    }

    pub fn typed(&self) -> Typed<'_> {
        Typed { text: &self.text, words: &self.words, is_unfinished: self.is_unfinished }
    }
}
