//! What the search for sounds needs to know of a language.

use std::ops::Range;

use super::latin::is_letters;
use super::lattice::{Fit, Lattice, Piece, Pieces};
use crate::search::expand::speller::Offers;
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

pub(super) trait Language {
    /// The ways to hear the typed words.
    fn hear(&self, typed: &Typed, offers: &mut Offers) -> Lattice;

    /// The words of its table that start at `from`.
    fn listed_words(&self, lattice: &Lattice, from: usize, offers: &mut Offers) -> Pieces;

    /// Adds to `pieces` what no table has, and starts at `from`, where a typed word does.
    fn add_unlisted(
        &self,
        lattice: &Lattice,
        from: usize,
        pieces: &mut Pieces,
        offers: &mut Offers,
    );

    /// How far to seek some `words` of a `run`, which is as many as can be heard in a row.
    fn reach(&self, typed: &Typed, words: Range<usize>, run: Range<usize>) -> Reach;

    /// Whether the last of `pieces` keeps its reading after the others.
    fn keeps_reading(&self, _pieces: &[&Piece]) -> bool {
        true
    }

    /// Whether the last of `pieces` may follow the others. Latin letters in a row are one term.
    fn may_join(&self, pieces: &[&Piece]) -> bool {
        !matches!(pieces, [.., one, other] if is_letters(one) && is_letters(other))
            && self.keeps_reading(pieces)
    }

    /// What a document must hold of `text`.
    fn rule(&self, text: String) -> MatchRule;

    /// What a document must hold of any one of `choices`.
    fn rules(&self, choices: &[Choice]) -> Vec<MatchRule> {
        choices.iter().map(|choice| self.rule(choice.text.clone())).collect()
    }
}

/// A text that the index seems to hold.
pub(super) struct Choice {
    pub text: String,
    pub cost: u32,
    pub fit: Fit,
    /// Whether it is a word of the index, of two or more characters.
    pub is_term: bool,
}

/// What may stand for some typed words. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Reach {
    Nothing,
    /// One word of two or more characters.
    Word,
    /// Several words in a row.
    Phrase,
    /// One character.
    Character,
}
