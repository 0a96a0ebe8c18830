//! A typed text, and queries for its parts.

use std::collections::HashSet;
use std::ops::Range;

use tantivy::tokenizer::{Token, TokenStream, Tokenizer};
use tantivy_han::{HanTokenizer, Mode};

use crate::analysis::shortest_words;
use crate::pg_search::{Field, Query};

/// It is tokenized whole, since a part may read otherwise alone. Parts are ranges of bytes.
pub struct Typed<'a> {
    text: &'a str,
    pub grams: Vec<Token>,
    words: Vec<Token>,
}

impl<'a> Typed<'a> {
    pub fn new(text: &'a str) -> Self {
        let tokens = |mode| {
            let mut tokens = Vec::new();
            HanTokenizer::new(mode).token_stream(text).process(&mut |it| tokens.push(it.clone()));
            tokens
        };
        Self { text, grams: tokens(Mode::Grams), words: tokens(Mode::Search) }
    }

    /// Its different words.
    pub fn words(&self) -> Vec<Range<usize>> {
        let mut is_shortest = shortest_words();
        let mut seen = HashSet::new();
        let words = self.words.iter().filter(|word| is_shortest(word)).map(bytes);
        words.filter(|word| seen.insert(&self.text[word.clone()])).collect()
    }

    pub fn grams_in(&self, part: &Range<usize>) -> &[Token] {
        within(&self.grams, part)
    }

    /// Seeks the first `max_grams` of a part as a substring. It seeks a word by its term too, since
    /// only that knows that 辯護 is 弁護.
    pub fn seek(&self, part: &Range<usize>, max_grams: usize) -> Query {
        let grams = self.grams_in(part);
        let substring = Query::substring(&grams[..grams.len().min(max_grams)]);
        let term = within(&self.words, part).iter().find(|it| bytes(it) == *part);
        match term.filter(|it| it.position_length > 1) {
            Some(it) => Query::any(vec![substring, Query::term(Field::Words, &it.text)]),
            None => substring,
        }
    }
}

fn within<'t>(tokens: &'t [Token], part: &Range<usize>) -> &'t [Token] {
    let rest = &tokens[tokens.partition_point(|it| it.offset_from < part.start)..];
    &rest[..rest.iter().take_while(|it| it.offset_to <= part.end).count()]
}

fn bytes(token: &Token) -> Range<usize> {
    token.offset_from..token.offset_to
}
