//! Fills the [`Evidence`] of a window from the dictionary.
//!
//! Records are looked up in batches, so that their cache misses overlap, and then stored field by
//! field, so that later stages are vector loops.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16, u8x32, u16x16, u32x16};

use super::{Block, Evidence, kana};
use crate::dictionary::Tables;
use crate::dictionary::records::{CONTEXT_COUNT, Field};
use crate::normalize::{Cells, FIRST, MAX_END};
use crate::vector::{self, BLOCK, HALF};

/// The cells after the last that rules may read.
const LOOKAHEAD: usize = 2;
/// The records that are turned into fields at once.
const SQUARE: usize = 16;

impl Evidence {
    /// Looks up the characters and pairs of a window.
    #[inline]
    pub fn gather(&mut self, cells: &Cells, tables: &Tables) {
        self.end = cells.end;
        dispatch!(self.level, simd => self.gather_with(simd, cells, *tables));
    }

    #[inline(always)]
    fn gather_with<S: Simd>(&mut self, simd: S, cells: &Cells, tables: Tables) {
        let end = cells.end.min(MAX_END) + LOOKAHEAD;
        let squares_end = (end + 1).next_multiple_of(SQUARE);
        for start in (0..squares_end).step_by(SQUARE) {
            let chars = cells.window::<SQUARE>(start).0;
            for (id, &char) in self.ids.window_mut::<SQUARE>(start).iter_mut().zip(chars) {
                *id = tables.id_in_plane(char as u16);
            }
        }
        for start in (0..squares_end).step_by(SQUARE) {
            self.settle_ids(simd, cells, start);
        }
        self.slots.locate(simd, tables.pairs, &self.ids, squares_end);

        for start in (0..squares_end).step_by(SQUARE) {
            self.slots.window::<SQUARE>(start).iter().for_each(|&slot| tables.pairs.prefetch(slot));
            self.gather_chars(simd, start, &tables);
        }
        for start in (0..squares_end).step_by(SQUARE) {
            self.gather_pairs(simd, start, &tables);
        }
        for start in (FIRST..end).step_by(HALF) {
            self.gather_contexts(simd, start, &tables);
        }
        for start in (FIRST..end).step_by(BLOCK) {
            kana::correct(simd, self, start);
            *self.long_roles[0].window_mut(start) = [0; BLOCK];
            *self.long_roles[1].window_mut(start) = [0; BLOCK];
            *self.foreign_lengths.window_mut(start) = [0; BLOCK];
            *self.ends_word.window_mut(start) = [0; BLOCK];
        }
        for start in (FIRST..end).step_by(HALF) {
            let block = Block { simd, evidence: self, start };
            let (cuts, alone) = (block.sum(&Field::CUT), block.sum(&Field::ALONE));
            cuts.store_array(self.cuts.window_mut(start));
            alone.store_array(self.alone.window_mut(start));
        }
    }

    /// Does the rest of [`Tables::id`] for a square of cells, and copies their classes.
    #[inline(always)]
    fn settle_ids<S: Simd>(&mut self, simd: S, cells: &Cells, start: usize) {
        let (chars, classes) = cells.window::<SQUARE>(start);
        let classes = u8x16::load_array(simd, classes.map(|class| class as u8));
        classes.cast_signed().store_array(self.classes.window_mut(start));
        let (low, high) = (u32x16::load_array(simd, chars.map(u32::from)) >> 16).split();
        let is_in_plane = low.saturating_narrow(high).simd_eq(0).to_vector().cast_unsigned();
        let (low, high) = classes.widen();
        let ids = u16x16::load_array_ref(simd, self.ids.window(start));
        (ids & is_in_plane).max(low.combine(high)).store_array(self.ids.window_mut(start));
    }

    #[inline(always)]
    fn gather_chars<S: Simd>(&mut self, simd: S, start: usize, tables: &Tables) {
        let mut rows = [u8x32::splat(simd, 0); SQUARE];
        for (row, &id) in rows.iter_mut().zip(self.ids.window::<SQUARE>(start)) {
            *row = u8x32::load_array_ref(simd, &tables.chars[usize::from(id)]);
        }
        for (field, columns) in vector::transpose_halves(rows).iter().enumerate() {
            let (low, high) = columns.cast_signed().split();
            low.store_array(self.fields[field].window_mut(start));
            high.store_array(self.fields[SQUARE + field].window_mut(start));
        }
    }

    #[inline(always)]
    fn gather_pairs<S: Simd>(&mut self, simd: S, start: usize, tables: &Tables) {
        let (low, high) = self.slots.window::<SQUARE>(start).split_at(SQUARE / 2);
        let mut rows = [u8x32::splat(simd, 0); SQUARE / 2];
        for (at, row) in rows.iter_mut().enumerate() {
            *row = read_pair(simd, low[at], tables).combine(read_pair(simd, high[at], tables));
        }
        let [first, second, columns @ ..] = vector::transpose_folded(rows);
        let is_same = first.simd_eq(self.id_bytes(simd, start))
            & second.simd_eq(self.id_bytes(simd, start + 1));
        let (low, high) = is_same.to_vector().split();
        let is_found = (low & high).combine(low & high);
        let fields = self.fields[Field::PairCutBefore as usize..].as_chunks_mut().0;
        for ([field, next_field], columns) in fields.iter_mut().zip(&columns) {
            let (column, next_column) = (columns.cast_signed() & is_found).split();
            column.store_array(field.window_mut(start));
            next_column.store_array(next_field.window_mut(start));
        }
    }

    /// The low bytes of a square of IDs, and then their high bytes.
    #[inline(always)]
    fn id_bytes<S: Simd>(&self, simd: S, start: usize) -> u8x32<S> {
        let ids = u16x16::load_array_ref(simd, self.ids.window(start));
        ids.narrow(ids >> 8)
    }

    /// Computes [`context_index`](crate::dictionary::records::context_index) for half a block.
    #[inline(always)]
    fn gather_contexts<S: Simd>(&mut self, simd: S, start: usize, tables: &Tables) {
        let block = Block { simd, evidence: self, start: start - 2 };
        let mut indexes = block.ids(1).simd_eq(block.ids(2)).to_vector().split().0 & 1;
        for offset in 0..4 {
            indexes = indexes << 3 | vector::widen(block.classes(offset) & 7);
        }
        let mut records = [[0; 4]; HALF];
        for (record, &index) in records.iter_mut().zip(indexes.as_array()) {
            *record = tables.contexts[index as usize % CONTEXT_COUNT];
        }
        let fields = u8x16::load_four_interleaved(simd, records.as_flattened());
        for (field, column) in
            self.fields[Field::ContextCutBefore as usize..].iter_mut().zip(&fields)
        {
            column.cast_signed().store_array(field.window_mut(start));
        }
    }
}

#[inline(always)]
fn read_pair<S: Simd>(simd: S, slot: u32, tables: &Tables) -> u8x16<S> {
    u8x16::load_array_ref(simd, bytemuck::cast_ref(&tables.pairs.records[slot as usize]))
}
