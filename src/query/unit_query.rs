//! Queries for an engine that indexes units, and adds up the BM25 scores of phrases.

use std::collections::HashSet;
use std::iter::once;
use std::ops::Range;

use tantivy_tokenizer_api::{TokenStream, Tokenizer};

use super::MAX_CHARS;
use super::units::Units;
use super::words::Words;
use crate::error::{Error, Result};
use crate::normalize::{Class, variants};
use crate::tokenizer::{BREAK, HanTokenizer, Mode, UnitTokenizer};

/// Such an engine reads every phrase in every hit, so a pasted text is sought by a sample.
const MAX_CONTENT_WORDS: usize = 48;
const MAX_RANKING_UNITS: usize = 128;
/// A longer chunk is hardly ever in a text whole.
const MAX_UNITS_IN_CHUNK: usize = 16;

/// A query for an index of [`UnitTokenizer`]'s tokens, in an engine that has phrases, `AND` and `OR`.
///
/// It ranks well if a document's score is the sum of the BM25 scores of the phrases that it has.
/// Its content words are those of `parse_best`, and come with their built-in word variants.
///
/// ```
/// use tantivy_han::UnitQuery::{self, All, Any, Phrase};
///
/// let phrase = |text: &str| Phrase(text.into());
/// assert_eq!(
///     UnitQuery::all_words("人才 东京")?,
///     All(vec![Any(vec![phrase("人才"), phrase("人材")]), phrase("東京")])
/// );
/// # Ok::<(), tantivy_han::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum UnitQuery {
    /// The tokens of this text, one after another. It has at least one.
    Phrase(String),
    /// Every one of two or more queries.
    All(Vec<UnitQuery>),
    /// At least one of these. With none, it matches nothing.
    Any(Vec<UnitQuery>),
}

impl UnitQuery {
    /// For keywords or a question. A hit has a content word, or, for keywords, all the characters
    /// of one. If `text` has no content word, a hit has all of its words. Nothing in it is an operator.
    ///
    /// # Errors
    ///
    /// If `text` has more than 10,000 characters.
    pub fn best(text: &str) -> Result<Self> {
        Ok(Typed::read(text)?.best())
    }

    /// A hit has every word of `text`, in any order. Nothing in it is an operator.
    ///
    /// # Errors
    ///
    /// If `text` has more than 10,000 characters.
    pub fn all_words(text: &str) -> Result<Self> {
        Ok(Typed::read(text)?.all_words())
    }

    fn any(queries: impl IntoIterator<Item = Self>) -> Self {
        let flat = queries.into_iter().flat_map(|query| match query {
            Self::Any(inner) => inner,
            other => vec![other],
        });
        <[_; 1]>::try_from(distinct(flat)).map_or_else(Self::Any, |[only]| only)
    }

    /// Of no queries, it matches nothing.
    fn all(queries: impl IntoIterator<Item = Self>) -> Self {
        match distinct(queries) {
            queries if queries.len() > 1 => Self::All(queries),
            queries => Self::any(queries),
        }
    }
}

/// A typed text. Ranges are of its units.
struct Typed<'a> {
    text: &'a str,
    units: Units<'a>,
    words: Words,
    /// The parts between spaces.
    chunks: Vec<Range<usize>>,
}

impl<'a> Typed<'a> {
    fn read(text: &'a str) -> Result<Self> {
        if text.chars().nth(MAX_CHARS).is_some() {
            return Err(Error::Invalid(format!("the query is longer than {MAX_CHARS} characters")));
        }
        let (mut units, mut follows_break) = (Units::new(text), false);
        UnitTokenizer::default().token_stream(text).process(&mut |token| {
            if token.text != BREAK {
                units.push(token, follows_break);
            }
            follows_break = token.text == BREAK;
        });
        let mut tokenizer = HanTokenizer::new(Mode::Search);
        let (mut chunks, mut word_bytes) = (Vec::new(), Vec::new());
        for chunk in text.split_whitespace() {
            let start = chunk.as_ptr().addr() - text.as_ptr().addr();
            chunks.push(units.within(&(start..start + chunk.len())));
            // Of the tokens at one position, `Words` takes the first, which is the shortest.
            tokenizer.token_stream(chunk).process(&mut |word| {
                word_bytes.push(start + word.offset_from..start + word.offset_to);
            });
        }
        chunks.retain(|chunk| !chunk.is_empty());
        Ok(Self { text, words: Words::new(&units, &word_bytes), units, chunks })
    }

    fn all_words(&self) -> UnitQuery {
        UnitQuery::all(self.chunks.iter().map(|chunk| {
            let words = UnitQuery::all(self.words_in(chunk.clone()).map(|it| self.spellings(it)));
            // The whole chunk adds no hit, but puts those that have it first.
            UnitQuery::any(self.whole(chunk).into_iter().chain([words]))
        }))
    }

