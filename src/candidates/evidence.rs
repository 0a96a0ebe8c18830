//! What the dictionary says about each cell of a window.
//!
//! Records are looked up in batches, so that their cache misses overlap, and then stored field by
//! field, so that later stages are vector loops.

use std::array::from_fn;

use super::transpose::{Square, transpose};
use crate::dictionary::Tables;
use crate::dictionary::records::{Field, Roles, context_index};
use crate::normalize::{CAPACITY, Cells, FIRST};

/// The cells that a vector loop takes at once.
pub(crate) const BLOCK: usize = 64;
/// The cells after the last that rules may read.
const LOOKAHEAD: usize = 2;

pub(crate) struct Evidence {
    /// The dictionary's ID of each cell's character.
    pub ids: [u16; CAPACITY],
    /// The score of a cut before each cell.
    pub cuts: [i16; CAPACITY],
    /// The low byte of the [`Roles`] of the three and the four cells from each.
    pub long_roles: [[u8; CAPACITY]; 2],
    /// Bit `n` is set if the `n` cells from here are a listed foreign name, for `n > 2`.
    pub foreign_lengths: [u16; CAPACITY],
    fields: [[u8; CAPACITY]; Field::COUNT],
    pair_slots: [u32; CAPACITY],
}

impl Evidence {
    pub fn new() -> Self {
        Self {
            ids: [0; CAPACITY],
            cuts: [0; CAPACITY],
            long_roles: [[0; CAPACITY]; 2],
            foreign_lengths: [0; CAPACITY],
            fields: [[0; CAPACITY]; Field::COUNT],
            pair_slots: [0; CAPACITY],
        }
    }

    /// Looks up the characters and pairs of a window.
    #[inline(always)]
    pub fn gather(&mut self, cells: &Cells, tables: &Tables) {
        let end = (cells.end + LOOKAHEAD).next_multiple_of(16).min(CAPACITY - 16);
        for cell in 0..end + 2 {
            self.ids[cell] = tables.id(cells.chars[cell], cells.classes[cell]);
        }
        for cell in 0..end {
            let slot = tables.pairs.slot(self.pair_key(cell).into());
            prefetch(tables.pairs.records, slot);
            self.pair_slots[cell] = slot as u32;
        }
        for start in (0..end).step_by(16) {
            self.gather_sixteen(start, cells, tables);
        }
        for start in (FIRST..=cells.end).step_by(BLOCK) {
            let cuts = self.sum(&Field::CUT, start);
            self.cuts[start..][..BLOCK].copy_from_slice(&cuts);
        }
        self.long_roles[0][..end].fill(0);
        self.long_roles[1][..end].fill(0);
        self.foreign_lengths[..end].fill(0);
    }

    #[inline(always)]
    fn gather_sixteen(&mut self, start: usize, cells: &Cells, tables: &Tables) {
        // The first cells are only context, so nothing reads their own context weights.
        let from = start.max(2) - 2;
        let classes: &[_; 19] = window(&cells.classes, from);
        let ids: &[_; 19] = window(&self.ids, from);
        let contexts: [u16; 16] = from_fn(|at| {
            context_index(from_fn(|near| classes[at + near] as u8), ids[at + 1] == ids[at + 2])
        });
        let skew = start - from;

        let mut squares: [Square; 3] = [[[0; 16]; 16]; 3];
        for row in 0..16 {
            let cell = start + row;
            [squares[0][row], squares[1][row]] = tables.chars[usize::from(self.ids[cell])];
            let pair = &tables.pairs.records[self.pair_slots[cell] as usize];
            let is_found = u32::from_le_bytes(pair.key) == self.pair_key(cell);
            let pair = std::hint::select_unpredictable(is_found, pair, &tables.pairs.records[0]);
            squares[2][row] = bytemuck::cast(*pair);
            let context = contexts[(row + skew).saturating_sub(2)];
            squares[2][row][..4].copy_from_slice(&tables.contexts[usize::from(context)]);
        }
        for (square, fields) in squares.iter().zip(self.fields.as_chunks_mut::<16>().0) {
            for (column, field) in transpose(square).iter().zip(fields) {
                field[start..][..16].copy_from_slice(column);
            }
        }
    }

    #[inline(always)]
    fn pair_key(&self, cell: usize) -> u32 {
        u32::from(self.ids[cell]) | u32::from(self.ids[cell + 1]) << 16
    }

    #[inline(always)]
    pub fn get(&self, field: Field, cell: usize) -> i32 {
        (self.fields[field as usize][cell] as i8).into()
    }

    #[inline(always)]
    pub fn block(&self, field: Field, start: usize) -> &[i8; BLOCK] {
        bytemuck::cast_ref(window::<u8, BLOCK>(&self.fields[field as usize], start))
    }

    /// For a block of cells, the sum of some fields, each read as [`Field::CUT`] says.
    #[inline(always)]
    pub fn sum<const N: usize>(&self, fields: &[(Field, usize); N], start: usize) -> [i16; BLOCK] {
        let mut sums = [0; BLOCK];
        for &(field, back) in fields {
            for (sum, &weight) in sums.iter_mut().zip(self.block(field, start + 1 - back)) {
                *sum += i16::from(weight);
            }
        }
        sums
    }

    /// The roles of the `len` cells from `start`.
    #[inline(always)]
    pub fn roles(&self, start: usize, len: usize) -> Roles {
        let byte = |field| self.get(field, start) as u8;
        Roles(match len {
            2 => u16::from_le_bytes([byte(Field::PairRoles), byte(Field::PairMoreRoles)]),
            3 | 4 => self.long_roles[len - 3][start].into(),
            _ => 0,
        })
    }
}

#[inline(always)]
pub(crate) fn window<T, const N: usize>(values: &[T; CAPACITY], start: usize) -> &[T; N] {
    values[start..].first_chunk().expect("arrays have slack past the last cell")
}

/// Starts loading a record into the cache.
#[inline(always)]
pub(super) fn prefetch<R>(records: &[R], slot: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it needs SSE, which every x86-64 processor has, and cannot fault at any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(records.as_ptr().wrapping_add(slot).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (records, slot);
}
