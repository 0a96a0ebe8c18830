//! The key words and phrases of a text: TF-IDF over runs of content words.

mod content;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use self::content::Content;
use crate::segmenter::Segmenter;

/// The most words in a phrase.
const LONGEST_PHRASE: usize = 3;
/// Texts open with their subject, so a phrase at the very start scores this share more.
const EARLY_BONUS: f32 = 0.5;
/// The number of content words after which half of that bonus is left.
const EARLY_WORDS: f32 = 16.0;

/// A key word or phrase of a text, from [`Segmenter::keywords`].
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Keyword<'t> {
    /// As the text first writes it.
    pub text: &'t str,
    /// The byte offset of its start there.
    pub start: usize,
    /// The byte offset just past its end.
    pub end: usize,
    /// Higher is better. It compares only the keywords of one text.
    pub score: f32,
}

impl Segmenter {
    /// Up to `limit` key words and phrases of a Chinese or Japanese text, the best first.
    ///
    /// A keyword is one to three content words in a row. It scores more the more often the text
    /// has it, in any script, the rarer its words are in the language, and the earlier it comes.
    /// Part of a better keyword is left out. User words are always content words, and
    /// [`with_parts`](Self::with_parts) and [`with_long`](Self::with_long) make no difference.
    ///
    /// ```
    /// let text = "量子電腦利用量子位元進行運算。目前的量子电脑還需要極低的溫度。";
    /// let keywords = tantivy_han::Segmenter::new().keywords(text, 2);
    /// assert_eq!(Vec::from_iter(keywords.iter().map(|it| it.text)), ["量子電腦", "量子位元"]);
    /// ```
    pub fn keywords<'t>(&self, text: &'t str, limit: usize) -> Vec<Keyword<'t>> {
        let content = Content::read(&self.clone().with_parts(false).with_long(true), text);
        let mut taken = Taken::new(&content);
        ranked_phrases(&content)
            .into_iter()
            .filter(|phrase| taken.insert(phrase))
            .take(limit)
            .map(|Phrase { runs, score }| {
                let start = content.words[runs[0].start].source.start;
                let end = content.words[runs[0].end - 1].source.end;
                Keyword { text: &text[start..end], start, end, score }
            })
            .collect()
    }
}

/// A candidate for a keyword.
#[derive(Default)]
struct Phrase {
    /// Each occurrence, as a range of content words. There is at least one.
    runs: Vec<Range<usize>>,
    score: f32,
}

/// Every phrase, the best first, and the earlier of two that score the same.
fn ranked_phrases(content: &Content) -> Vec<Phrase> {
    let words = &content.words;
    let mut phrases = HashMap::<&str, Phrase>::new();
    for (start, first) in words.iter().enumerate() {
        let following = words[start + 1..].iter().take(LONGEST_PHRASE - 1);
        let longest = 1 + following.take_while(|word| word.continues).count();
        let shortest = if first.stands_alone { 1 } else { 2 };
        for run in (shortest..=longest).map(|len| start..start + len) {
            let phrase = phrases.entry(content.key(run.clone())).or_default();
            phrase.score += words[run.clone()].iter().map(|word| word.rarity).sum::<f32>();
            phrase.runs.push(run);
        }
    }
    let mut phrases = Vec::from_iter(phrases.into_values());
    for phrase in &mut phrases {
        // Words that meet once may meet by chance, and the more so the more there are.
        if let [only] = &phrase.runs[..] {
            phrase.score /= (only.len() as f32).sqrt();
        }
        phrase.score *= 1.0 + EARLY_BONUS / (1.0 + phrase.runs[0].start as f32 / EARLY_WORDS);
    }
    let place = |phrase: &Phrase| (phrase.runs[0].start, phrase.runs[0].end);
    phrases.sort_unstable_by(|a, b| b.score.total_cmp(&a.score).then(place(a).cmp(&place(b))));
    phrases
}

/// What the keywords so far cover, so that the next one says something new.
struct Taken<'a> {
    content: &'a Content,
    /// The keys of the keywords and of their parts.
    keys: HashSet<&'a str>,
    /// Whether each content word is in an occurrence of a keyword.
    is_covered: Vec<bool>,
}

impl<'a> Taken<'a> {
    fn new(content: &'a Content) -> Self {
        Self { content, keys: HashSet::new(), is_covered: vec![false; content.words.len()] }
    }

    /// Takes `phrase`, unless it is part of a keyword or overlaps one wherever it occurs.
    fn insert(&mut self, phrase: &Phrase) -> bool {
        let first = phrase.runs[0].clone();
        if self.keys.contains(self.content.key(first.clone()))
            || phrase.runs.iter().all(|run| self.is_covered[run.clone()].contains(&true))
        {
            return false;
        }
        for start in first.clone() {
            self.keys.extend((start + 1..=first.end).map(|end| self.content.key(start..end)));
        }
        for run in &phrase.runs {
            self.is_covered[run.clone()].fill(true);
        }
        true
    }
}