    fn best(&self) -> UnitQuery {
        let content = sample(self.words.content_words(&self.units), MAX_CONTENT_WORDS);
        if content.is_empty() {
            return self.all_words();
        }
        let stems = Vec::from_iter(content.into_iter().map(|word| self.stem(word)));
        UnitQuery::all([self.floor(&stems), self.ranking(&stems)])
    }

    /// What makes a hit. Each way in which a text meets it adds to the score.
    fn floor(&self, words: &[Range<usize>]) -> UnitQuery {
        let mut ways = Vec::new();
        for word in words {
            ways.push(self.spellings(word.clone()));
            // Keywords may be abbreviations, as 北大 is of 北京大學.
            let is_han = self.units[word.clone()].iter().all(|unit| unit.class.is_han());
            if is_han && self.words.sentence_share == 0.0 {
                ways.push(UnitQuery::all(word.clone().map(|unit| self.phrase(unit..unit + 1))));
            }
        }
        let has_word = |chunk: &&Range<usize>| words.iter().any(|word| chunk.contains(&word.start));
        ways.extend(self.chunks.iter().filter(has_word).filter_map(|chunk| self.whole(chunk)));
        UnitQuery::any(ways)
    }

    /// The units of the content words, but for kana, which say next to nothing alone.
    ///
    /// No clause can be optional, so every text that meets the floor has to meet this too.
    fn ranking(&self, words: &[Range<usize>]) -> UnitQuery {
        let tells = |&unit: &usize| {
            self.words.of_unit(unit).is_content() && !self.units[unit].class.is_kana()
        };
        let units = sample((0..self.units.len()).filter(tells).collect(), MAX_RANKING_UNITS);
        let mut phrases = Vec::from_iter(units.iter().map(|&unit| self.phrase(unit..unit + 1)));
        for word in words {
            let spellings = self.spellings(word.clone());
            let has_variants = matches!(spellings, UnitQuery::Any(_));
            if has_variants || !units.iter().any(|unit| word.contains(unit)) {
                phrases.push(spellings);
            }
        }
        UnitQuery::any(phrases)
    }

    /// The words that start in some `units`.
    fn words_in(&self, units: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let word = |unit| self.words.of_unit(unit).units.clone();
        units.filter(move |&unit| word(unit).start == unit).map(word)
    }

    /// A word without the last kana of a longer ending, so that 食べる finds 食べた.
    fn stem(&self, word: Range<usize>) -> Range<usize> {
        let units = &self.units[word.clone()];
        let ending = units.iter().rev().take_while(|it| it.class == Class::Hiragana).count();
        word.start..word.end - usize::from(ending > 1 && !units[0].class.is_kana())
    }

    fn whole(&self, chunk: &Range<usize>) -> Option<UnitQuery> {
        (chunk.len() <= MAX_UNITS_IN_CHUNK).then(|| self.phrase(chunk.clone()))
    }

    /// A word as it was typed, or as any other of its group.
    fn spellings(&self, word: Range<usize>) -> UnitQuery {
        let typed = self.units.term(word.clone());
        let term = variants::respell(&typed).unwrap_or(&typed);
        let group = crate::normalize::variants::spellings_of(term)
            .iter()
            .copied()
            .chain([term])
            .filter(|it| *it != typed);
        UnitQuery::any(once(self.phrase(word)).chain(group.map(|it| UnitQuery::Phrase(it.into()))))
    }

    /// It is written in terms, since a part of the text may read otherwise alone, as 々 does.
    fn phrase(&self, mut units: Range<usize>) -> UnitQuery {
        // A 々 that repeats nothing is no token at the start of a text.
        while units.start > 0 && matches!(&*self.units[units.start].term, "々" | "〻") {
            units.start -= 1;
        }
        let mut phrase = String::new();
        for index in units.clone() {
            let unit = &self.units[index];
            if index > units.start && !unit.is_joined {
                let are_cjk = unit.class.is_cjk() && self.units[index - 1].class.is_cjk();
                phrase.push_str(if are_cjk { BREAK } else { " " });
            }
            // The term of an emoji lacks the joiners that make it one unit.
            let is_emoji = unit.class == Class::Emoji;
            phrase.push_str(if is_emoji { &self.text[unit.bytes.clone()] } else { &unit.term });
        }
        UnitQuery::Phrase(phrase)
    }
}

/// The first of each, in order.
fn distinct(queries: impl IntoIterator<Item = UnitQuery>) -> Vec<UnitQuery> {
    let mut seen = HashSet::new();
    queries.into_iter().filter(|query| seen.insert(query.clone())).collect()
}

/// At most `limit` of `items`, evenly spaced.
fn sample<T>(items: Vec<T>, limit: usize) -> Vec<T> {
    let stride = items.len().div_ceil(limit).max(1);
    items.into_iter().step_by(stride).collect()
}
