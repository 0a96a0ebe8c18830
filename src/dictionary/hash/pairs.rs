//! [`Table::slot`] for every pair of a window, in vectors.

use fearless_simd::prelude::*;
use fearless_simd::{u16x8, u32x8};

use super::{SCATTER_KEY, SCATTER_PLACE, Table};
use crate::vector::Row;

const BATCH: usize = 8;

/// Where the record of the pair that each cell starts is.
pub(crate) struct Slots {
    /// Until they are located, it holds the hashes that pick them.
    indexes: Row<u32>,
    /// The index of each pair's bucket, and then that bucket.
    buckets: Row<u32>,
}

impl Slots {
    pub fn new() -> Self {
        Self { indexes: Row::filled(0), buckets: Row::filled(0) }
    }

    /// Locates the first `count` pairs of `ids`. The middle loop keeps many cache misses in flight.
    #[inline(always)]
    pub fn locate<S: Simd, R>(&mut self, simd: S, table: Table<R>, ids: &Row<u16>, count: usize) {
        let batches = (0..count).step_by(BATCH);
        for start in batches.clone() {
            let (first, second) = (widen(simd, ids, start), widen(simd, ids, start + 1));
            let hashes = (first | second << 16) * SCATTER_KEY;
            hashes.store_array(self.indexes.window_mut(start));
            reduce(hashes, table.buckets.len()).store_array(self.buckets.window_mut(start));
        }
        for start in batches.clone() {
            for bucket in self.buckets.window_mut::<BATCH>(start) {
                *bucket = u32::from_le_bytes(table.buckets[*bucket as usize].0);
            }
        }
        for start in batches {
            let hashes = u32x8::load_array_ref(simd, self.indexes.window(start));
            let buckets = u32x8::load_array_ref(simd, self.buckets.window(start));
            let is_let_in = (buckets >> 16 >> (hashes >> 10 & 15) & 1).simd_eq(1).to_vector();
            let placed = ((hashes ^ buckets & 0xFFFF) * SCATTER_PLACE) & is_let_in.cast_unsigned();
            reduce(placed, table.records.len()).store_array(self.indexes.window_mut(start));
        }
    }

    /// The slots of `N` of the located pairs.
    #[inline(always)]
    pub fn window<const N: usize>(&self, start: usize) -> &[u32; N] {
        self.indexes.window(start)
    }
}

#[inline(always)]
fn widen<S: Simd>(simd: S, ids: &Row<u16>, start: usize) -> u32x8<S> {
    let (low, high) = u16x8::load_array_ref(simd, ids.window(start)).widen();
    low.combine(high)
}

#[inline(always)]
fn reduce<S: Simd>(hashes: u32x8<S>, len: usize) -> u32x8<S> {
    let (low, high) = hashes.widening_mul(len as u32);
    (low >> 32).narrow(high >> 32)
}
