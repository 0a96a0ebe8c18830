//! Tokenizers that give less than another.

use tantivy::tokenizer::{BoxTokenStream, TextAnalyzer, Token, TokenStream, Tokenizer};

use crate::tokenizer::symbols::is_symbol_term;
use crate::tokenizer::{HanTokenStream, HanTokenizer};

pub(super) fn is_unit(token: &Token) -> bool {
    token.position_length == 1
}

/// A word of one unit would repeat what the units say.
pub(super) fn is_compact_word(token: &Token) -> bool {
    !is_unit(token) || token.text.contains(['+', '#', '.']) && is_symbol_term(&token.text)
}

/// The tokens that pass a test. It is its own stream.
#[derive(Clone)]
pub(super) struct Keep<T, F> {
    source: T,
    is_kept: F,
}

impl<F> Keep<HanTokenizer, F> {
    pub fn new(source: HanTokenizer, is_kept: F) -> Self {
        Self { source, is_kept }
    }
}

impl<F: Fn(&Token) -> bool + Copy + Send + Sync + 'static> Tokenizer for Keep<HanTokenizer, F> {
    type TokenStream<'a> = Keep<HanTokenStream<'a>, F>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> Self::TokenStream<'a> {
        Keep { source: self.source.token_stream(text), is_kept: self.is_kept }
    }
}

impl<T: TokenStream, F: FnMut(&Token) -> bool> TokenStream for Keep<T, F> {
    #[inline]
    fn advance(&mut self) -> bool {
        while self.source.advance() {
            if (self.is_kept)(self.source.token()) {
                return true;
            }
        }
        false
    }

    fn token(&self) -> &Token {
        self.source.token()
    }

    fn token_mut(&mut self) -> &mut Token {
        self.source.token_mut()
    }
}

/// Leaves out the `c++` that follows `c`. It only ranks, and older indexes lack it.
#[derive(Clone)]
pub(in crate::search) struct WithoutSymbols(pub TextAnalyzer);

impl WithoutSymbols {
    /// A test to put each token of a stream to, in order.
    pub fn test() -> impl FnMut(&Token) -> bool {
        let mut previous = None;
        move |token| {
            previous.replace(token.position) != Some(token.position) || !is_symbol_term(&token.text)
        }
    }
}

impl Tokenizer for WithoutSymbols {
    type TokenStream<'a> = BoxTokenStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> BoxTokenStream<'a> {
        BoxTokenStream::new(Keep { source: self.0.token_stream(text), is_kept: Self::test() })
    }
}
