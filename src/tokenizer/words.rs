//! The `Words` and `Search` modes: each word, whole or in parts.

use std::ops::Range;

use super::piece::Piece;
use super::symbols::with_symbols;
use crate::Kind;
use crate::candidates::Edge;
use crate::decoder::{Decoder, Input};
use crate::normalize::Cells;

/// A word with parts comes whole too only up to this many bytes. tantivy's `SnippetGenerator`
/// panics on a token that has others inside it and is longer than its fragments.
const MAX_WHOLE_BYTES: usize = 64;

pub(super) struct Pieces {
    /// Every bit if words come in parts, and otherwise none.
    wanted_parts: u64,
    /// The units before the next word.
    position: usize,
    /// The words so far.
    pub count: usize,
    /// The parts of the last word that are still to come, and the position of the first of them.
    rest: Edge,
    rest_position: usize,
    /// What comes before them: that word as a whole, or the last part with its symbols.
    stacked: Option<Piece>,
}

impl Pieces {
    pub fn new(in_parts: bool) -> Self {
        Self {
            wanted_parts: if in_parts { u64::MAX } else { 0 },
            position: 0,
            count: 0,
            rest: Edge::whole(0, 0, Kind::Word),
            rest_position: 0,
            stacked: None,
        }
    }

    /// The next piece, spelled into `term`, if it is a short word of CJK characters, in one piece.
    #[inline(always)]
    pub fn next_simple(&mut self, decoder: &mut Decoder, term: &mut String) -> Option<Piece> {
        if self.stacked.is_some() || self.rest.len() > 0 {
            return None;
        }
        let mut word = decoder.peek_short()?;
        while word.kind == Kind::Punctuation {
            decoder.skip();
            word = decoder.peek_short()?;
        }
        let cells = &decoder.cells;
        if word.parts & self.wanted_parts != 0
            || word.kind == Kind::UserWord
            || decoder.may_be_respelled(word.start)
        {
            return None;
        }
        decoder.encoded.spell(word.start, word.len(), term)?;
        let piece = self.whole_piece(cells, word, word.len());
        decoder.skip();
        Some(piece)
    }

    #[inline(always)]
    pub fn next(&mut self, decoder: &mut Decoder, input: &Input) -> Option<Piece> {
        if self.stacked.is_some() || self.rest.len() > 0 {
            return Some(self.stacked.take().unwrap_or_else(|| self.next_part(&decoder.cells)));
        }
        loop {
            let word = decoder.next(input)?;
            if let Some(piece) = self.start_word(&decoder.cells, word) {
                return Some(piece);
            }
        }
    }

    #[inline(always)]
    fn whole_piece(&mut self, cells: &Cells, word: Edge, units: usize) -> Piece {
        let position = self.position;
        self.position += units;
        self.count += 1;
        let span = word.start..word.end;
        Piece { source: cells.source(span.clone()), cells: span, position, units, kind: word.kind }
    }

    #[inline(always)]
    fn start_word(&mut self, cells: &Cells, word: Edge) -> Option<Piece> {
        let units = unit_mask(cells, word.start..word.end);
        if units == 0 {
            return None;
        }
        let whole = self.whole_piece(cells, word, units.count_ones() as usize);
        if self.wanted_parts == 0 {
            return Some(whole);
        }
        if word.len() == 1 {
            self.stack_symbols(cells, &whole);
            return Some(whole);
        }
        // Where corpora disagree, as in 3.5萬, the cuts depend on context. Terms must not.
        let mut parts = word.parts;
        for offset in (0..word.len()).filter(|offset| !cells.classes[word.start + offset].is_cjk())
        {
            parts |= 0b11 << offset;
        }
        // A part starts at a unit, and has the punctuation after it.
        parts &= units & (units - 1);
        if parts == 0 && whole.units == word.len() {
            return Some(whole);
        }
        (self.rest, self.rest_position) = (Edge { parts, ..word }, whole.position);
        self.stacked =
            (comes_whole(word.kind) && whole.source.len() <= MAX_WHOLE_BYTES).then_some(whole);
        Some(self.next_part(cells))
    }

    fn next_part(&mut self, cells: &Cells) -> Piece {
        let part = self.rest.take_part();
        let units = unit_mask(cells, part.clone());
        let span = part.start + units.trailing_zeros() as usize
            ..part.start + (u64::BITS - units.leading_zeros()) as usize;
        let mut source = cells.source(span.clone());
        // A token that outlasts the parts inside it panics `SnippetGenerator` too.
        if comes_whole(self.rest.kind) {
            let outer = cells.source(part);
            source.start = outer.start;
            if self.rest.len() == 0 {
                source.end = outer.end;
            }
        }
        let (position, units) = (self.rest_position, units.count_ones() as usize);
        self.rest_position += units;
        let part = Piece { cells: span, source, position, units, kind: Kind::Word };
        // The term of a whole word has its symbols already.
        if !comes_whole(self.rest.kind) {
            self.stack_symbols(cells, &part);
        }
        part
    }

    fn stack_symbols(&mut self, cells: &Cells, run: &Piece) {
        self.stacked = with_symbols(cells, run).filter(|it| it.source.len() <= MAX_WHOLE_BYTES);
    }
}

/// A bit for each cell of `span` that is a unit.
fn unit_mask(cells: &Cells, span: Range<usize>) -> u64 {
    cells.classes[span].iter().rev().fold(0, |mask, class| mask << 1 | u64::from(class.is_unit()))
}

/// A query needs all of its terms. Were dates to come whole, the 3月 of a query would be no term
/// of 2031年3月, and likewise the example.com of a URL or the usb3 of usb3.0.
fn comes_whole(kind: Kind) -> bool {
    kind.is_name()
        || matches!(kind, Kind::Word | Kind::UserWord | Kind::Reduplication | Kind::Affixed)
}
