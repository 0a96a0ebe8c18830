//! Latin letters that stand for themselves among sounds: the k of kge, for K歌.

use super::lattice::{Fit, Lattice, Piece, Pieces, skip_gap};
use crate::search::expand::speller::Offers;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// A longer word is not searched for such letters.
const LONGEST_WORD: usize = 24;
/// The cost of a rare word.
const COST: u32 = 18;

pub(super) fn may_have_letters(word: &str) -> bool {
    (2..=LONGEST_WORD).contains(&word.len()) && word.bytes().all(|it| it.is_ascii_lowercase())
}

pub(super) fn is_letters(piece: &Piece) -> bool {
    piece.text.is_ascii()
}

/// Adds to `pieces` the terms of the index that are typed at `from`, with sounds in the same word.
pub(super) fn add_terms(
    typed: &Typed,
    lattice: &Lattice,
    from: usize,
    pieces: &mut Pieces,
    offers: &mut Offers,
) {
    let words = typed.words_over(from..from + 1);
    if words.is_empty() || typed.is_sentence() || !may_have_letters(typed.word(words.start)) {
        return;
    }
    let word = &typed.words[words.start];
    for to in from + 1..=word.end {
        let has_sounds = match to == word.end {
            true => from > word.start,
            false => !lattice.sounds_at(to).is_empty(),
        };
        let letters = &typed.text[from..to];
        if has_sounds && offers.has(Terms::Units, letters) {
            let piece = Piece::unlisted(letters.into(), COST, Fit::Exact);
            pieces.entry(skip_gap(typed.text, to)).or_default().push(piece);
        }
    }
}
