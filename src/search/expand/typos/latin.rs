//! One slip in a Latin word: javascirpt.

use std::ops::Range;

use super::{commonest, may_be_slip, min_documents, offer};
use crate::normalize::Class;
use crate::search::expand::script::is_latin;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::{Nearby, Terms};

const LATIN_TERMS: Range<&str> = "a".."\u{1F00}";

pub(super) struct Latin;

impl Speller for Latin {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let (word, may_go_on) = (typed.word(index), typed.may_go_on_at(index + 1));
            if !word.chars().all(is_latin)
                || !may_be_slip(word)
                || is_in_code(typed, index)
                || !offers.is_collection()
                || (may_go_on && offers.has_prefix(word))
            {
                continue;
            }
            let Some(least) = min_documents(word, offers) else { continue };
            let mut terms = offers.nearby(Terms::Units, || Nearby::word(word, LATIN_TERMS));
            if terms.is_empty() && may_go_on {
                terms = offers.nearby(Terms::Units, || Nearby::prefix(word, LATIN_TERMS));
            }
            let counted = terms.into_iter().map(|term| {
                let count = offers.doc_freq(Terms::Units, &term);
                (term, count)
            });
            offer(index..index + 1, commonest(counted, least), least, offers);
        }
    }
}

/// Whether there is a digit in the same piece of Latin text, as in abcde12 or abcde-12.
fn is_in_code(typed: &Typed, index: usize) -> bool {
    let is_part = |c: &char| Class::of(*c).is_run() || matches!(c, '-' | '_');
    let word = &typed.words[index];
    let before = typed.text[..word.start].chars().rev().take_while(is_part);
    before.chain(typed.text[word.end..].chars().take_while(is_part)).any(char::is_numeric)
}
