//! A word that a reading in brackets interrupts: 承(うけたまわ)る, or Aozora's 硝子《ガラス》戸.
//!
//! A reading between two words needs nothing, as the words of a query may be apart.

use crate::frequency::{Language, zipf};
use crate::normalize::Class;
use crate::search::expand::script::{has, is_all};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::{Terms, units};

/// This search is costly, and its hits would rank below this many others.
const ENOUGH_DOCUMENTS: u64 = 100;
const LONGEST_WORD: usize = 8;
/// The search looks up each kana, and its pairs with the units of the word.
const STEPS_A_UNIT: usize = 200;

pub(super) struct Ruby;

impl Speller for Ruby {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        // Several words with no kana are most likely Chinese.
        if typed.is_sentence() || (typed.words.len() > 1 && !has(typed.text, Class::is_kana)) {
            return;
        }
        for index in 0..typed.words.len() {
            let word = typed.word(index);
            let all_but_last = word.char_indices().next_back().map_or("", |(at, _)| &word[..at]);
            if has(all_but_last, Class::is_han)
                && is_all(word, Class::is_cjk)
                && word.chars().count() <= LONGEST_WORD
                && !is_only_chinese(word)
                && !is_common(word, offers)
                && units(word).all(|unit| offers.has(Terms::Units, &word[unit]))
                && offers.spend(STEPS_A_UNIT * word.chars().count())
            {
                offers.add(index..index + 1, MatchRule::Interrupted(word.into()));
            }
        }
    }
}

/// Whether Chinese has it as a word and Japanese does not, so that no kana would interrupt it.
fn is_only_chinese(word: &str) -> bool {
    zipf(word, Language::Chinese) > 0.0 && zipf(word, Language::Japanese) == 0.0
}

/// As a word, or else as a substring. The full layout tells that by its pairs. The compact one can
/// only tell text of common units that occurs and is never a word, as a fragment of a query is.
fn is_common(word: &str, offers: &mut Offers) -> bool {
    let as_word = offers.doc_freq_up_to(Terms::Words, word, ENOUGH_DOCUMENTS);
    let mut is_common = |gram: &str| {
        offers.doc_freq_up_to(Terms::Units, gram, ENOUGH_DOCUMENTS) >= ENOUGH_DOCUMENTS
    };
    let mut pairs = units(word).zip(units(word).skip(1)).map(|(a, b)| &word[a.start..b.end]);
    as_word >= ENOUGH_DOCUMENTS
        || pairs.all(&mut is_common)
        || (as_word == 0 && units(word).all(|unit| is_common(&word[unit])) && offers.holds(word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn a_word_may_be_interrupted_after_its_kanji() {
        assert_eq!(offered(&Ruby, "承る", "承(うけたまわ)る"), ["承る → 承る…"]);
        assert!(offered(&Ruby, "お茶", "お(の)茶").is_empty());
    }
}
