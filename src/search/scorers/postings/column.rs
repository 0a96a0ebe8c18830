//! The frequencies of one term in a range of documents, a byte for each.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};
use tantivy::{DocId, TERMINATED};

use super::blocks::Blocks;
use crate::search::scorers::bitset::BitSet;

pub(in crate::search::scorers) const COLUMN_LENGTH: usize = 4096;
/// Looking one document up costs about as much as reading this many postings.
const LOOK_UP_COST: u64 = 16;
/// It stands for any frequency that a byte cannot hold.
const MANY: u8 = u8::MAX;

/// Some of the documents of a column, by their offsets in it.
pub(in crate::search::scorers) type ColumnSet = BitSet<{ COLUMN_LENGTH / 64 }>;

pub(in crate::search::scorers) struct Column {
    postings: Blocks,
    /// The postings that one range has on average.
    per_fill: u64,
    start: DocId,
    frequencies: [u8; COLUMN_LENGTH],
}

impl Column {
    pub fn new(postings: Blocks, max_doc: DocId) -> Self {
        let per_fill = u64::from(postings.doc_freq()) * COLUMN_LENGTH as u64 / u64::from(max_doc);
        Self { postings, per_fill, start: TERMINATED, frequencies: [0; _] }
    }

    /// Its first document from `target` on, which is after the range.
    pub fn seek(&mut self, target: DocId) -> DocId {
        self.postings.seek(target)
    }

    /// Moves to the range from `start`, and reads at least the `wanted` documents of it.
    pub fn fill(&mut self, start: DocId, wanted: &ColumnSet) {
        if self.start == start {
            return;
        }
        let Self { postings, frequencies, .. } = self;
        self.start = start;
        frequencies.fill(0);
        let mut set = |doc: DocId, frequency: u32| {
            frequencies[(doc - start) as usize % COLUMN_LENGTH] = frequency.min(MANY.into()) as u8;
        };
        if u64::from(wanted.len()) * LOOK_UP_COST < self.per_fill {
            for doc in wanted.iter_from(0).map(|at| start + at) {
                if let Some(frequency) = postings.frequency_in(doc) {
                    set(doc, frequency);
                }
            }
        } else {
            postings.seek(start);
            postings.drain(
                (start + COLUMN_LENGTH as DocId).min(TERMINATED),
                |docs, frequencies| {
                    docs.iter().zip(frequencies).for_each(|(&doc, &frequency)| set(doc, frequency));
                },
            );
        }
    }

    /// Adds the documents that were read to `found`.
    pub fn add_to(&self, found: &mut ColumnSet) {
        dispatch!(Level::new(), simd => {
            for (word, bytes) in found.0.iter_mut().zip(self.frequencies.as_chunks().0) {
                *word |= u8x64::load_array_ref(simd, bytes).simd_ne(0).to_bitmask();
            }
        });
    }

    /// `None` says nothing: only the postings can tell.
    #[inline]
    pub fn frequency(&self, doc: DocId) -> Option<u32> {
        let frequency = *self.frequencies.get(doc.wrapping_sub(self.start) as usize)?;
        (1..MANY).contains(&frequency).then_some(frequency.into())
    }
}
