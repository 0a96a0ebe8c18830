//! The frequencies of one term in a stretch of documents, a byte for each.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};
use tantivy::{DocId, TERMINATED};

use super::bitset::BitSet;
use super::blocks::Blocks;

pub(super) const DOCUMENTS: usize = 4096;
/// Looking one document up costs about as much as reading this many postings.
const LOOK_UP_COST: u64 = 16;
/// It stands for any frequency that a byte cannot hold.
const MANY: u8 = u8::MAX;

/// Some of the documents of a stretch.
pub(super) type Stretch = BitSet<{ DOCUMENTS / 64 }>;

pub(super) struct Column {
    postings: Blocks,
    /// The postings that a stretch has on average.
    per_stretch: u64,
    start: DocId,
    frequencies: [u8; DOCUMENTS],
}

impl Column {
    pub fn new(postings: Blocks, max_doc: DocId) -> Self {
        let per_stretch = u64::from(postings.doc_freq()) * DOCUMENTS as u64 / u64::from(max_doc);
        Self { postings, per_stretch, start: TERMINATED, frequencies: [0; _] }
    }

    /// Its first document from `target` on, which is after the stretch.
    pub fn seek(&mut self, target: DocId) -> DocId {
        self.postings.seek(target)
    }

    /// Moves to the stretch from `start`, and reads at least the `wanted` documents of it.
    pub fn fill(&mut self, start: DocId, wanted: &Stretch) {
        if self.start == start {
            return;
        }
        let Self { postings, frequencies, .. } = self;
        self.start = start;
        frequencies.fill(0);
        let mut set = |doc: DocId, frequency: u32| {
            frequencies[(doc - start) as usize % DOCUMENTS] = frequency.min(MANY.into()) as u8;
        };
        if u64::from(wanted.len()) * LOOK_UP_COST < self.per_stretch {
            for doc in wanted.iter_from(0).map(|at| start + at) {
                if postings.seek(doc) == doc && doc < TERMINATED {
                    set(doc, postings.frequency());
                }
            }
        } else {
            postings.seek(start);
            postings.drain((start + DOCUMENTS as DocId).min(TERMINATED), |docs, frequencies| {
                docs.iter().zip(frequencies).for_each(|(&doc, &frequency)| set(doc, frequency));
            });
        }
    }

    /// Adds the documents that were read to `found`.
    pub fn add_to(&self, found: &mut Stretch) {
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
