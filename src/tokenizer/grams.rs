//! The `Grams` mode: each unit, then the pair that it starts.

use super::stream::Piece;
use crate::Kind;
use crate::decoder::{Decoder, Input};
use crate::normalize::{Class, FIRST};

/// A pair may need a space and a unit after its first cell, and a window's last cell may grow.
const LOOKAHEAD: usize = 3;

pub(super) struct Grams {
    cell: usize,
    position: usize,
    /// The cells of the pair that the last unit starts, if it is still to come.
    pair: Option<(usize, usize)>,
}

impl Grams {
    pub fn new() -> Self {
        Self { cell: FIRST, position: 0, pair: None }
    }

    #[inline(always)]
    pub fn next(&mut self, decoder: &mut Decoder, input: &Input) -> Option<Piece> {
        let (cells, units) = match self.pair.take() {
            Some((start, end)) => (start..end, 2),
            None => {
                let cell = self.next_unit(decoder, input)?;
                let classes = &decoder.cells.classes;
                let second = cell + 1 + usize::from(classes[cell + 1] == Class::Space);
                self.pair = (classes[cell].is_cjk() && classes[second].is_cjk())
                    .then_some((cell, second + 1));
                self.position += 1;
                (cell..cell + 1, 1)
            }
        };
        let source = decoder.cells.source(cells.clone());
        Some(Piece { cells, source, position: self.position - 1, units, kind: Kind::Word })
    }

    #[inline(always)]
    fn next_unit(&mut self, decoder: &mut Decoder, input: &Input) -> Option<usize> {
        loop {
            if self.cell + LOOKAHEAD >= decoder.cells.end {
                if !decoder.cells.is_last(input.text) {
                    decoder.read(input, Some(self.cell));
                    self.cell = FIRST;
                } else if self.cell >= decoder.cells.end {
                    return None;
                }
            }
            self.cell += 1;
            if decoder.cells.classes[self.cell - 1].is_unit() {
                return Some(self.cell - 1);
            }
        }
    }
}
