//! Spellings that have other characters in the same places.

use std::ops::Range;

use crate::search::expand::speller::Offers;
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// Once a text has this many spellings, further characters change only by themselves.
const MAX_COMBINED: usize = 8;
const LONGEST: usize = 16;

/// Offers the `words` with any of their characters changed to one of its `substitutes`.
pub(super) fn offer<I: IntoIterator<Item = char>>(
    typed: &Typed,
    words: Range<usize>,
    substitutes: impl Fn(char) -> I,
    offers: &mut Offers,
) {
    let text = typed.span(words.clone());
    if text.chars().nth(LONGEST).is_some() {
        return;
    }
    let mut spellings = vec![text.to_owned()];
    // Going backwards keeps offsets true.
    for (at, own) in text.char_indices().rev() {
        let earlier = if spellings.len() < MAX_COMBINED { spellings.len() } else { 1 };
        for other in substitutes(own).into_iter().filter(|&other| other != own) {
            let other = other.to_string();
            for index in 0..if offers.may_hold(&other) { earlier } else { 0 } {
                let rest = &spellings[index][at + own.len_utf8()..];
                spellings.push([&text[..at], &other, rest].concat());
            }
        }
    }
    for spelling in spellings.into_iter().skip(1) {
        if offers.is_worth_checking(text, &spelling) && offers.holds(&spelling) {
            offers.add(words.clone(), MatchRule::Substring(spelling));
        }
    }
}
