//! The normalised text of a token.

use super::piece::Piece;
use crate::Kind;
use crate::decoder::Decoder;
use crate::dictionary::UserLexicon;
use crate::normalize::{Cells, Class, variants};

/// Longer terms are cut short. Their offsets still cover the whole.
pub(super) const MAX_TERM_BYTES: usize = 1000;

#[inline(always)]
pub(super) fn spell(cells: &Cells, piece: &Piece, term: &mut String) {
    term.clear();
    for cell in piece.cells.clone() {
        if cells.classes[cell].is_cjk() && term.len() + 4 <= MAX_TERM_BYTES {
            term.push(cells.chars[cell]);
        } else {
            spell_other(cells, cell, piece.kind, term);
        }
    }
}

fn spell_other(cells: &Cells, cell: usize, kind: Kind, term: &mut String) {
    if term.len() + cells.spelling(cell).len().max(4) > MAX_TERM_BYTES || !cells.is_in_term(cell) {
        return;
    }
    match cells.classes[cell] {
        Class::Punctuation if kind == Kind::ForeignName => term.push('·'),
        _ => cells.write(cell, term),
    }
}

/// Gives a word the term of its word-level variant group.
#[inline(always)]
pub(super) fn respell(
    decoder: &Decoder,
    piece: &Piece,
    user: Option<&UserLexicon>,
    term: &mut String,
) {
    let own = user.filter(|_| piece.kind == Kind::UserWord).and_then(|user| user.terms.get(term));
    let built_in =
        || decoder.may_be_respelled(piece.cells.start).then(|| variants::respell(term))?;
    if let Some(other) = own.map(String::as_str).or_else(built_in) {
        term.clear();
        term.push_str(other);
    }
}

pub(super) fn truncate(text: &str) -> &str {
    let end = (0..=text.len().min(MAX_TERM_BYTES)).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dictionary;
    use crate::decoder::Input;
    use crate::normalize::FIRST;

    #[test]
    fn the_dictionary_marks_every_spelling() {
        let mut decoder = Decoder::new();
        for (text, _) in variants::spellings() {
            decoder.start(&Input { text, dictionary: &Dictionary::default(), user: None });
            assert!(decoder.may_be_respelled(FIRST), "{text}");
        }
    }
}
