//! The token stream, which joins a mode's choice of cells to their spelling.

use std::fmt;
use std::ops::Range;

use tantivy_tokenizer_api::{Token, TokenStream};

use super::grams::Grams;
use super::term::{self, MAX_TERM_BYTES};
use super::words::Pieces;
use super::{Form, Mode, Style};
use crate::Kind;
use crate::decoder::{Decoder, Input};

/// What a mode wants as its next token.
pub(super) struct Piece {
    /// The cells that spell its term.
    pub cells: Range<usize>,
    /// Its offsets, which may take in punctuation around those cells.
    pub source: Range<usize>,
    pub position: usize,
    pub units: usize,
    pub kind: Kind,
}

/// The tokens of one text, from [`HanTokenizer`](crate::HanTokenizer).
pub struct HanTokenStream<'a> {
    input: Input<'a>,
    style: Style,
    decoder: &'a mut Decoder,
    token: &'a mut Token,
    words: Pieces,
    grams: Grams,
}

impl<'a> HanTokenStream<'a> {
    pub(super) fn new(
        input: Input<'a>,
        style: Style,
        decoder: &'a mut Decoder,
        token: &'a mut Token,
    ) -> Self {
        token.reset();
        token.text.reserve(MAX_TERM_BYTES);
        match style.mode {
            Mode::Grams => decoder.read(&input, None),
            Mode::Words | Mode::Search => decoder.start(&input),
        }
        Self { input, style, decoder, token, words: Pieces::new(), grams: Grams::new() }
    }

    #[inline(always)]
    fn next_piece(&mut self) -> Option<Piece> {
        match self.style.mode {
            Mode::Grams => self.grams.next(self.decoder, &self.input),
            mode => self.words.next(self.decoder, &self.input, mode == Mode::Search),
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
        let Style { mode, form, consecutive_positions } = self.style;
        let piece = match form {
            Form::Original => self.next_original(),
            Form::Normalized => self.next_piece().inspect(|piece| {
                term::spell(&self.decoder.cells, piece, &mut self.token.text);
                if mode != Mode::Grams {
                    term::respell(
                        &self.decoder.cells,
                        piece,
                        self.input.user,
                        &mut self.token.text,
                    );
                }
            }),
        };
        let Some(piece) = piece else { return false };
        let token = &mut *self.token;
        (token.offset_from, token.offset_to) = (piece.source.start, piece.source.end);
        (token.position, token.position_length) = if consecutive_positions && mode == Mode::Words {
            (self.words.count - 1, 1)
        } else {
            (piece.position, piece.units)
        };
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
