//! The wrong character for the right sound: 慧星 for 彗星.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use tantivy_han_readings::MANDARIN;

use super::{fuzzy, is_characters, syllables};
use crate::frequency::{Language, zipf};
use crate::normalize::Class;
use crate::search::expand::script::{has, is_one_char};
use crate::search::expand::sound::lattice::{Demand, Fit, Lattice, Sound};
use crate::search::expand::sound::table::{self, Table};
use crate::search::expand::speller::{MAX_CANDIDATES, Offers, Speller};
use crate::search::expand::typed::Typed;
use crate::search::expand::typos::{commonest, min_documents, offer};
use crate::search::expand::vocabulary::{Limits, Terms};

/// A run of up to so many characters may be corrected to any text that the collection has.
const LONGEST_RUN: usize = 6;
/// A part of a run, of up to so many characters, may be corrected only to a listed word.
const LONGEST_PART: usize = 4;
/// That word must be this many powers of ten likelier in the language than the typed words.
const LIKELIER: f32 = 2.5;
/// What counts as the Zipf frequency of a word that is too rare to have one.
const RARE_ZIPF: f32 = 2.0;
/// A Zipf frequency is the logarithm of a count among ten to this power.
const ZIPF_SCALE: f32 = 9.0;
/// A character this common by itself, such as 的 or 是, is corrected only within a listed word.
const FUNCTION_WORD_ZIPF: f32 = 6.5;
/// Texts that are no word take positions to check, so no more of them are tried in one tier.
const MAX_PHRASES: usize = 24;
/// How many characters of one syllable are tried, the commonest first.
const MAX_CHARACTERS: usize = 48;
const COUNTED: Limits = Limits { matches: MAX_CANDIDATES + 1, candidates: MAX_CANDIDATES };

pub(in crate::search::expand) struct Homophones;

impl Speller for Homophones {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if typed.is_sentence() || has(typed.text, Class::is_kana) {
            return;
        }
        let is_in_characters = |index| is_characters(typed.word(index));
        for run in typed.runs(is_in_characters, |index| typed.is_joined(index)) {
            if !is_one_char(typed.span(run.clone())) && offers.is_collection() {
                correct_run(typed, run, offers);
            }
        }
    }
}

/// Texts that sound like the typed one.
type Candidates = BTreeMap<String, Fit>;

fn correct_run(typed: &Typed, run: Range<usize>, offers: &mut Offers) {
    // A mistyped word is unknown, or is cut into characters.
    let is_doubtful = |&index: &usize| {
        is_one_char(typed.word(index)) || min_documents(typed.word(index), offers).is_some()
    };
    let doubtful = Vec::from_iter(run.clone().filter(is_doubtful));
    let text = typed.span(run.clone());
    if doubtful.is_empty() {
        return;
    }
    if text.chars().count() <= LONGEST_RUN {
        let Some(least) = min_documents(text, offers) else { return };
        let start = typed.words[run.start].start;
        let may_be_wrong = |&(at, character): &(usize, &str)| {
            let sides = [&text[..at], &text[at + character.len()..]];
            doubtful.iter().any(|&it| typed.words[it].contains(&(start + at)))
                && zipf(character, Language::Chinese) < FUNCTION_WORD_ZIPF
                && sides.iter().all(|side| side.is_empty() || offers.holds(side))
        };
        let places =
            Vec::from_iter(text.match_indices(|_| true).filter(may_be_wrong).map(|it| it.0));
        let lattice = hear(text);
        let mut candidates = listed_words(text, &lattice, offers);
        add_substitutions(text, &lattice, &places, &mut candidates);
        let corrections = likeliest(text, candidates, least, offers);
        if !corrections.is_empty() {
            return offer(run, corrections, least, offers);
        }
    }
    let mut start = run.start;
    while start < run.end {
        let parts = (start + 1..=run.end).rev().map(|end| start..end);
        let mut parts =
            parts.filter(|it| *it != run && doubtful.iter().any(|word| it.contains(word)));
        start = parts
            .find(|part| correct_part(typed, part.clone(), offers))
            .map_or(start + 1, |it| it.end);
    }
}

