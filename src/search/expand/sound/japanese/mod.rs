//! Japanese words by their kana or romaji.

mod completion;
mod romaji;

use std::ops::Range;

use tantivy_han_readings::JAPANESE;

use self::romaji::{Mora, ROWS, VOWELS};
use super::language::{Choice, Language, Reach};
use super::lattice::{Demand, Fit, Lattice, Piece, Pieces, Sound, skip_gap};
use super::table::Table;
use crate::normalize::Class;
use crate::search::expand::script::{to_hiragana, to_katakana};
use crate::search::expand::speller::Offers;
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// The bits that a long vowel costs if it was typed as a short one, or as another long one.
const LENGTH_COST: u32 = 2;
/// The cost of a word that is written just as it sounds.
const KANA_COST: u32 = 20;
/// No word in kana has more.
const MAX_MORAE: usize = 24;

pub(super) struct Japanese;

impl Language for Japanese {
    fn hear(&self, typed: &Typed, offers: &mut Offers) -> Lattice {
        let (text, mut sounds) = (typed.text, Vec::new());
        let mut previous = None;
        for (at, c) in text.char_indices() {
            let mut push = |key: String, length, cost| {
                let to = skip_gap(text, at + length);
                sounds.push((at, sound(key, to, cost, Fit::Exact)));
            };
            match Class::of(c) {
                Class::Hiragana | Class::Katakana | Class::Letter if !offers.spend(1) => break,
                Class::Hiragana | Class::Katakana => hear_kana(previous, c, push),
                Class::Letter => {
                    for (mora, rank) in romaji::morae(&text[at..]).into_iter().zip(0..) {
                        hear_mora(&mora, |key, cost| push(key, mora.length, cost + rank));
                    }
                    // The second vowel of koohii or toukyou.
                    if let Some(vowel) =
                        text[..at].chars().next_back().filter(|it| VOWELS.contains(it))
                        && let Some(Mora { kana, length: 1, .. }) =
                            romaji::morae(&text[at..]).first()
                        && lengthenings(vowel).contains(kana)
                    {
                        lengthenings(vowel).iter().for_each(|&it| push(it.into(), 1, LENGTH_COST));
                    }
                }
                _ => {}
            }
            if typed.is_unfinished {
                let unfinished = |key: &str| sound(key.into(), text.len(), 0, Fit::Unfinished);
                sounds.extend(romaji::begun(&text[at..]).map(|key| (at, unfinished(key))));
            }
            previous = Some(c);
        }
        Lattice::new(sounds, typed.is_unfinished.then_some(text.len()))
    }

    fn listed_words(&self, lattice: &Lattice, from: usize, offers: &mut Offers) -> Pieces {
        let mut pieces = lattice.listed_words(from, Table::new(JAPANESE), |_, _| true, offers);
        completion::add(lattice, from, &mut pieces, offers);
        pieces
    }

    /// Spells the likeliest sounds in hiragana and in katakana.
    fn add_unlisted(&self, lattice: &Lattice, from: usize, pieces: &mut Pieces, _: &mut Offers) {
        let (mut hiragana, mut place) = (String::new(), from);
        for _ in 0..MAX_MORAE {
            let (begun, whole): (Vec<_>, Vec<_>) =
                lattice.sounds_at(place).iter().partition(|sound| sound.fit == Fit::Unfinished);
            let likeliest = whole.into_iter().min_by_key(|sound| sound.cost);
            for sound in begun.into_iter().chain(likeliest) {
                let longer = [&*hiragana, &sound.key].concat();
                let spellings = [to_katakana(&longer), longer];
                let piece = |text| Piece::unlisted(text, KANA_COST, sound.fit);
                pieces.entry(sound.to).or_default().extend(spellings.map(piece));
            }
            let Some(sound) = likeliest else { break };
            hiragana.push_str(&sound.key);
            place = sound.to;
        }
    }

