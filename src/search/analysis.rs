//! How the fields of a text read a piece of a query.

use std::ops::Range;

use tantivy::schema::{Field, FieldType};
use tantivy::tokenizer::{TextAnalyzer, Token};
use tantivy::{Index, TantivyError};

use super::HanField;
use super::phrase::Phrase;
use crate::normalize::{Class, variants};

/// A field with the tokenizer that the index has for it.
#[derive(Clone)]
pub(super) struct Analyzer {
    pub field: Field,
    analyzer: TextAnalyzer,
}

impl Analyzer {
    pub fn new(index: &Index, field: Field) -> tantivy::Result<Self> {
        let analyzer = index.tokenizer_for_field(field).map_err(|_| {
            TantivyError::InvalidArgument(format!(
                "the tokenizer of the field {:?} is not registered: call tantivy_han::register, \
                 and register any tokenizer of your own, before making a parser",
                index.schema().get_field_name(field)
            ))
        })?;
        Ok(Self { field, analyzer })
    }

    /// Whether `field` is indexed text.
    pub fn suits(index: &Index, field: Field) -> bool {
        let schema = index.schema();
        let kind = schema.get_field_entry(field).field_type();
        matches!(kind, FieldType::Str(_)) && kind.is_indexed()
    }

    pub fn for_each_token(&self, source: &str, mut visit: impl FnMut(&Token)) {
        self.analyzer.clone().token_stream(source).process(&mut visit);
    }

    pub fn tokens(&self, source: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.for_each_token(source, |token| tokens.push(token.clone()));
        tokens
    }

    /// Each term of `source` by itself, at position 0.
    pub fn terms(&self, source: &str) -> Vec<Phrase> {
        let term = |token: Token| Phrase::of_terms(self.field, vec![(0, token.text)]);
        self.tokens(source).into_iter().map(term).collect()
    }
}

/// The analyzers of a [`HanField`].
#[derive(Clone)]
pub(super) struct Text {
    pub words: Analyzer,
    pub grams: Analyzer,
    pub exact: Option<Analyzer>,
}

impl Text {
    pub fn new(index: &Index, field: HanField) -> tantivy::Result<Self> {
        Ok(Self {
            words: Analyzer::new(index, field.words())?,
            grams: Analyzer::new(index, field.grams())?,
            exact: field.exact().map(|exact| Analyzer::new(index, exact)).transpose()?,
        })
    }

    /// The field that stands for the whole text.
    pub fn field(&self) -> Field {
        self.words.field
    }

    pub fn read<'a>(&'a self, source: &'a str) -> Reading<'a> {
        let (words, grams) = (self.words.tokens(source), self.grams.tokens(source));
        Reading { text: self, source, words, grams }
    }
}

/// The tokens of a piece of a query.
///
/// Words and grams are related by offset alone, as the word field may number its positions
/// consecutively, or have a filter that drops some.
pub(super) struct Reading<'a> {
    text: &'a Text,
    source: &'a str,
    words: Vec<Token>,
    grams: Vec<Token>,
}

