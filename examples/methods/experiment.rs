//! The split of the corpus, and the scoring that every method goes through.

use std::fmt;
use std::ops::Range;
use std::time::Instant;

use rustc_hash::FxHashSet;
use tantivy_han::train::{Corpus, Score, Sentence};

use crate::Result;
use crate::common::position::{self, Position};
use crate::common::text::{self, Line, Reading};

/// One line in this many is tested on.
const TEST_EVERY: usize = 5;

/// What a method is given.
pub struct Experiment {
    pub split: Split,
    /// The same split of the corpus in the other script.
    pub converted: Option<Split>,
    /// The training lines, normalised.
    pub lines: Vec<Line>,
}

impl Experiment {
    pub fn new(split: Split, converted: Option<Split>) -> Result<Self> {
        let lengths =
            |split: &Split| Vec::from_iter(split.test.sentences().iter().map(|s| s.words().len()));
        if converted.as_ref().is_some_and(|converted| lengths(converted) != lengths(&split)) {
            return Err("the converted corpus must have the same lines and words".into());
        }
        Ok(Self { lines: Line::all(&split.train, Reading::Normalized), split, converted })
    }

    /// Scores a method that was trained on [`Self::lines`].
    pub fn measure(&self, name: &str, tag: impl Fn(&[char]) -> Vec<Position>) -> Row {
        self.split.measure_tagger(name, Reading::Normalized, tag)
    }
}

/// A corpus, divided for training and testing.
pub struct Split {
    pub train: Corpus,
    pub test: Corpus,
    known: FxHashSet<String>,
}

impl Split {
    pub fn new(corpus: &Corpus) -> Result<Self> {
        if corpus.sentences().len() < TEST_EVERY {
            return Err("too few lines to test on every fifth".into());
        }
        let part = |is_test: bool| -> Corpus {
            let numbered = (1..).zip(corpus.sentences());
            let chosen = numbered.filter(|(number, _)| (number % TEST_EVERY == 0) == is_test);
            chosen.map(|(_, sentence)| sentence.clone()).collect()
        };
        let (train, test) = (part(false), part(true));
        let words = train.sentences().iter().flat_map(Sentence::words);
        Ok(Self { known: words.map(|word| word.text.into()).collect(), train, test })
    }

    /// Scores a method that gives the byte ranges of words.
    pub fn measure(&self, name: &str, segment: impl Fn(&str) -> Vec<Range<usize>>) -> Row {
        let row = self.score(name, |text| (segment(text), Vec::new()));
        Row { tag_accuracy: None, ..row }
    }

    /// Scores a method that gives each character's position in its word.
    pub fn measure_tagger(
        &self,
        name: &str,
        reading: Reading,
        tag: impl Fn(&[char]) -> Vec<Position>,
    ) -> Row {
        self.score(name, |text| {
            let positions = text::tag(text, reading, &tag);
            (text::word_bytes(text, &positions), positions)
        })
    }

    fn score(
        &self,
        name: &str,
        analyse: impl Fn(&str) -> (Vec<Range<usize>>, Vec<Position>),
    ) -> Row {
        let sentences = self.test.sentences();
        let started = Instant::now();
        let analyses = Vec::from_iter(sentences.iter().map(|sentence| analyse(sentence.text())));
        let seconds = started.elapsed().as_secs_f64();

        let mut score = Score::default();
        let (mut bytes, mut tags, mut right_tags) = (0, 0, 0);
        for (sentence, (words, positions)) in sentences.iter().zip(analyses) {
            score.add(sentence, words, |word| self.known.contains(word));
            let gold = position::of_words(sentence.words().map(|word| word.text.chars().count()));
            bytes += sentence.text().len();
            tags += gold.len();
            right_tags += gold.iter().zip(&positions).filter(|(gold, tag)| gold == tag).count();
        }
        eprintln!("  F {:.4}  {name}", score.f());
        Row {
            name: name.into(),
            score,
            tag_accuracy: Some(right_tags as f64 / tags as f64),
            megabytes_per_second: bytes as f64 / 1e6 / seconds,
        }
    }
}

impl fmt::Display for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (train, test) = (self.train.sentences(), self.test.sentences());
        let words = || test.iter().flat_map(Sentence::words);
        let unknown = words().filter(|word| !self.known.contains(word.text)).count();
        write!(f, "{} training lines; {} test lines ", train.len(), test.len())?;
        write!(f, "of {} words, {unknown} of them unknown", words().count())
    }
}

/// A row of the table.
pub struct Row {
    name: String,
    score: Score,
    tag_accuracy: Option<f64>,
    megabytes_per_second: f64,
}

impl Row {
    pub const HEADER: &str = "\
        | Method | Precision | Recall | F | Known recall | Unknown recall | Tagging | MB/s |\n\
        |---|--:|--:|--:|--:|--:|--:|--:|";
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, score, tag_accuracy, megabytes_per_second } = self;
        write!(f, "| {name} | {:.4} | {:.4} ", score.precision(), score.recall())?;
        write!(f, "| {:.4} | {:.4} ", score.f(), score.known_recall())?;
        let tagging = tag_accuracy.map_or("–".into(), |accuracy| format!("{accuracy:.4}"));
        write!(f, "| {:.4} | {tagging} | {megabytes_per_second:.1} |", score.unknown_recall())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fifth_line_is_scored_against_the_words_of_the_others() {
        let corpus = Corpus::parse("甲\n乙\n丙\n丁\n甲 １ ２ 戊己\n庚").unwrap();
        let split = Split::new(&corpus).unwrap();
        let singles = |text: &[char]| vec![Position::Single; text.len()];
        let row = split.measure_tagger("singles", Reading::Normalized, singles).to_string();
        // 3 of 5 words given are right, of 4 wanted: 甲, which is known, and 2 of 3 unknown.
        assert!(row.starts_with("| singles | 0.6000 | 0.7500 | 0.6667 | 1.0000 | 0.6667 | 0.6000"));
    }
}
