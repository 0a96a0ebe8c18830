//! Characters that look the same, which OCR and wrong keyboards confuse: 入ロ, 力一ド and РЕАСЕ.

use std::ops::ControlFlow::Continue;

use super::substitution;
use crate::frequency::{Language, zipf};
use crate::normalize::Class;
use crate::search::expand::script::{has, is_all, is_katakana, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::Relation;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// Each katakana with the Han character or hiragana that it looks like.
#[rustfmt::skip]
const KATAKANA: [(char, char); 12] = [
    ('ロ', '口'), ('カ', '力'), ('タ', '夕'), ('ー', '一'), ('ニ', '二'), ('エ', '工'),
    ('ト', '卜'), ('ハ', '八'), ('オ', '才'), ('ヘ', 'へ'), ('ベ', 'べ'), ('ペ', 'ぺ'),
];

/// Each Latin letter with the Cyrillic and Greek ones that look like it, as capitals or not.
#[rustfmt::skip]
const LETTERS: [(char, &str); 17] = [
    ('a', "аα"), ('b', "вβ"), ('c', "с"), ('e', "еε"), ('h', "нη"), ('i', "іι"), ('j', "ј"),
    ('k', "кκ"), ('m', "мμ"), ('n', "ν"), ('o', "оο"), ('p', "рρ"), ('s', "ѕ"), ('t', "тτ"),
    ('x', "хχ"), ('y', "уυ"), ('z', "ζ"),
];
/// Bounds for a scan of those.
const GREEK_AND_CYRILLIC: [char; 2] = ['α', '\u{460}'];
/// A shorter word is a real one in both alphabets: he and не.
const LETTER_COUNTS: std::ops::RangeInclusive<usize> = 3..=32;

pub(super) struct KanaAndHan;

impl Speller for KanaAndHan {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let has_twin = |text: &str| text.chars().any(|c| twin(c).is_some());
        if !has_twin(typed.text) {
            return;
        }
        for index in (0..typed.words.len()).filter(|_| !typed.is_sentence()) {
            if has_twin(typed.word(index)) && !is_one_char(typed.word(index)) {
                substitution::offer(typed, index..index + 1, twin, offers);
            }
        }
        // A typed one cuts its word into pieces, which are in two scripts.
        let is_piece = |index| is_piece(typed.word(index));
        for pieces in typed.runs(is_piece, |index| typed.is_joined(index)) {
            let before = usize::from(typed.is_joined(pieces.start));
            let after = usize::from(typed.is_joined(pieces.end));
            let mut spans = vec![pieces.clone()];
            spans.extend([pieces.start - before..pieces.end, pieces.start..pieces.end + after]);
            spans.dedup();
            for words in spans {
                let text = typed.span(words.clone());
                let is_mixed = has(text, is_katakana) && !is_all(text, is_katakana);
                let is_misread = |index| {
                    let word = typed.word(index);
                    has_twin(word) && (is_one_char(word) || !is_known(word))
                };
                if words.len() > 1 && is_mixed && pieces.clone().any(is_misread) {
                    substitution::offer(typed, words, twin, offers);
                }
            }
        }
    }
}

fn twin(c: char) -> Option<char> {
    let mut both_ways = KATAKANA.iter().flat_map(|&(kana, other)| [(kana, other), (other, kana)]);
    both_ways.find(|&(own, _)| own == c).map(|(_, twin)| twin)
}

/// Whether `word` may be what is left of one with a wrong character.
fn is_piece(word: &str) -> bool {
    let is_like_katakana = |c| is_katakana(Class::of(c)) || twin(c).is_some();
    word.chars().all(is_like_katakana) || (is_all(word, Class::is_cjk) && !is_known(word))
}

fn is_known(word: &str) -> bool {
    zipf(word, Language::Japanese) > 0.0 || zipf(word, Language::Chinese) > 0.0
}

pub(super) struct Alphabets;

impl Speller for Alphabets {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let word = typed.word(index);
            if !word.chars().map(as_latin).all(|c| c.is_ascii_lowercase())
                || !LETTER_COUNTS.contains(&word.chars().count())
            {
                continue;
            }
            let latin = String::from_iter(word.chars().map(as_latin));
            let mut found = Vec::new();
            if latin != word && offers.has(Terms::Units, &latin) {
                found.push(latin.clone());
            }
            for (at, letter) in latin.char_indices().filter(|_| !typed.is_sentence()) {
                let Some(&(_, twins)) = LETTERS.iter().find(|it| it.0 == letter) else { continue };
                let mut visit = |term: &str| {
                    if term != word && term.chars().map(as_latin).eq(latin.chars()) {
                        found.push(term.to_owned());
                    }
                    Continue(())
                };
                if at > 0 {
                    // A term is Latin up to its first twin, and hardly any goes on in another alphabet.
                    let [low, high] = GREEK_AND_CYRILLIC.map(|it| format!("{}{it}", &latin[..at]));
                    offers.scan(Terms::Units, &low..&high, visit);
                } else {
                    for twin in twins.chars() {
                        offers.scan_prefix(Terms::Units, &twin.to_string(), &mut visit);
                    }
                }
            }
            offers.add_units(Relation::Variant, index..index + 1, found);
        }
    }
}

fn as_latin(c: char) -> char {
    let is_foreign = (GREEK_AND_CYRILLIC[0]..GREEK_AND_CYRILLIC[1]).contains(&c);
    let found = is_foreign.then(|| LETTERS.iter().find(|(_, twins)| twins.contains(c)));
    found.flatten().map_or(c, |&(latin, _)| latin)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn a_word_is_found_with_any_of_its_twins() {
        assert_eq!(offered(&KanaAndHan, "カード", "力一ド"), ["カード → 力一ド"]);
        assert_eq!(offered(&KanaAndHan, "出口", "出ロ"), ["出口 → 出ロ"]);
    }

    #[test]
    fn typed_twins_join_their_pieces() {
        assert_eq!(offered(&KanaAndHan, "力|一|ド", "カード"), ["力一ド → カード"]);
        assert_eq!(offered(&KanaAndHan, "東|の|出|ロ", "出口"), ["出ロ → 出口"]);
        assert!(offered(&KanaAndHan, "力", "カ").is_empty());
    }

    #[test]
    fn alphabets_mix_in_any_way() {
        let document = "pаypal ΤΟΚΥΟ apple не";
        assert_eq!(
            offered(&Alphabets, "paypal tokyo аpple he", document),
            ["paypal → pаypal", "tokyo → τοκυο", "аpple → apple"]
        );
    }
}
