//! How much each word of a query tells.
//!
//! The wording of a question is rare in documents, so idf alone would take it for the subject.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use super::stop_words::is_stop_word;
use super::units::Units;
use super::weights::{WEIGHTS, ramp};
use crate::frequency::{Language, zipf};
use crate::normalize::{Class, normalize};

/// No entry of `wording.txt` is cut into more words.
const MAX_WORDS_IN_ENTRY: usize = 5;
/// A shorter run of letters that touches digits is part of a code, as in k456.
const MIN_LETTERS_IN_NAME: usize = 4;

static WORDING_LIST: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let lines = include_str!("../../dict/edited/wording.txt").lines();
    lines.filter(|it| !it.starts_with('#')).flat_map(str::split_whitespace).map(normalize).collect()
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordClass {
    Content,
    /// A question word, a polite phrase or an auxiliary.
    Wording,
    /// A stop word, or what a filter dropped.
    Stop,
}

pub(crate) struct Word {
    pub units: Range<usize>,
    /// From 0 to 1. It scales all the evidence of the word.
    pub weight: f32,
    pub class: WordClass,
}

/// The words of a query, among which every unit is.
pub(crate) struct Words {
    words: Vec<Word>,
    /// The index of each unit's word.
    of_unit: Vec<usize>,
    has_content: bool,
    /// From 0 for keywords to 1 for a sentence, by the length of the query.
    pub sentence_share: f32,
}

impl Words {
    /// `word_bytes` are where the words are in the text. One that has parts gives those.
    pub fn new(query: &Units, word_bytes: &[Range<usize>]) -> Self {
        let sentence_share =
            ramp(query.len() as f32, WEIGHTS.keyword_units, WEIGHTS.sentence_units);
        let is_japanese = query.iter().any(|unit| unit.class == Class::Hiragana);
        let dropped =
            |unit| Word { units: unit..unit + 1, weight: WEIGHTS.wording, class: WordClass::Stop };
        let (mut words, mut next_unit) = (Vec::new(), 0);
        for units in word_bytes.iter().map(|bytes| query.within(bytes)) {
            if !units.is_empty() && units.start >= next_unit {
                words.extend((next_unit..units.start).map(dropped));
                next_unit = units.end;
                words.push(Word::new(query, units, is_japanese));
            }
        }
        words.extend((next_unit..query.len()).map(dropped));
        mark_wording(&mut words, query);
        let repeated = |(index, word): (usize, &Word)| std::iter::repeat_n(index, word.units.len());
        Self {
            of_unit: words.iter().enumerate().flat_map(repeated).collect(),
            has_content: words.iter().any(Word::is_content),
            words,
            sentence_share,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Word> {
        self.words.iter()
    }

    pub fn of_unit(&self, unit: usize) -> &Word {
        &self.words[self.of_unit[unit]]
    }

    /// That of the word that tells most, among those of some `units`.
    pub fn weight(&self, units: Range<usize>) -> f32 {
        units.map(|unit| self.of_unit(unit).weight).fold(0.0, f32::max)
    }

    pub fn has_content(&self) -> bool {
        self.has_content
    }

    /// Whether other spellings of some `units` could matter. Those of wording decide no hit beside
    /// a content word, and the forms of する or いる are many, common and slow to search for.
    pub fn is_worth_respelling(&self, query: &Units, units: Range<usize>) -> bool {
        units == (0..query.len())
            || units.clone().any(|unit| self.of_unit(unit).is_content())
            || !(self.is_grammar(query, units) || self.has_content())
    }

    /// Whether some `units` are wording in hiragana.
    pub fn is_grammar(&self, query: &Units, mut units: Range<usize>) -> bool {
        units.all(|at| query[at].class == Class::Hiragana && !self.of_unit(at).is_content())
    }

    /// The units of each content word that means something alone, so that it may make a hit.
    ///
    /// A word of one character that touches another is most often part of a longer one that the
    /// dictionary lacks. So the 科 of 皮膚科 is none, and 李明 is one.
    pub fn content_words(&self, query: &Units) -> Vec<Range<usize>> {
        let are_neighbours = |a: &Word, b: &Word| {
            a.is_content() && b.is_content() && query.touches_previous(b.units.start)
        };
        let mut found = Vec::new();
        for compound in self.words.chunk_by(are_neighbours).filter(|it| it[0].is_content()) {
            let is_fragment = |word: &Word| word.is_fragment(query);
            for words in compound.chunk_by(|a, b| is_fragment(a) && is_fragment(b)) {
                if words.len() > 1 || compound.len() == 1 || !is_fragment(&words[0]) {
                    found.push(words[0].units.start..words[words.len() - 1].units.end);
                }
            }
        }
        found
    }
}

impl Word {
    fn new(query: &Units, units: Range<usize>, is_japanese: bool) -> Self {
        let term = query.term(units.clone());
        let frequency = if is_japanese { zipf(&term, Language::Japanese) } else { 0.0 };
        let commonness = ramp(frequency, WEIGHTS.rare_zipf, WEIGHTS.commonest_zipf);
        let weight = 1.0 - WEIGHTS.common_word_penalty * commonness;
        let is_hiragana = query[units.clone()].iter().all(|it| it.class == Class::Hiragana);
        if is_stop_word(&term) {
            Self { units, weight: weight.min(WEIGHTS.wording), class: WordClass::Stop }
        } else if is_hiragana && (units.len() == 1 || frequency >= WEIGHTS.grammar_zipf) {
            Self { units, weight, class: WordClass::Wording }
        } else {
            Self { units, weight, class: WordClass::Content }
        }
    }

    pub fn is_content(&self) -> bool {
        self.class == WordClass::Content
    }

    fn is_fragment(&self, query: &Units) -> bool {
        let (index, unit) = (self.units.start, &query[self.units.start]);
        if self.units.len() > 1 {
            return false;
        } else if !unit.class.is_run() {
            return true;
        }
        let is_in_code = [index, index + 1].into_iter().any(|second| {
            query.touches_previous(second)
                && query[second - 1..=second].iter().all(|it| it.class.is_run())
        });
        match unit.term.chars().count() {
            1 => true,
            length => is_in_code && (unit.class == Class::Digit || length < MIN_LETTERS_IN_NAME),
        }
    }
}

/// Finds the entries of the list, which may be of several words.
fn mark_wording(words: &mut [Word], query: &Units) {
    let mut phrase = String::new();
    for first in 0..words.len() {
        phrase.clear();
        for last in first..words.len().min(first + MAX_WORDS_IN_ENTRY) {
            phrase.extend(query[words[last].units.clone()].iter().map(|unit| &*unit.term));
            if WORDING_LIST.contains(&phrase) {
                for word in words[first..=last].iter_mut().filter(|it| it.class != WordClass::Stop)
                {
                    (word.weight, word.class) =
                        (word.weight.min(WEIGHTS.wording), WordClass::Wording);
                }
            }
        }
    }
}
