//! The token stream, which joins a mode's choice of cells to their spelling.

use std::fmt;

use tantivy_tokenizer_api::{Token, TokenStream};

use super::grams::Grams;
use super::options::{Form, Mode, Style};
use super::piece::Piece;
use super::term::{self, MAX_TERM_BYTES};
use super::words::Pieces;
use crate::decoder::{Cutting, Decoder, Input};

/// Most tokens are a few CJK characters, which need a fraction of the general work.
#[derive(Clone, Copy)]
enum Shortcut {
    None,
    Words,
    Grams,
}

/// The tokens of one text, from [`HanTokenizer`](crate::HanTokenizer).
pub struct HanTokenStream<'a> {
    input: Input<'a>,
    style: Style,
    shortcut: Shortcut,
    decoder: &'a mut Decoder,
    token: &'a mut Token,
    words: Pieces,
    grams: Grams,
}

impl<'a> HanTokenStream<'a> {
    #[inline(always)]
    pub(super) fn new(
        input: Input<'a>,
        style: Style,
        decoder: &'a mut Decoder,
        token: &'a mut Token,
    ) -> Self {
        token.reset();
        token.text.reserve(MAX_TERM_BYTES);
        let shortcut = match style {
            Style { form: Form::Original, .. }
            | Style { mode: Mode::Words, consecutive_positions: true, .. } => Shortcut::None,
            Style { mode: Mode::Grams, .. } => Shortcut::Grams,
            _ => Shortcut::Words,
        };
        let encodes = !matches!(shortcut, Shortcut::None);
        let cutting = Cutting { long: style.long, encodes, skips_generators: false };
        match style.mode {
            Mode::Grams => decoder.open(&input, cutting),
            Mode::Words | Mode::Search => decoder.start_with(&input, cutting),
        }
        Self {
            input,
            style,
            shortcut,
            decoder,
            token,
            words: Pieces::new(style.mode == Mode::Search),
            grams: Grams::new(),
        }
    }

    /// Drops the pair of grams that would come next, before it is spelled, and tells whether it did.
    /// It drops none as written, where only their spelling tells whether they are tokens.
    #[inline(always)]
    pub(crate) fn skip_pair(&mut self) -> bool {
        matches!(self.shortcut, Shortcut::Grams) && self.grams.skip_pair()
    }

    #[inline(never)]
    fn advance_in_general(&mut self) -> bool {
        let Style { mode, form, consecutive_positions, .. } = self.style;
        let piece = match form {
            Form::Original => self.next_original(),
            Form::Normalized => self.next_piece().inspect(|piece| {
                term::spell(&self.decoder.cells, piece, &mut self.token.text);
                if mode != Mode::Grams {
                    term::respell(self.decoder, piece, self.input.user, &mut self.token.text);
                }
            }),
        };
        let Some(mut piece) = piece else { return false };
        if consecutive_positions && mode == Mode::Words {
            (piece.position, piece.units) = (self.words.count - 1, 1);
        }
        self.place(&piece);
        true
    }

    #[inline(always)]
    fn place(&mut self, piece: &Piece) {
        let token = &mut *self.token;
        (token.offset_from, token.offset_to) = (piece.source.start, piece.source.end);
        (token.position, token.position_length) = (piece.position, piece.units);
    }

    #[inline(always)]
    fn next_piece(&mut self) -> Option<Piece> {
        match self.style.mode {
            Mode::Grams => self.grams.next(self.decoder, &self.input),
            Mode::Words | Mode::Search => self.words.next(self.decoder, &self.input),
        }
    }

    /// Spells the next piece as written. Pieces of one source character would repeat a token.
    fn next_original(&mut self) -> Option<Piece> {
        loop {
            let piece = self.next_piece()?;
            let written = &self.input.text[self.decoder.cells.source(piece.cells.clone())];
            if piece.position == self.token.position && written == self.token.text {
                continue;
            }
            self.token.text.clear();
            self.token.text.push_str(term::truncate(written));
            return Some(piece);
        }
    }
}

impl TokenStream for HanTokenStream<'_> {
    #[inline]
    fn advance(&mut self) -> bool {
        let term = &mut self.token.text;
        let piece = match self.shortcut {
            Shortcut::None => None,
            Shortcut::Words => self.words.next_simple(self.decoder, term),
            Shortcut::Grams => self.grams.next_simple(self.decoder, term),
        };
        let Some(piece) = piece else { return self.advance_in_general() };
        self.place(&piece);
        true
    }

    #[inline]
    fn token(&self) -> &Token {
        self.token
    }

    #[inline]
    fn token_mut(&mut self) -> &mut Token {
        self.token
    }
}

impl fmt::Debug for HanTokenStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HanTokenStream").field("token", &self.token).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use tantivy_tokenizer_api::Tokenizer;

    use super::*;
    use crate::{HanTokenizer, random_text};

    #[test]
    fn shortcuts_give_the_tokens_of_the_general_path() {
        for mode in [Mode::Words, Mode::Search, Mode::Grams] {
            let mut tokenizers = [HanTokenizer::new(mode), HanTokenizer::new(mode)];
            for text in random_text::samples(60) {
                let [mut fast, mut plain] = tokenizers.each_mut().map(|it| it.token_stream(&text));
                plain.shortcut = Shortcut::None;
                while let Some(expected) = plain.next() {
                    assert_eq!(fast.next(), Some(expected), "{mode:?} {text:?}");
                }
                assert!(!fast.advance());
            }
        }
    }
}