    fn reach(&self, typed: &Typed, words: Range<usize>, run: Range<usize>) -> Reach {
        /// The tokenizer cuts kana that it does not know at random, so a short stretch of a run
        /// is hardly a word.
        const SHORTEST_PART: usize = 3;
        let length = typed.span(words.clone()).chars().take(SHORTEST_PART).count();
        let is_kana = |c| Class::of(c).is_kana();
        let starts_run = words.start == run.start || !typed.gap_before(words.start).is_empty();
        let ends_run = words.end == run.end || !typed.gap_before(words.end).is_empty();
        let is_in_japanese =
            words.len() < typed.words.len() && typed.word(words.start).starts_with(is_kana);
        let has_gap = || words.clone().skip(1).any(|word| !typed.gap_before(word).is_empty());
        if length == 1 && is_in_japanese && !typed.may_go_on_at(words.end) {
            Reach::Nothing
        } else if words == run || starts_run && ends_run && !has_gap() {
            Reach::Character
        } else if length >= SHORTEST_PART {
            Reach::Word
        } else {
            Reach::Nothing
        }
    }

    /// Only whole words have a reading: the 京都 of 東京都 is not きょうと.
    fn rule(&self, text: String) -> MatchRule {
        let has_letters = text.contains(|c: char| c.is_ascii());
        if has_letters || is_long_compound(&text) {
            MatchRule::Substring(text)
        } else {
            MatchRule::Words(text)
        }
    }

    /// A word may be cut otherwise by itself than in a sentence, so terms are sought as they are.
    fn rules(&self, choices: &[Choice]) -> Vec<MatchRule> {
        let is_term = |choice: &&Choice| choice.is_term && !is_long_compound(&choice.text);
        let (terms, others): (Vec<&Choice>, _) = choices.iter().partition(is_term);
        let terms = Vec::from_iter(terms.iter().map(|choice| choice.text.clone()));
        let others = others.iter().map(|choice| self.rule(choice.text.clone()));
        others.chain((!terms.is_empty()).then_some(MatchRule::AnyWord(terms))).collect()
    }
}

fn sound(key: String, to: usize, cost: u32, fit: Fit) -> Sound {
    Sound { key: key.into(), to, cost, fit, demand: Demand::Nothing, may_be_word: true }
}

/// So many kanji hardly ever stand together by chance, however they are cut into words.
fn is_long_compound(text: &str) -> bool {
    text.chars().filter(|&c| Class::of(c).is_han()).count() >= 3
}

/// The kana that make `vowel` long, the usual one first.
fn lengthenings(vowel: char) -> &'static [&'static str] {
    match vowel {
        'a' => &["ー", "あ"],
        'i' => &["ー", "い"],
        'u' => &["う", "ー"],
        'e' => &["ー", "い", "え"],
        _ => &["う", "お", "ー"],
    }
}

/// Passes `push` each key for `mora`, and its cost. Most people mark no long vowel.
fn hear_mora(mora: &Mora, mut push: impl FnMut(String, u32)) {
    if !matches!(mora.vowel, Some((_, true))) {
        push(mora.kana.into(), 0);
    }
    let Some((vowel, is_long)) = mora.vowel else { return };
    for (rank, &lengthening) in lengthenings(vowel).iter().enumerate() {
        // Even they write the ei of sensei, and the ii of Niigata.
        if is_long || lengthening != "い" {
            let cost = if is_long && rank == 0 { 0 } else { LENGTH_COST };
            push([mora.kana, lengthening].concat(), cost);
        }
    }
}

/// Passes `push` each key for `kana`, its bytes and its cost: とーきょー is とうきょう.
fn hear_kana(previous: Option<char>, kana: char, mut push: impl FnMut(String, usize, u32)) {
    let key = key_of(kana);
    let others = previous.and_then(vowel_of).map_or(&[][..], lengthenings);
    if others.contains(&key.as_str()) {
        others.iter().for_each(|&other| push(other.into(), kana.len_utf8(), LENGTH_COST));
    }
    push(key, kana.len_utf8(), 0);
}

/// ぢ and づ sound as じ and ず, so the table spells them so.
fn key_of(kana: char) -> String {
    to_hiragana(kana.encode_utf8(&mut [0; 4])).replace('ぢ', "じ").replace('づ', "ず")
}

fn vowel_of(kana: char) -> Option<char> {
    let key = key_of(kana);
    let column = |(_, row): &(_, [&str; 5])| row.iter().position(|kana| kana.ends_with(&key));
    ROWS.iter().find_map(column).map(|column| VOWELS[column])
}
