//! Grams without their pairs, and with a break wherever two CJK units make none.

use tantivy_tokenizer_api::{Token, TokenStream, Tokenizer};

use super::{HanTokenStream, HanTokenizer, Mode};
use crate::normalize::Class;

/// The term for punctuation between two CJK units. An empty position could not be told from one
/// that holds some other unit.
pub(crate) const BREAK: &str = ",";

/// The tokenizer `han_units`: each unit, and `,` for punctuation between two CJK units.
///
/// Its positions are consecutive and its tokens depend on no compiled dictionary, so it suits an
/// engine that can only match phrases. A phrase of its tokens finds every substring.
///
/// ```
/// use tantivy::tokenizer::{TokenStream, Tokenizer};
///
/// let mut terms = Vec::new();
/// tantivy_han::UnitTokenizer::default()
///     .token_stream("往北，京都 USB3")
///     .process(&mut |token| terms.push(token.text.clone()));
/// assert_eq!(terms, ["往", "北", ",", "京", "都", "usb", "3"]);
/// ```
#[derive(Clone, Debug)]
pub struct UnitTokenizer {
    grams: HanTokenizer,
    break_token: Token,
}

impl UnitTokenizer {
    pub(crate) fn new(tokenizer: HanTokenizer) -> Self {
        Self { grams: tokenizer.with_mode(Mode::Grams), break_token: Token::default() }
    }
}

impl Default for UnitTokenizer {
    fn default() -> Self {
        Self::new(HanTokenizer::default())
    }
}

fn is_unit(token: &Token) -> bool {
    token.position_length == 1
}

impl Tokenizer for UnitTokenizer {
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

/// The tokens of one text, from [`UnitTokenizer`].
#[derive(Debug)]
pub struct UnitStream<'a> {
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

    #[test]
    fn units_are_the_grams_with_a_break_for_each_missing_pair() {
        let mut grams = HanTokenizer::new(Mode::Grams);
        let mut units = UnitTokenizer::default();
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
