//! The normalised text of a token.

use once_cell::sync::Lazy;

use super::stream::Piece;
use crate::Kind;
use crate::dictionary::UserLexicon;
use crate::normalize::{Cells, Class, PairFilter, variants};

/// Longer terms are cut short. Their offsets still cover the whole.
pub(super) const MAX_TERM_BYTES: usize = 1000;

/// The first two characters of each spelling that has another term.
static RESPELLED: Lazy<PairFilter> = Lazy::new(|| {
    let mut filter = PairFilter::default();
    for (spelling, _) in variants::spellings() {
        let mut chars = spelling.chars();
        if let (Some(first), Some(second)) = (chars.next(), chars.next()) {
            filter.insert(first, second);
        }
    }
    filter
});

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
pub(super) fn respell(cells: &Cells, piece: &Piece, user: Option<&UserLexicon>, term: &mut String) {
    let start = piece.cells.start;
    let other = match user {
        Some(user) if piece.kind == Kind::UserWord && user.terms.contains_key(term) => {
            user.terms.get(term).map(String::as_str)
        }
        _ if RESPELLED.may_contain(cells.chars[start], cells.chars[start + 1]) => {
            variants::respell(term)
        }
        _ => None,
    };
    if let Some(other) = other {
        term.clear();
        term.push_str(other);
    }
}

pub(super) fn truncate(text: &str) -> &str {
    let end = (0..=text.len().min(MAX_TERM_BYTES)).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}
