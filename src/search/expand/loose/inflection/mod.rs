//! Japanese verbs and adjectives in any inflection: 泳ぐ, 泳いだ and 泳ぎません.

mod grammar;
mod lexicon;

use std::ops::Range;

use self::grammar::Slots;
use self::lexicon::Lexeme;
use crate::normalize::Class;
use crate::search::expand::script::{has, is_hiragana, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

pub(super) struct Inflection;

impl Speller for Inflection {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if !has(typed.text, is_hiragana) {
            return;
        }
        let mut start = 0;
        while start < typed.words.len() && offers.spend(2) {
            let readings = readings(typed, start);
            let end = readings.iter().map(|&(_, end)| end).max().unwrap_or(start + 1);
            let longest = readings.iter().filter(|reading| reading.1 == end);
            // In a sentence, verbs in kana are grammar: する, いる, なる.
            let telling = longest
                .map(|&(lexeme, _)| lexeme)
                .filter(|it| !typed.is_sentence() || has(it.stem, |class| !is_hiragana(class)));
            let mut forms = Vec::new();
            for lexeme in telling {
                let is_held = |stem: &&str| *stem == lexeme.stem || offers.may_hold(stem);
                forms.extend(lexeme.stems().filter(is_held).flat_map(|stem| lexeme.forms(stem)));
            }
            offer(typed, start..end, forms, offers);
            start = end;
        }
    }
}

/// Each lexeme that the words from `start` can be a form of, and the word after its auxiliaries.
fn readings<'a>(typed: &Typed<'a>, start: usize) -> Vec<(Lexeme<'a>, usize)> {
    let offset = typed.words[start].start;
    let text = &typed.text[offset..];
    let mut readings = Vec::new();
    for lexeme in Lexeme::starting(text) {
        let mut ends = Vec::new();
        for ending in lexeme.endings {
            let Some(rest) = text[lexeme.stem.len()..].strip_prefix(ending.text) else { continue };
            let form = &text[..text.len() - rest.len()];
            let mut lengths = grammar::chain_lengths(ending.slots, rest);
            if stands_alone(form, ending.slots, form == typed.word(start)) {
                lengths.push(0);
            }
            let word_after = |length| typed.word_after(offset + form.len() + length);
            ends.extend(lengths.into_iter().filter_map(word_after));
        }
        readings.extend(ends.into_iter().max().map(|end| (lexeme, end)));
    }
    readings
}

/// Whether a form with no auxiliary is likely to be one. しか and 次|が are not.
fn stands_alone(form: &str, slots: Slots, is_one_word: bool) -> bool {
    let is_dictionary_form =
        slots & grammar::FINAL != 0 && form.ends_with(|c| "うくぐすつぬぶむるい".contains(c));
    let has_okurigana = has(form, Class::is_han) && form.ends_with(|c| is_hiragana(Class::of(c)));
    is_dictionary_form || (is_one_word && has_okurigana && slots != grammar::NOMINAL)
}

/// Forms must be words of the document, or 行く would find 銀行から.
fn offer(typed: &Typed, words: Range<usize>, forms: Vec<(String, Slots)>, offers: &mut Offers) {
    let as_typed = typed.span(words.clone());
    let mut longer = Vec::new();
    for (form, slots) in forms.into_iter().filter(|(form, _)| !form.contains(as_typed)) {
        if is_one_char(&form) {
            // By itself, the 着 of 着た is a counter too, and a word of Chinese.
            let mut by = grammar::followers(slots);
            by.retain(|follower| offers.may_hold(&[&form, *follower].concat()));
            if !by.is_empty() {
                offers.add(words.clone(), MatchRule::Followed { word: form, by });
            }
        } else {
            longer.push(form);
        }
    }
    offers.add_held_words(words, longer);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn a_form_with_its_auxiliaries_stands_for_every_other() {
        let offered = |query, document| offered(&Inflection, query, document);
        assert_eq!(offered("泳ぐ", "海で泳いだ"), ["泳ぐ → [泳い]"]);
        assert_eq!(offered("本|を|読ん|で|い|まし|た", "本を読む"), ["讀んでいました → [讀む]"]);
        assert_eq!(offered("寒く|なかっ|た", "寒い朝"), ["寒くなかった → [寒い]"]);
        assert_eq!(offered("静か|な", "静かだった"), ["靜かな → [靜か]"]);
    }

    #[test]
    fn irregular_verbs_keep_their_own_endings() {
        assert_eq!(offered(&Inflection, "行く", "町へ行った"), ["行く → [行っ]"]);
        assert_eq!(offered(&Inflection, "し|た", "勉強する"), ["した → [する]"]);
    }

    #[test]
    fn a_form_of_one_character_needs_an_auxiliary() {
        assert_eq!(offered(&Inflection, "着る", "服を着た"), ["著る → [著]た"]);
        assert!(offered(&Inflection, "着る", "駅に着いた").is_empty());
    }

    #[test]
    fn other_spellings_are_found_too() {
        assert_eq!(offered(&Inflection, "片づく", "部屋が片付いた"), ["片づく → [片付い]"]);
        assert_eq!(offered(&Inflection, "終わる", "夏が終った"), ["終わる → [終っ]"]);
    }

    #[test]
    fn a_noun_before_a_particle_is_no_verb() {
        assert!(offered(&Inflection, "次|が", "父に次ぐ").is_empty());
    }
}