impl Reading<'_> {
    /// Matches wherever the source is a substring.
    pub fn substring(&self) -> Option<Phrase> {
        Phrase::new(self.text.grams.field, covering(&self.grams))
    }

    /// Like [`substring`](Self::substring), where the last unit may go on.
    pub fn prefix(&self) -> Option<Phrase> {
        let mut phrase = self.substring()?;
        let [before @ .., last] = self.grams.as_slice() else { return None };
        // Only a run of letters or digits can be the start of another unit.
        phrase.ends_in_prefix = last.text.starts_with(|c| Class::of(c).is_run());
        if phrase.ends_in_prefix
            && let [.., pair, unit] = before
            && pair.position_length == 2
        {
            // tantivy takes the prefix to be one position after the term before it.
            phrase.terms.insert(phrase.terms.len() - 1, (unit.position, unit.text.clone()));
        }
        Some(phrase)
    }

    /// Matches wherever the source is a substring in the same spelling.
    pub fn exact_spelling(&self) -> Option<Phrase> {
        let exact = self.text.exact.as_ref()?;
        Phrase::new(exact.field, covering(&exact.tokens(self.source)))
    }

    /// Matches where a document is cut into the same words.
    pub fn whole_words(&self) -> Option<Phrase> {
        let mut words: Vec<&Token> = Vec::new();
        for word in &self.words {
            // Tokens come in order of start, then of end: a whole follows its first part.
            words.pop_if(|last| last.position == word.position);
            if words.last().is_none_or(|last| end(last) <= word.position) {
                words.push(word);
            }
        }
        Phrase::new(self.text.words.field, words)
    }

    /// For one long word: matches its units even with punctuation between them, since names such
    /// as ジョン・レノン are often typed without their dot.
    pub fn undotted_word(&self) -> Option<Phrase> {
        const SHORTEST: usize = 4;
        let units = Vec::from_iter(self.grams.iter().filter(|gram| gram.position_length == 1));
        let is_long_word = self.words.len() == 1 && units.len() >= SHORTEST;
        is_long_word.then(|| Phrase::new(self.text.grams.field, units))?
    }

    /// Where the words are in the source. One that has parts gives those.
    pub fn word_ranges(&self) -> Vec<Range<usize>> {
        let mut parts: Vec<_> = self.words.iter().collect();
        parts.dedup_by_key(|word| word.position);
        let mut ranges: Vec<_> =
            parts.iter().map(|word| word.offset_from..word.offset_to).collect();
        // The words of ㍿ share one range.
        ranges.dedup();
        ranges
    }

    /// Each word as a substring, at its position among the others.
    pub fn word_substrings(&self) -> Vec<Phrase> {
        let substring = |word: Range<usize>| {
            let first = self.grams.partition_point(|gram| gram.offset_from < word.start);
            let grams = self.grams[first..].iter().take_while(|gram| gram.offset_from < word.end);
            let inside: Vec<_> = grams.filter(|gram| gram.offset_to <= word.end).cloned().collect();
            Phrase::new(self.text.grams.field, covering(&inside))
        };
        self.word_ranges().into_iter().filter_map(substring).collect()
    }

    /// Each two neighbouring units that make no gram, as in 1998年 or New York, from position 0.
    pub fn missing_pairs(&self) -> Vec<Phrase> {
        let pair = |(first, second): (&Token, &Token)| {
            // A gram overlaps the units on either side of it, which leaves no gap to get.
            let gap = self.source.get(first.offset_to..second.offset_from)?;
            let terms = || vec![(0, first.text.clone()), (1, second.text.clone())];
            gap.trim().is_empty().then(|| Phrase::of_terms(self.text.grams.field, terms()))
        };
        self.grams.iter().zip(self.grams.iter().skip(1)).filter_map(pair).collect()
    }

    /// Whether every unit is in a word, which a stop-word filter prevents.
    pub fn has_all_words(&self) -> bool {
        let words = self.word_ranges();
        self.grams.iter().all(|gram| {
            let word = words.get(words.partition_point(|word| word.end <= gram.offset_from));
            word.is_some_and(|word| word.contains(&gram.offset_from))
        })
    }

    /// Whether the word field may know spellings that grams do not, such as 弁護 for 辯護.
    pub fn may_have_word_variants(&self) -> bool {
        let has_group =
            |word: &Token| variants::spellings().iter().any(|&(_, term)| term == word.text);
        // The user's own groups cannot be listed from here, but are single words.
        self.words.len() == 1 || self.words.iter().any(has_group)
    }
}

/// The position after a token's last.
fn end(token: &Token) -> usize {
    token.position + token.position_length
}

/// Every pair, and the units that are in none. Those in one would only cost time.
fn covering(grams: &[Token]) -> impl Iterator<Item = &Token> {
    let is_pair = |index: Option<usize>| {
        index.and_then(|index| grams.get(index)).is_some_and(|gram| gram.position_length == 2)
    };
    // A pair comes between its two units.
    let is_in_pair = move |index: usize| is_pair(index.checked_sub(1)) || is_pair(Some(index + 1));
    (0..grams.len()).filter(move |&i| is_pair(Some(i)) || !is_in_pair(i)).map(|i| &grams[i])
}
