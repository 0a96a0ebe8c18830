//! The `Grams` mode: each unit, then the pair that it starts.

use std::ops::Range;

use super::piece::Piece;
use crate::Kind;
use crate::decoder::{Decoder, Input};
use crate::normalize::{Cells, Class, FIRST, MAX_END};

/// A pair may need a space and a unit after its first cell, and a window's last cell may grow.
const LOOKAHEAD: usize = 3;

pub(super) struct Grams {
    /// The cell after the last unit.
    cell: usize,
    position: usize,
    /// The cell that makes a pair with the last unit, if that pair is still to come.
    second: Option<usize>,
}

impl Grams {
    pub fn new() -> Self {
        Self { cell: FIRST, position: 0, second: None }
    }

    /// The next piece, spelled into `term`, if it is of ordinary CJK characters in this window.
    #[inline(always)]
    pub fn next_simple(&mut self, decoder: &Decoder, term: &mut String) -> Option<Piece> {
        let Decoder { cells, encoded, .. } = decoder;
        if let Some(second) = self.second {
            encoded.spell(self.cell - 1, second + 2 - self.cell, term)?;
            return Some(self.take_pair(cells, second));
        }
        let cell = self.cell % MAX_END;
        let cell = cell + usize::from(cells.classes[cell] == Class::Punctuation);
        (cell + LOOKAHEAD < cells.end && cells.classes[cell].is_cjk()).then_some(())?;
        encoded.spell(cell, 1, term)?;
        Some(self.take_unit(cells, cell))
    }

    #[inline(always)]
    pub fn next(&mut self, decoder: &mut Decoder, input: &Input) -> Option<Piece> {
        if let Some(second) = self.second {
            return Some(self.take_pair(&decoder.cells, second));
        }
        let cell = self.next_unit(decoder, input)?;
        Some(self.take_unit(&decoder.cells, cell))
    }

    /// Drops the pair that the last unit starts, and tells whether there was one.
    #[inline(always)]
    pub fn skip_pair(&mut self) -> bool {
        self.second.take().is_some()
    }

    #[inline(always)]
    fn take_unit(&mut self, cells: &Cells, cell: usize) -> Piece {
        let second = cell + 1 + usize::from(cells.classes[cell + 1] == Class::Space);
        self.second =
            (cells.classes[cell].is_cjk() && cells.classes[second].is_cjk()).then_some(second);
        (self.cell, self.position) = (cell + 1, self.position + 1);
        self.piece(cells, cell..cell + 1, 1)
    }

    #[inline(always)]
    fn take_pair(&mut self, cells: &Cells, second: usize) -> Piece {
        self.second = None;
        self.piece(cells, (self.cell - 1) % MAX_END..second % MAX_END + 1, 2)
    }

    #[inline(always)]
    fn piece(&self, cells: &Cells, span: Range<usize>, units: usize) -> Piece {
        let source = cells.source(span.clone());
        Piece { cells: span, source, position: self.position - 1, units, kind: Kind::Word }
    }

    #[inline(always)]
    fn next_unit(&mut self, decoder: &mut Decoder, input: &Input) -> Option<usize> {
        loop {
            if self.cell + LOOKAHEAD >= decoder.cells.end {
                if !decoder.cells.is_last(input.text) {
                    decoder.read_on(input, self.cell);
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
