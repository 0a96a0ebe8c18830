//! The sentences that the learner sees.

use std::ops::Range;

use fastrand::Rng;

use super::lists::{ListedName, NameRole};
use super::sentence::{Entity, GoldWord, Sentence};
use super::{Corpus, knob};
use crate::Kind;
use crate::normalize::{Cells, FIRST};

pub(super) const FOLDS: usize = 10;
/// A longer sentence is cut after its next full stop, and at twice this anywhere, to fit a window.
const LONG_BYTES: usize = 400;
/// The share of made-up Japanese names that have a space inside.
const SPACED: f32 = 0.08;

pub(super) struct Example {
    pub sentence: Sentence,
    pub fold: Option<usize>,
    /// Whether its corpus labels persons, so that an unlabelled word is known to be none.
    pub labels_persons: bool,
    /// The kind of its names, if they are made up.
    pub name_kind: Option<Kind>,
}

impl Example {
    pub fn all_of(corpus: &Corpus) -> Vec<Self> {
        let labels_persons = corpus.sentences().iter().any(|it| it.persons().next().is_some());
        let mut examples = Vec::new();
        for (index, whole) in corpus.sentences().iter().enumerate() {
            let mut sentence = Sentence::default();
            for word in whole.words() {
                sentence.push(word.text, "", whole.entity_at(word.start));
                let limit = if word.text == "。" { LONG_BYTES } else { 2 * LONG_BYTES };
                if sentence.text().len() > limit || word.range().end == whole.text().len() {
                    let sentence = std::mem::take(&mut sentence);
                    examples.push(Self {
                        sentence,
                        fold: Some(index % FOLDS),
                        labels_persons,
                        name_kind: None,
                    });
                }
            }
        }
        examples
    }

    /// The cells of each word. `cells` holds the sentence.
    pub fn words(&self, cells: &Cells) -> Vec<Range<usize>> {
        self.sentence
            .words()
            .map(|word| cells_of(cells, word.range()))
            .filter(|it| !it.is_empty())
            .collect()
    }

    /// The sentence with other names in the places of its persons.
    ///
    /// Corpora hold few names, and Chinese ones hardly any Japanese names.
    pub fn with_names(&self, samples: &Samples, rng: &mut Rng) -> Option<Self> {
        self.sentence.persons().next()?;
        let is_japanese =
            self.sentence.text().chars().any(|c| crate::normalize::Class::of(c).is_kana());
        let (kind, names) = if is_japanese || rng.f32() < knob("JSHARE", 0.4) {
            (Kind::JapaneseName, &samples.japanese)
        } else {
            (Kind::ChineseName, &samples.chinese)
        };
        let mut sentence = Sentence::default();
        for GoldWord { text, start, .. } in self.sentence.words() {
            match self.sentence.entity_at(start) {
                Entity::Person { starts: true } => {
                    let (surname, given) =
                        names.get(rng.u64(..names.len().max(1) as u64) as usize)?;
                    sentence.push(surname, "", Entity::Person { starts: true });
                    if kind == Kind::JapaneseName && rng.f32() < SPACED {
                        sentence.push_space();
                    }
                    sentence.push(given, "", Entity::Person { starts: false });
                }
                Entity::Person { starts: false } => {}
                entity => sentence.push(text, "", entity),
            }
        }
        Some(Self { sentence, name_kind: Some(kind), ..*self })
    }
}

/// The cells that start within some bytes of the text.
pub(super) fn cells_of(cells: &Cells, bytes: Range<usize>) -> Range<usize> {
    let cell_at =
        |byte| FIRST + cells.starts[FIRST..cells.end].partition_point(|&start| start < byte);
    cell_at(bytes.start)..cell_at(bytes.end)
}

/// Surnames and given names to make examples with.
pub(super) struct Samples<'a> {
    chinese: Vec<(&'a str, &'a str)>,
    japanese: Vec<(&'a str, &'a str)>,
}

impl<'a> Samples<'a> {
    pub fn new(names: &'a [ListedName]) -> Self {
        let of = |kind| {
            let samples = names.iter().filter(|name| name.role == NameRole::Sample(kind));
            samples.filter_map(|name| name.text.split_once(' ')).collect()
        };
        Self { chinese: of(Kind::ChineseName), japanese: of(Kind::JapaneseName) }
    }
}
