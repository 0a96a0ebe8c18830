//! The tokens of the text search parsers `han` and `han_words`.
//!
//! `ts_headline` puts a text together again from its tokens, so they are slices that cover it, and
//! the dictionary `han` normalises each one alone. Where that would not give the right term, as for
//! 々, ㍿ or 弁護, the slice is blank and a [`TokenType::Folded`] token with the term follows it.

use tantivy::tokenizer::{Token, Tokenizer};
use tantivy_han::{HanTokenizer, Mode, normalize};

use crate::analysis::{EMPTY_INDEX, for_each_token, prefix, shortest_words};
use crate::boundary::{Interrupt, Result};

/// PostgreSQL drops a longer token, with a notice.
const MAX_TOKEN_BYTES: usize = 2046;
/// What the tokenizer `han_units` gives for punctuation between two CJK units.
const BREAK: &str = ",";

/// `text_search.h` has the same numbers.
#[derive(Clone, Copy)]
enum TokenType {
    AsciiWord = 1,
    Word = 2,
    Folded = 3,
    /// It is empty, so the dictionary stops it, and no phrase runs across its position.
    Break = 4,
    Blank = 5,
}

/// A token for each unit, as [`Tokens`] encodes them.
pub fn units(text: &str, interrupt: Interrupt) -> Result<Vec<u8>> {
    let mut tokenizer = EMPTY_INDEX.0.tokenizers().get("han_units").expect("it is registered");
    let mut tokens = Tokens::new(text);
    for_each_token(tokenizer.token_stream(text), interrupt, |unit| match &*unit.text {
        BREAK => tokens.push(TokenType::Break, ""),
        _ => tokens.push_term(unit),
    })?;
    Ok(tokens.finish())
}

/// A token for each word. Names, dates and the like come in parts, which a phrase finds together.
pub fn words(text: &str, interrupt: Interrupt) -> Result<Vec<u8>> {
    let mut tokens = Tokens::new(text);
    let mut is_shortest = shortest_words();
    for_each_token(HanTokenizer::new(Mode::Search).token_stream(text), interrupt, |word| {
        if is_shortest(word) {
            tokens.push_term(word);
        }
    })?;
    Ok(tokens.finish())
}

/// For each token: its type in one byte, its length in two, and its text.
struct Tokens<'a> {
    text: &'a str,
    /// How much of `text` the tokens cover.
    covered: usize,
    encoded: Vec<u8>,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a str) -> Self {
        Self { text, covered: 0, encoded: Vec::new() }
    }

    fn push_term(&mut self, token: &Token) {
        self.push_blank_until(token.offset_from);
        let written = &self.text[token.offset_from..token.offset_to];
        let stands_alone = self.covered == token.offset_from
            && written.len() <= MAX_TOKEN_BYTES
            && normalize(written) == token.text;
        if stands_alone {
            let is_ascii = written.bytes().all(|byte| byte.is_ascii_alphabetic());
            self.push(if is_ascii { TokenType::AsciiWord } else { TokenType::Word }, written);
            self.covered = token.offset_to;
        } else {
            self.push_blank_until(token.offset_to);
            self.push(TokenType::Folded, &token.text);
        }
    }

    fn push_blank_until(&mut self, end: usize) {
        while self.covered < end {
            let blank = prefix(&self.text[self.covered..end], MAX_TOKEN_BYTES);
            self.push(TokenType::Blank, blank);
            self.covered += blank.len();
        }
    }

    fn push(&mut self, token_type: TokenType, text: &str) {
        let length = u16::try_from(text.len()).expect("tokens and terms are short");
        self.encoded.push(token_type as u8);
        self.encoded.extend(length.to_ne_bytes());
        self.encoded.extend(text.as_bytes());
    }

    fn finish(mut self) -> Vec<u8> {
        self.push_blank_until(self.text.len());
        self.encoded
    }
}