/// Any collection lacks most pairs of words, so the language must speak for a correction too.
fn correct_part(typed: &Typed, words: Range<usize>, offers: &mut Offers) -> bool {
    let text = typed.span(words.clone());
    if !(2..=LONGEST_PART).contains(&text.chars().count()) {
        return false;
    }
    let log_probability = |word: &str| zipf(word, Language::Chinese).max(RARE_ZIPF) - ZIPF_SCALE;
    let as_words: f32 = words.clone().map(|index| log_probability(typed.word(index))).sum();
    let as_typed = if is_known(text) { as_words.max(log_probability(text)) } else { as_words };
    let mut candidates = listed_words(text, &hear(text), offers);
    candidates.retain(|word, _| log_probability(word) >= as_typed + LIKELIER);
    let least = (!candidates.is_empty()).then(|| min_documents(text, offers)).flatten();
    let Some(least) = least else { return false };
    let corrections = likeliest(text, candidates, least, offers);
    let is_corrected = !corrections.is_empty();
    offer(words, corrections, least, offers);
    is_corrected
}

fn is_known(text: &str) -> bool {
    zipf(text, Language::Chinese) > 0.0
}

/// A word of the language is mistaken only for one of the very same sound: 公式 is not 公司.
fn hear(text: &str) -> Lattice {
    let (may_be_fuzzy, mut sounds) = (!is_known(text), Vec::new());
    for (at, character) in text.char_indices() {
        let to = at + character.len_utf8();
        let mut push = |key: &'static str, fit| {
            let (key, demand) = (key.into(), Demand::Nothing);
            sounds.push((at, Sound { key, to, cost: 0, fit, demand, may_be_word: true }));
        };
        for reading in syllables::of(character) {
            push(reading.key, Fit::Exact);
            if may_be_fuzzy {
                let near = fuzzy::keys_near(&reading.key.to_lowercase());
                near.into_iter().for_each(|key| push(key, Fit::Fuzzy));
            }
        }
    }
    Lattice::new(sounds, None)
}

/// Those that have one of the typed characters in its place.
fn listed_words(text: &str, lattice: &Lattice, offers: &mut Offers) -> Candidates {
    let shares_one = |word: &str, _: &[&Sound]| word != text && shared(word, text) > 0;
    let mut pieces = lattice.listed_words(0, Table::new(MANDARIN), shares_one, offers);
    let mut candidates = Candidates::new();
    for piece in pieces.remove(&text.len()).unwrap_or_default() {
        add(&mut candidates, piece.text.into(), piece.fit);
    }
    candidates
}

/// Adds `text` with another character at any one of the offsets `places`.
fn add_substitutions(text: &str, lattice: &Lattice, places: &[usize], candidates: &mut Candidates) {
    for &at in places {
        for sound in lattice.sounds_at(at) {
            let characters = table::words(Table::new(MANDARIN).get(&sound.key).unwrap_or(""));
            for (character, _) in characters.take(MAX_CHARACTERS) {
                add(candidates, [&text[..at], character, &text[sound.to..]].concat(), sound.fit);
            }
        }
    }
    candidates.remove(text);
}

fn add(candidates: &mut Candidates, text: String, fit: Fit) {
    candidates.entry(text).and_modify(|best| *best = fit.min(*best)).or_insert(fit);
}

/// The `candidates` that at least `least` documents hold, of those that share the most characters
/// with `text` and then sound most like it. Words come before other texts, and the commonest first.
fn likeliest(text: &str, candidates: Candidates, least: u64, offers: &mut Offers) -> Vec<String> {
    let mut tiers = BTreeMap::<_, Vec<String>>::new();
    for (candidate, fit) in candidates {
        tiers.entry((Reverse(shared(&candidate, text)), fit)).or_default().push(candidate);
    }
    for tier in tiers.into_values() {
        let (words, mut phrases): (Vec<_>, Vec<_>) =
            tier.into_iter().partition(|text| is_known(text) || offers.has(Terms::Words, text));
        phrases.retain(|text| offers.may_hold(text));
        phrases.sort_by_cached_key(|text| Reverse(commonness(text, offers)));
        phrases.truncate(MAX_PHRASES);
        for texts in [words, phrases] {
            let counted = texts.into_iter().map(|text| {
                let count = documents(&text, offers);
                (text, count)
            });
            let held = commonest(counted, least);
            if !held.is_empty() {
                return held;
            }
        }
    }
    Vec::new()
}

/// The higher, the more documents have the characters of `text`.
fn commonness(text: &str, offers: &mut Offers) -> u32 {
    text.matches(|_| true).map(|unit| offers.doc_freq(Terms::Units, unit).max(1).ilog2()).sum()
}

/// How many documents hold `text`, or have it as a word if there are too many to read.
fn documents(text: &str, offers: &mut Offers) -> u64 {
    match offers.count(text, COUNTED) {
        count if count == COUNTED.matches => offers.doc_freq(Terms::Words, text),
        count => count,
    }
}

fn shared(one: &str, other: &str) -> usize {
    one.chars().zip(other.chars()).filter(|(a, b)| a == b).count()
}
