//! Voicing marks that take a place of their own, as old systems stored them: カ゛ラス and ガラス.

use crate::normalize::Class;
use crate::search::expand::script::{
    HALF_VOICED, VOICED, is_all, is_particle, with_mark, without_mark,
};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

const MARKS: [char; 2] = [VOICED, HALF_VOICED];

pub(super) struct Voicing;

impl Speller for Voicing {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        join_marks(typed, offers);
        if !typed.is_sentence() {
            (0..typed.words.len()).for_each(|index| part_marks(typed.word(index), index, offers));
        }
    }
}

/// A typed mark is punctuation, so it has cut its word in two.
fn join_marks(typed: &Typed, offers: &mut Offers) {
    let mark_after = |index: usize| {
        typed.text[typed.words[index].end..].chars().next().filter(|c| MARKS.contains(c))
    };
    let mut index = 0;
    while index < typed.words.len() {
        let (start, mut joined) = (index, String::new());
        loop {
            joined.push_str(typed.word(index));
            let voiced = joined.chars().next_back().zip(mark_after(index));
            index += 1;
            let Some(voiced) = voiced.and_then(|(kana, mark)| with_mark(kana, mark)) else { break };
            joined.pop();
            joined.push(voiced);
            if index == typed.words.len() || typed.gap_before(index).chars().count() > 1 {
                break;
            }
        }
        if joined != typed.span(start..index) {
            offers.add_if_held(start..index, MatchRule::Substring(joined));
        }
    }
}

fn part_marks(word: &str, index: usize, offers: &mut Offers) {
    let is_katakana = is_all(word, |class| class == Class::Katakana);
    // こ、と is likelier than こ゛と.
    let is_telling = is_all(word, Class::is_kana)
        && (word.chars().count() > 2 || word.starts_with('ゔ'))
        && !is_particle(word);
    if !is_katakana && !is_telling {
        return;
    }
    let mut parted = String::new();
    for kana in word.chars() {
        match without_mark(kana) {
            Some((plain, mark)) => parted.extend([plain, mark]),
            None => parted.push(kana),
        }
    }
    // The index cannot tell a mark at the end from a full stop, nor so カート゛ from カート.
    let pieces = Vec::from_iter(parted.split_terminator(MARKS));
    // The tokenizer would have left a short piece of katakana whole.
    let is_held = |piece: &&str| match piece.chars().count() {
        2..=3 if is_katakana => offers.has(Terms::Words, piece),
        _ => offers.may_hold(piece),
    };
    if pieces.len() > 1 && pieces.iter().all(is_held) {
        offers.add(index..index + 1, MatchRule::Punctuated(parted.trim_end_matches(MARKS).into()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn marks_are_parted_from_their_kana() {
        assert_eq!(offered(&Voicing, "ガラス", "カ゛ラスの器"), ["ガラス → カ゛ラス"]);
        assert_eq!(offered(&Voicing, "パンダ", "ハ゜ンタ゛"), ["パンダ → ハ゜ンタ"]);
        assert!(offered(&Voicing, "カード", "カート").is_empty());
    }

    #[test]
    fn typed_marks_are_joined_to_theirs() {
        assert_eq!(offered(&Voicing, "ハ゜ンタ゛ 園", "パンダ"), ["ハ゜ンタ → パンダ"]);
    }
}
