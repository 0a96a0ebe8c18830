//! Tokenizers that give less than another.

use tantivy::tokenizer::{BoxTokenStream, TextAnalyzer, Token, TokenStream, Tokenizer};

use crate::normalize::Class;
use crate::tokenizer::symbols::is_symbol_term;
use crate::tokenizer::{HanTokenStream, HanTokenizer};

/// The term for punctuation between two CJK units. An empty position could not be told from one
/// that holds some other unit.
pub(in crate::search) const BREAK: &str = ",";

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

/// Grams without their pairs, and with a [`BREAK`] wherever two CJK units make none.
#[derive(Clone)]
pub(super) struct Units {
    grams: HanTokenizer,
    break_token: Token,
}

impl Units {
    pub fn new(grams: HanTokenizer) -> Self {
        Self { grams, break_token: Token::default() }
    }
}

impl Tokenizer for Units {
    type TokenStream<'a> = UnitStream<'a>;

    fn token_stream<'a>(&'a mut self, text: &'a str) -> UnitStream<'a> {
        UnitStream {
            grams: self.grams.token_stream(text),
            break_token: &mut self.break_token,
            is_at_break: false,
            has_skipped_pair: false,
            position: 0,
            cjk_end: None,
        }
    }
}

pub(super) struct UnitStream<'a> {
    grams: HanTokenStream<'a>,
    break_token: &'a mut Token,
    is_at_break: bool,
    /// Whether the last unit starts a pair that `grams` will not give.
    has_skipped_pair: bool,
    /// That of the next token.
    position: usize,
    /// Where the last unit ends in the text, if it is CJK.
    cjk_end: Option<usize>,
}

impl TokenStream for UnitStream<'_> {
    #[inline]
    fn advance(&mut self) -> bool {
        if !std::mem::take(&mut self.is_at_break) {
            if !self.grams.advance() {
                return false;
            }
            let is_paired =
                self.has_skipped_pair || !is_unit(self.grams.token()) && self.grams.advance();
            self.has_skipped_pair = self.grams.skip_pair();
            let unit = self.grams.token();
            let is_cjk = is_paired || unit.text.starts_with(|c| Class::of(c).is_cjk());
            let before = std::mem::replace(&mut self.cjk_end, is_cjk.then_some(unit.offset_to));
            if let Some(before) = before.filter(|_| is_cjk && !is_paired) {
                self.is_at_break = true;
                self.break_token.text.replace_range(.., BREAK);
                // One character, such as ㈱, may fold to both a unit and punctuation.
                self.break_token.offset_from = before.min(unit.offset_from);
                self.break_token.offset_to = unit.offset_from;
            }
        }
        self.token_mut().position = self.position;
        self.position += 1;
        true
    }

    #[inline]
    fn token(&self) -> &Token {
        if self.is_at_break { self.break_token } else { self.grams.token() }
    }

    #[inline]
    fn token_mut(&mut self) -> &mut Token {
        if self.is_at_break { self.break_token } else { self.grams.token_mut() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random_text;
    use crate::tokenizer::Mode;

    #[test]
    fn units_are_the_grams_with_a_break_for_each_missing_pair() {
        let mut grams = HanTokenizer::new(Mode::Grams);
        let mut units = Units::new(grams.clone());
        let is_cjk = |term: &str| term.starts_with(|c| Class::of(c).is_cjk());
        for text in random_text::samples(60) {
            let (mut expected, mut ends_in_cjk_unit) = (Vec::new(), false);
            grams.token_stream(&text).process(&mut |gram| {
                let is_cjk_unit = is_unit(gram) && is_cjk(&gram.text);
                expected.extend((ends_in_cjk_unit && is_cjk_unit).then(|| BREAK.to_owned()));
                expected.extend(is_unit(gram).then(|| gram.text.clone()));
                ends_in_cjk_unit = is_cjk_unit;
            });
            let mut terms = Vec::new();
            units.token_stream(&text).process(&mut |unit| terms.push(unit.text.clone()));
            assert_eq!(terms, expected, "{text:?}");
        }
    }
}
