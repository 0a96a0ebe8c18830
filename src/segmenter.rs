//! Words as slices of the source, without tantivy.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use crate::candidates::Edge;
use crate::decoder::{Decoder, Input, Scratch};
use crate::normalize::{Cells, Class};
use crate::{Dictionary, Kind, UserDictionary};

/// Cuts text into words, as written and with punctuation.
///
/// ```
/// use tantivy_han::{Kind, Segmenter};
///
/// let segmenter = Segmenter::new();
/// let words: Vec<_> = segmenter.segment("泷泽秀明主演的电影。").collect();
/// let texts: Vec<_> = words.iter().map(|word| word.text).collect();
/// assert_eq!(texts, ["泷泽秀明", "主演", "的", "电影", "。"]);
/// assert_eq!((words[0].kind, words[0].range()), (Kind::JapaneseName, 0..12));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Segmenter {
    dictionary: Dictionary,
    user_dictionary: UserDictionary,
    parts: bool,
}

impl Segmenter {
    /// A segmenter on the built-in dictionary.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses another compiled dictionary.
    #[must_use]
    pub fn with_dictionary(self, dictionary: Dictionary) -> Self {
        Self { dictionary, ..self }
    }

    /// Layers the user's words and variants over the dictionary.
    #[must_use]
    pub fn with_user_dictionary(self, user_dictionary: UserDictionary) -> Self {
        Self { user_dictionary, ..self }
    }

    /// Gives names and expressions as their parts, each with the kind of the whole.
    ///
    /// ```
    /// let segmenter = tantivy_han::Segmenter::new().with_parts(true);
    /// let parts: Vec<_> = segmenter.segment("2031年3月").map(|word| word.text).collect();
    /// assert_eq!(parts, ["2031", "年", "3", "月"]);
    /// ```
    #[must_use]
    pub fn with_parts(self, parts: bool) -> Self {
        Self { parts, ..self }
    }

    /// The words of `text`, in order. White space between words is left out.
    ///
    /// Only a thread's first call allocates.
    pub fn segment<'s, 't>(&'s self, text: &'t str) -> Words<'s, 't> {
        let mut scratch = Scratch::default();
        scratch.decoder().start(&self.input(text));
        Words { segmenter: self, text, scratch, rest: Edge::whole(0, 0, Kind::Word) }
    }

    #[inline]
    fn input<'a>(&'a self, text: &'a str) -> Input<'a> {
        Input { text, dictionary: &self.dictionary, user: self.user_dictionary.lexicon() }
    }
}

/// A word of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct Word<'t> {
    /// The word as written.
    pub text: &'t str,
    /// The byte offset of its start.
    pub start: usize,
    /// The byte offset just past its end.
    pub end: usize,
    /// What it was recognised as.
    pub kind: Kind,
}

impl Word<'_> {
    /// Its bytes in the text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// The iterator of [`Segmenter::segment`].
pub struct Words<'s, 't> {
    segmenter: &'s Segmenter,
    text: &'t str,
    scratch: Scratch,
    /// The parts of the current edge that are still to come.
    rest: Edge,
}

impl Words<'_, '_> {
    /// The next word or part that is not white space.
    #[inline(always)]
    fn next_piece(&mut self) -> Option<(Range<usize>, Kind, bool)> {
        let decoder: &mut Decoder = self.scratch.decoder();
        loop {
            let (piece, kind) = if self.rest.len() > 0 {
                (self.rest.take_part(), self.rest.kind)
            } else {
                let edge = decoder.next(&self.segmenter.input(self.text))?;
                if self.segmenter.parts && !matches!(edge.kind, Kind::Word | Kind::UserWord) {
                    self.rest = edge;
                    continue;
                }
                (edge.start..edge.end, edge.kind)
            };
            let cells = &decoder.cells;
            if cells.classes[piece.start] != Class::Space {
                let source = cells.source(piece.clone());
                let shares_source = cells.starts[piece.end] < source.end;
                return Some((source, kind_of(cells, piece, kind), shares_source));
            }
        }
    }

    /// A character such as ㍿ or ℃ folds to several cells, but cannot be cut in the source.
    #[cold]
    fn finish_character(&mut self, source: &mut Range<usize>, kind: &mut Kind) {
        while let Some((next, next_kind, shares_source)) = self.next_piece() {
            source.end = next.end;
            if *kind == Kind::Punctuation {
                *kind = next_kind;
            }
            if !shares_source {
                break;
            }
        }
    }
}

/// An ordinary word of one cell takes its kind from its class.
#[inline(always)]
fn kind_of(cells: &Cells, piece: Range<usize>, kind: Kind) -> Kind {
    let by_class = match cells.classes[piece.start] {
        Class::Punctuation | Class::Space => Kind::Punctuation,
        Class::Digit | Class::Numeral => Kind::Number,
        Class::Letter | Class::Hangul => Kind::OtherScript,
        Class::Emoji => Kind::Emoji,
        Class::Han | Class::Hiragana | Class::Katakana => Kind::Word,
    };
    std::hint::select_unpredictable((kind == Kind::Word) & (piece.len() == 1), by_class, kind)
}

impl<'t> Iterator for Words<'_, 't> {
    type Item = Word<'t>;

    #[inline]
    fn next(&mut self) -> Option<Word<'t>> {
        let (mut source, mut kind, shares_source) = self.next_piece()?;
        if shares_source {
            self.finish_character(&mut source, &mut kind);
        }
        Some(Word { text: &self.text[source.clone()], start: source.start, end: source.end, kind })
    }
}

impl FusedIterator for Words<'_, '_> {}

impl fmt::Debug for Words<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Words").finish_non_exhaustive()
    }
}
