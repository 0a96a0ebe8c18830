//! One slip in a run of katakana: シュミレーション.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{commonest, may_be_slip, min_documents, offer};
use crate::normalize::Class;
use crate::search::expand::script::is_katakana;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::{Gap, Limits, Nearby, Terms};

/// The tokenizer cuts a mistyped word into pieces, and a shorter one is often a word by chance.
const SHORTEST_PART: usize = 3;
/// Far more documents have all the kana of a word than hold it.
const MAX_CANDIDATES: u64 = 5000;
const KATAKANA_TERMS: Range<&str> = "ァ".."ヽ";
const COUNTED: Limits = Limits { matches: 100, candidates: MAX_CANDIDATES };

pub(super) struct Katakana;

impl Speller for Katakana {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let is_in_katakana = |index| typed.word(index).chars().map(Class::of).all(is_katakana);
        for run in typed.runs(is_in_katakana, |index| typed.is_joined(index)) {
            let mut is_word = |index| {
                let word = typed.word(index);
                word.chars().count() >= SHORTEST_PART && offers.has(Terms::Words, word)
            };
            if run.len() == 1 {
                correct(typed, run, offers);
            } else if may_be_slip(typed.span(run.clone()))
                && !run.clone().all(&mut is_word)
                && !correct(typed, run.clone(), offers)
            {
                run.for_each(|index| _ = correct(typed, index..index + 1, offers));
            }
        }
    }
}

/// True if the `words` need no correction, or have one now.
fn correct(typed: &Typed, words: Range<usize>, offers: &mut Offers) -> bool {
    let text = typed.span(words.clone());
    if !may_be_slip(text) || !offers.is_collection() {
        return true;
    }
    if typed.is_sentence() {
        return correct_to_word(text, words, offers);
    }
    let Some(least) = min_documents(text, offers) else { return true };
    let mut corrections = commonest(nearby_words(text, offers), least);
    // Only a text that is nowhere has a place where it stops being held.
    if corrections.is_empty() && least == 1 {
        corrections = commonest(nearby_substrings(text, offers), least);
    }
    let is_corrected = !corrections.is_empty();
    offer(words, corrections, least, offers);
    is_corrected
}

/// The same in a sentence, which reads positions only once it has a correction in mind.
fn correct_to_word(text: &str, words: Range<usize>, offers: &mut Offers) -> bool {
    if offers.has(Terms::Words, text) {
        return true;
    }
    let nearby = nearby_words(text, offers);
    if nearby.is_empty() {
        return false;
    }
    if let Some(least) = min_documents(text, offers) {
        offer(words, commonest(nearby, least), least, offers);
    }
    true
}

/// The words of the index that are one slip from `text`, each with its number of documents.
fn nearby_words(text: &str, offers: &mut Offers) -> Vec<(String, u64)> {
    let mut words = offers.nearby(Terms::Words, || Nearby::word(text, KATAKANA_TERMS));
    words.retain(|word| word != text && word.chars().map(Class::of).all(is_katakana));
    let counted = |word: String| {
        let count = offers.doc_freq(Terms::Words, &word);
        (word, count)
    };
    words.into_iter().map(counted).collect()
}

/// The same for substrings, as a compound is cut into several words.
fn nearby_substrings(text: &str, offers: &mut Offers) -> Vec<(String, u64)> {
    let bounds = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));
    let length = bounds.len() - 1;
    let part = |kana: Range<usize>| &text[bounds[kana.start]..bounds[kana.end]];
    // What comes before the slip is held, and so is what comes after it.
    let lengths = Vec::from_iter(1..length);
    let held_start = lengths.partition_point(|&count| offers.holds(part(0..count)));
    let held_end = lengths.partition_point(|&count| offers.holds(part(length - count..length)));
    let end_is_held = |from: usize| from <= length && length - from <= held_end;

    let mut candidates = BTreeSet::new();
    for at in 0..=held_start {
        let before = part(0..at);
        // A kana was dropped, or changed.
        for from in [at, at + 1].into_iter().filter(|&from| end_is_held(from)) {
            let after = part(from..length);
            let gap = Gap { before, after, fillers: 'ァ'..='ー', max_candidates: MAX_CANDIDATES };
            candidates.extend(offers.fillers(&gap).iter().map(|it| format!("{before}{it}{after}")));
        }
        // One was added.
        if end_is_held(at + 1) {
            candidates.insert([before, part(at + 1..length)].concat());
        }
        // Two were swapped.
        if end_is_held(at + 2) {
            let [first, second] = [at, at + 1].map(|at| part(at..at + 1));
            candidates.insert([before, second, first, part(at + 2..length)].concat());
        }
    }
    let counted = candidates.into_iter().map(|text| (offers.count(&text, COUNTED), text));
    let held = Vec::from_iter(counted.filter(|(count, _)| *count > 0));
    // Without its first or last kana, any word is held at least as often as with the right one.
    let is_part = |text: &str| held.iter().any(|(_, other)| other != text && other.contains(text));
    held.iter().filter(|(_, text)| !is_part(text)).map(|(count, it)| (it.clone(), *count)).collect()
}
