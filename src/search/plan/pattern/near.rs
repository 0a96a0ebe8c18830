//! Words that are near each other.
//!
//! tantivy's own slop adds up the distances between terms in order of idf, so it counts one
//! gap several times once a word is several grams.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::key::{Key, Keys, Pattern, Place, Positions, Renumbered};
use super::phrase::Phrase;

/// Phrases whose *shifts* differ by at most `slop`. A shift is how far a phrase lies in a document
/// from where it lies in the query, in units. No two of them match the same text.
#[derive(Debug, PartialEq)]
pub(in crate::search) struct Near {
    /// The key of a break, if the field has one, comes last.
    keys: Keys,
    words: Vec<Word>,
    /// The indexes of the words that could overlap another, the longest first and equal ones together.
    rivals: Vec<usize>,
    /// The index of each key that several words have, with how often a match has it.
    repeated: Vec<(usize, usize)>,
    slop: i64,
}

/// A place after its shift and the index of its word.
type Shifted = (i64, usize, Place);

#[derive(Debug, PartialEq)]
struct Word {
    phrase: Phrase,
    /// Its first unit in the query.
    unit: i64,
    /// The index among all keys of each of its own.
    keys: Vec<usize>,
}

impl Near {
    /// `words` has each phrase after its first unit. A `break_key` takes a position but is no unit.
    pub fn new(words: Vec<(usize, Phrase)>, slop: u32, break_key: Option<Key>) -> Self {
        let required = words.iter().map(|(_, phrase)| phrase.keys().required).sum();
        let rivals = rivals(&words);
        let mut all = Vec::new();
        let word = |(unit, phrase): (usize, Phrase)| {
            let first = all.len();
            all.extend_from_slice(phrase.keys().required());
            Word { keys: (first..all.len()).chain([required]).collect(), unit: unit as i64, phrase }
        };
        let words = words.into_iter().map(word).collect();
        let mut uses = FxHashMap::default();
        all.iter()
            .enumerate()
            .for_each(|(index, key)| uses.entry(key).or_insert((index, 0)).1 += 1);
        let mut repeated = Vec::from_iter(uses.into_values().filter(|&(_, times)| times > 1));
        repeated.sort_unstable_by_key(|&(index, times)| (Reverse(times), index));
        all.extend(break_key);
        Self { keys: Keys { all, required }, words, rivals, repeated, slop: slop.into() }
    }

    /// Whether each rival can have a place of its own, with a shift among `shifts`.
    ///
    /// The longest choose first, and each takes its earliest free place. That is exact for repeats
    /// of a word, and for a word inside a longer one that the text has once.
    fn are_apart(&self, by_word: &[Shifted], shifts: RangeInclusive<i64>) -> bool {
        // The end of each place that is taken, by its start.
        let mut taken = BTreeMap::<u32, u32>::new();
        let mut previous: Option<(&Word, u32)> = None;
        for &index in &self.rivals {
            let word = &self.words[index];
            let repeats = previous.filter(|(other, _)| other.phrase == word.phrase);
            let earliest = repeats.map_or(0, |(_, end)| end);
            let first = by_word.partition_point(|&(shift, other, place)| {
                other < index
                    || other == index && (shift < *shifts.start() || place.start < earliest)
            });
            let own =
                by_word[first..].iter().take_while(|it| it.1 == index && it.0 <= *shifts.end());
            let is_free = |place: &Place| {
                taken.range(..place.end).next_back().is_none_or(|(_, &end)| end <= place.start)
            };
            let Some(place) = own.map(|&(.., place)| place).find(is_free) else { return false };
            taken.insert(place.start, place.end);
            previous = Some((word, place.end));
        }
        true
    }
}

/// The indexes of the `words` that have a character in common with another.
fn rivals(words: &[(usize, Phrase)]) -> Vec<usize> {
    let characters = |phrase: &Phrase| {
        let terms = phrase.keys().required().iter().flat_map(Key::terms);
        String::from_iter(terms.map(|term| String::from_utf8_lossy(term.serialized_value_bytes())))
    };
    let texts = Vec::from_iter(words.iter().map(|(_, phrase)| characters(phrase)));
    let mut holders = FxHashMap::<char, usize>::default();
    for text in &texts {
        BTreeSet::from_iter(text.chars())
            .into_iter()
            .for_each(|c| *holders.entry(c).or_default() += 1);
    }
    let is_rival = |&index: &usize| texts[index].chars().any(|c| holders[&c] > 1);
    let mut rivals = Vec::from_iter((0..words.len()).filter(is_rival));
    rivals.sort_by_key(|&index| (Reverse(words[index].1.length()), &texts[index]));
    rivals
}

impl Pattern for Near {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    /// Gives each word's place by itself.
    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        found.clear();
        if self.repeated.iter().any(|&(key, times)| positions.of(key).len() < times) {
            return;
        }
        let mut places = SmallVec::<[Shifted; 16]>::new();
        for (index, word) in self.words.iter().enumerate() {
            word.phrase.find(&mut Renumbered { positions, keys: &word.keys }, found);
            if found.is_empty() {
                return;
            }
            let has_mark = self.keys.all.len() > self.keys.required;
            let breaks = if has_mark { positions.of(self.keys.required) } else { &[] };
            places.extend(found.drain(..).map(|place| {
                let unit = place.start as usize - breaks.partition_point(|&at| at < place.start);
                (unit as i64 - word.unit, index, place)
            }));
        }
        // So far they are in order of word, and for each word in order of shift.
        let by_word = if self.rivals.is_empty() { SmallVec::new() } else { places.clone() };
        places.sort_unstable();

        // A window of shifts slides along, and is a match while it has every word.
        let mut counts = SmallVec::<[u32; 16]>::from_elem(0, self.words.len());
        let (mut missing, mut first, mut given) = (self.words.len(), 0, 0);
        let mut matched = None;
        for (last, &(shift, word, _)) in places.iter().enumerate() {
            missing -= usize::from(counts[word] == 0);
            counts[word] += 1;
            while shift - places[first].0 > self.slop {
                counts[places[first].1] -= 1;
                missing += usize::from(counts[places[first].1] == 0);
                first += 1;
            }
            // All the places of one shift come into the window before it is judged.
            let is_last_of_shift = places.get(last + 1).is_none_or(|next| next.0 != shift);
            // A window that has only grown is still a match.
            if missing == 0
                && is_last_of_shift
                && (matched == Some(first) || self.are_apart(&by_word, shift - self.slop..=shift))
            {
                matched = Some(first);
                found.extend(places[given.max(first)..=last].iter().map(|&(.., place)| place));
                given = last + 1;
            }
        }
        found.sort_unstable();
    }
}
