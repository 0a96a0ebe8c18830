//! Chinese words by their pinyin or zhuyin.

mod fit;
mod fuzzy;
mod homophones;
mod letters;
mod script;
mod syllables;
mod unlisted;
mod zhuyin;

use std::ops::Range;

use tantivy_han_readings::MANDARIN;

use self::fit::{keeps_reading, meets_demand};
pub(in crate::search::expand) use self::homophones::Homophones;
use self::letters::Letters;
pub(in crate::search) use self::script::Script;
use super::language::{Language, Reach};
use super::lattice::{Demand, Fit, Lattice, Piece, Pieces, Sound, skip_gap};
use super::table::Table;
use crate::normalize::Class;
use crate::search::expand::speller::Offers;
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

pub(super) struct Mandarin;

impl Language for Mandarin {
    fn hear(&self, typed: &Typed, offers: &mut Offers) -> Lattice {
        let (mut sounds, mut at) = (Vec::new(), 0);
        while let Some(c) = typed.text[at..].chars().next() {
            let Some(letters) = Letters::read(typed.text, at) else {
                at += c.len_utf8();
                continue;
            };
            let heard = letters.sounds(typed);
            if !offers.spend(1 + (letters.end() - at) + heard.len() / 8) {
                break;
            }
            sounds.extend(heard);
            at = letters.end();
        }
        if !sounds.is_empty() {
            for index in (0..typed.words.len()).filter(|&index| is_beside_letters(typed, index)) {
                sounds.extend(sounds_of_characters(typed, index));
            }
        }
        Lattice::new(sounds, None)
    }

    fn listed_words(&self, lattice: &Lattice, from: usize, offers: &mut Offers) -> Pieces {
        let fits = |word: &str, sounds: &[&Sound]| {
            word.chars().zip(sounds).all(|(character, sound)| meets_demand(character, sound))
        };
        lattice.listed_words(from, Table::new(MANDARIN), fits, offers)
    }

    fn add_unlisted(
        &self,
        lattice: &Lattice,
        from: usize,
        pieces: &mut Pieces,
        offers: &mut Offers,
    ) {
        unlisted::add(lattice, from, pieces, offers);
    }

    fn reach(&self, typed: &Typed, words: Range<usize>, run: Range<usize>) -> Reach {
        let is_sounded = |index| !is_characters(typed.word(index));
        let letters = |index: usize| Letters::read(typed.text, typed.words[index].start);
        // The guan of 图书guan or of tu shu guan belongs to its neighbour.
        let is_part_of_word = |index| {
            run.contains(&index) && letters(index).is_none_or(|letters| letters.is_one_syllable())
        };
        let has_characters = !words.clone().all(is_sounded);
        if !words.clone().any(is_sounded) {
            Reach::Nothing
        } else if words == run {
            Reach::Character
        } else if words.len() > 1 {
            if has_characters { Reach::Phrase } else { Reach::Word }
        } else if words.start.checked_sub(1).is_some_and(is_part_of_word)
            || is_part_of_word(words.end)
        {
            Reach::Phrase
        } else {
            Reach::Character
        }
    }

    fn keeps_reading(&self, pieces: &[&Piece]) -> bool {
        let character = |piece: &&Piece| Some((piece.text.parse().ok()?, piece.key));
        let mut last = Vec::from_iter(pieces.iter().rev().map_while(character));
        last.reverse();
        keeps_reading(&last)
    }

    fn rule(&self, text: String) -> MatchRule {
        // Inside a word, a character with two readings may well have the other.
        if text.parse().is_ok_and(syllables::is_polyphone) {
            MatchRule::Words(text)
        } else {
            MatchRule::Substring(text)
        }
    }
}

fn is_characters(word: &str) -> bool {
    word.chars().all(|c| Class::of(c).is_han())
}

/// Whether a typed word is characters that touch letters, as 图书 does in 图书guan.
fn is_beside_letters(typed: &Typed, index: usize) -> bool {
    let word = &typed.words[index];
    let is_sounded = |c| Class::of(c).is_run();
    is_characters(typed.word(index))
        && (typed.text[..word.start].ends_with(is_sounded)
            || typed.text[word.end..].starts_with(is_sounded))
}

fn sounds_of_characters(typed: &Typed, index: usize) -> impl Iterator<Item = (usize, Sound)> {
    let start = typed.words[index].start;
    typed.word(index).char_indices().flat_map(move |(at, character)| {
        let to = skip_gap(typed.text, start + at + character.len_utf8());
        let demand = Demand::Character(character);
        syllables::of(character).iter().map(move |reading| {
            let (key, fit) = (reading.key.into(), Fit::Exact);
            (start + at, Sound { key, to, cost: 0, fit, demand, may_be_word: true })
        })
    })
}
