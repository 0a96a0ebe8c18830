//! The frequencies of one term in a range of documents, a byte for each.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};
use tantivy::{DocId, TERMINATED};

use super::blocks::Blocks;
use crate::search::scorers::bitset::BitSet;

pub(in crate::search::scorers) const COLUMN_LENGTH: usize = 4096;
/// Looking one document up in [`Column::fill`] costs about as much as reading this many postings.
const LOOK_UP_COST: u64 = 16;
/// It stands for any frequency that a byte cannot hold.
const MANY: u8 = u8::MAX;

/// Some of the documents of a column, by their offsets in it.
pub(in crate::search::scorers) type ColumnSet = BitSet<{ COLUMN_LENGTH / 64 }>;

/// A byte for each document of a column, in chunks that each are one cache line.
#[repr(align(64))]
pub(in crate::search::scorers) struct ColumnBytes(pub [[u8; 64]; COLUMN_LENGTH / 64]);

impl Default for ColumnBytes {
    fn default() -> Self {
        Self([[0; _]; _])
    }
}

pub(in crate::search::scorers) struct Column {
    pub postings: Blocks,
    /// The postings that one range has on average.
    per_fill: u64,
    start: DocId,
    is_empty: bool,
    /// Most terms of a long query are never read, and need none.
    bytes: Option<Box<ColumnBytes>>,
    /// The documents whose byte is `MANY`, in order, with their frequencies.
    overflow: Vec<(DocId, u32)>,
}

impl Column {
    pub fn new(postings: Blocks, max_doc: DocId) -> Self {
        let per_fill = u64::from(postings.doc_freq()) * COLUMN_LENGTH as u64 / u64::from(max_doc);
        let (bytes, overflow) = (None, Vec::new());
        Self { postings, per_fill, start: TERMINATED, is_empty: true, bytes, overflow }
    }

    /// Moves to the documents from `start` to `end`, and reads them all.
    pub fn read(&mut self, start: DocId, end: DocId) {
        self.move_to(start);
        if self.postings.seek(start) >= end {
            return;
        }
        self.is_empty = false;
        let bytes = self.bytes.get_or_insert_default().0.as_flattened_mut();
        self.postings.drain(
            end,
            #[inline(always)]
            |docs, frequencies| {
                let postings = docs.iter().copied().zip(frequencies.iter().copied());
                // The remainder changes nothing, and spares a bounds check.
                let offset = |doc: DocId| (doc - start) as usize % COLUMN_LENGTH;
                postings.clone().for_each(|(doc, frequency)| bytes[offset(doc)] = frequency as u8);
                if frequencies.iter().fold(0, |all, it| all | it) >= MANY.into() {
                    for (doc, frequency) in postings.filter(|&(_, it)| it >= MANY.into()) {
                        bytes[offset(doc)] = MANY;
                        self.overflow.push((doc, frequency));
                    }
                }
            },
        );
    }

    /// Moves to the range from `start`, and reads at least the `wanted` documents of it.
    pub fn fill(&mut self, start: DocId, wanted: &ColumnSet) {
        if self.start == start {
            return;
        } else if u64::from(wanted.len()) * LOOK_UP_COST >= self.per_fill {
            return self.read(start, (start + COLUMN_LENGTH as DocId).min(TERMINATED));
        }
        self.move_to(start);
        self.is_empty = false;
        let bytes = self.bytes.get_or_insert_default().0.as_flattened_mut();
        for offset in wanted.iter_from(0) {
            let frequency = self.postings.frequency_in(start + offset).unwrap_or(0);
            bytes[offset as usize] = frequency.min(MANY.into()) as u8;
            if frequency >= MANY.into() {
                self.overflow.push((start + offset, frequency));
            }
        }
    }

    fn move_to(&mut self, start: DocId) {
        if let Some(bytes) = self.bytes.as_mut().filter(|_| !self.is_empty) {
            bytes.0.as_flattened_mut().fill(0);
        }
        self.overflow.clear();
        (self.start, self.is_empty) = (start, true);
    }

    /// The frequencies, cut off at 255. `None` says that all are 0.
    #[inline]
    pub fn bytes(&self) -> Option<&ColumnBytes> {
        self.bytes.as_deref().filter(|_| !self.is_empty)
    }

    /// Whether [`bytes`](Self::bytes) cuts a frequency off.
    #[inline]
    pub fn overflows(&self) -> bool {
        !self.overflow.is_empty()
    }

    /// Adds the documents that were read to `found`.
    pub fn add_to(&self, found: &mut ColumnSet) {
        let Some(bytes) = self.bytes() else { return };
        dispatch!(Level::new(), simd => {
            for (word, bytes) in found.0.iter_mut().zip(&bytes.0) {
                *word |= u8x64::load_array_ref(simd, bytes).simd_ne(0).to_bitmask();
            }
        });
    }

    /// `None` if `doc` lacks the term or was not read.
    #[inline]
    pub fn frequency(&self, doc: DocId) -> Option<u32> {
        match *self.bytes.as_ref()?.0.as_flattened().get(doc.wrapping_sub(self.start) as usize)? {
            0 => None,
            MANY => Some(self.overflow[self.overflow.partition_point(|it| it.0 < doc)].1),
            frequency => Some(frequency.into()),
        }
    }
}
