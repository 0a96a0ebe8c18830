//! A dash typed for the long vowel of katakana: サ－バ－.

use crate::normalize::Class;
use crate::search::expand::script::{DASHES, is_katakana};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;

pub(super) struct Dash;

impl Speller for Dash {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if !typed.text.contains(DASHES) {
            return;
        }
        let is_in_katakana = |index| typed.word(index).chars().map(Class::of).all(is_katakana);
        let goes_on = |index| matches!(typed.gap_before(index).strip_prefix(DASHES), Some(""));
        for words in typed.runs(is_in_katakana, |index| typed.is_joined(index) || goes_on(index)) {
            let as_typed = typed.span(words.clone());
            let mut meant = as_typed.replace(DASHES, "ー");
            let has_dash_inside = meant != as_typed;
            if typed.text[typed.words[words.end - 1].end..].starts_with(DASHES) {
                meant.push('ー');
            }
            // The last dash may be just that: サ-バ-設定, but プリンタ-設定.
            let without_last = meant.strip_suffix('ー').filter(|_| has_dash_inside);
            let mut spellings = [&*meant].into_iter().chain(without_last);
            if meant != as_typed
                && offers.is_collection()
                && let Some(held) = spellings.find(|it| offers.holds(it))
            {
                offers.add_as(Relation::LongVowel, words, MatchRule::Substring(held.into()));
            }
        }
    }
}
