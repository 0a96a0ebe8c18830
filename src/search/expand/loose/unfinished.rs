//! Hiragana at an unfinished end, which may be on their way to any ending: 泳ぎま, 引っ.

use crate::normalize::Class;
use crate::search::expand::script::is_hiragana;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;

/// The ending of 食べられませんでした has nine.
const MAX_KANA: usize = 9;

pub(super) struct UnfinishedEnding;

impl Speller for UnfinishedEnding {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let end = typed.words.len();
        if !typed.may_go_on_at(end) {
            return;
        }
        let head = typed.text.trim_end_matches(|c| is_hiragana(Class::of(c)));
        let words = typed.words_over(head.len().saturating_sub(1)..typed.text.len());
        let Some(stem) = head.get(typed.words[words.start].start..) else { return };
        if (1..=MAX_KANA).contains(&typed.text[head.len()..].chars().count())
            && stem.ends_with(|c| Class::of(c).is_han())
            && !offers.holds(typed.span(words.clone()))
        {
            offers.add_as(Relation::Completion, words, MatchRule::Substring(stem.into()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_kanji_stand_for_an_ending_that_is_nowhere() {
        assert_eq!(offered(&UnfinishedEnding, "海|で|泳ぎ|ま…", "泳いだ"), ["泳ぎま → 泳"]);
        assert!(offered(&UnfinishedEnding, "泳ぎ|ま…", "泳ぎます").is_empty());
        assert!(offered(&UnfinishedEnding, "泳ぎ|ま", "泳いだ").is_empty());
    }
}
