//! Okurigana, the kana after a kanji that may be left out: 引っ越し, 引越し and 引越.

use super::table::Table;
use crate::normalize::Class;
use crate::search::expand::script::{has, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

const SPELLINGS: Table = Table(include_str!("../../../../dict/inflection/okurigana.txt"));

pub(super) struct Okurigana;

impl Speller for Okurigana {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for (start, word) in typed.words.iter().enumerate() {
            if !has(typed.word(start), Class::is_han) || !offers.spend(1) {
                continue;
            }
            let entries = SPELLINGS.prefixes_of(&typed.text[word.start..]);
            for (entry, others) in entries {
                let words = typed.words_over(word.start..word.start + entry.len());
                let rest = typed.span(words.clone()).get(entry.len()..).unwrap_or_default();
                // The entry may start a compound, as in 申込書, but 話し is no part of 話します.
                if !rest.is_empty() && (is_one_char(entry) || has(rest, |class| !class.is_han())) {
                    continue;
                }
                for other in others.split(' ') {
                    if !is_one_char(other) {
                        offers.add_if_held(
                            words.clone(),
                            MatchRule::Substring([other, rest].concat()),
                        );
                    } else if rest.is_empty() && !typed.is_sentence() {
                        offers.add_if_held(words.clone(), MatchRule::Words(other.into()));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_table_is_normalised() {
        SPELLINGS.check();
    }

    #[test]
    fn kana_come_and_go() {
        assert_eq!(offered(&Okurigana, "引っ越し", "引越の日"), ["引っ越し → 引越"]);
        assert_eq!(offered(&Okurigana, "申込書", "申し込み書"), ["申込書 → 申し込み書"]);
        assert_eq!(offered(&Okurigana, "答え", "答は三"), ["答え → [答]"]);
    }

    #[test]
    fn kanji_that_are_mostly_another_word_are_left() {
        assert!(offered(&Okurigana, "生き物", "生物の授業").is_empty());
    }
}
