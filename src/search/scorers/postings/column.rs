//! The frequencies of one term in a range of documents, a byte for each.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64};
use tantivy::{DocId, TERMINATED};

use super::blocks::Blocks;
use crate::search::scorers::bitset::BitSet;
use crate::vector;

pub(in crate::search::scorers) const COLUMN_LENGTH: usize = 4096;
/// Looking one document up in [`Column::fill`] costs about as much as reading this many postings.
const LOOK_UP_COST: u64 = 16;
/// A range with fewer postings than this has many chunks without one.
const SPARSE_POSTINGS: u64 = 96;
/// It stands for any frequency that a byte cannot hold.
const MANY: u8 = u8::MAX;

/// Some of the documents of a column, by their offsets in it.
pub(in crate::search::scorers) type ColumnSet = BitSet<{ COLUMN_LENGTH / 64 }>;

/// Some of the chunks of a column, a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search::scorers) struct ColumnChunks(pub u64);

impl ColumnChunks {
    pub const NONE: Self = Self(0);

    /// Those that have a member of `set`.
    pub fn of(set: &ColumnSet) -> Self {
        Self(set.0.iter().rev().fold(0, |all, &word| all << 1 | u64::from(word != 0)))
    }

    /// Those of the first `length` documents, which are at least one.
    fn first(length: DocId) -> Self {
        Self(u64::MAX >> (u64::BITS - length.div_ceil(64)))
    }
}

impl Iterator for ColumnChunks {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize % 64)?;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}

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
    /// All other chunks of `bytes` are 0. A rare term has few, and later steps skip the rest.
    chunks: ColumnChunks,
    /// Most terms of a long query are never read, and need none.
    bytes: Option<Box<ColumnBytes>>,
    /// The documents whose byte is `MANY`, in order, with their frequencies.
    overflow: Vec<(DocId, u32)>,
}

impl Column {
    pub fn new(postings: Blocks, max_doc: DocId) -> Self {
        let per_fill = u64::from(postings.doc_freq()) * COLUMN_LENGTH as u64 / u64::from(max_doc);
        let (bytes, overflow) = (None, Vec::new());
        Self { postings, per_fill, start: TERMINATED, chunks: ColumnChunks::NONE, bytes, overflow }
    }

    /// Moves to the documents from `start` to `end`, and reads them all.
    pub fn read(&mut self, start: DocId, end: DocId) {
        self.move_to(start);
        if self.postings.seek(start) >= end {
            return;
        }
        let is_sparse = self.per_fill < SPARSE_POSTINGS;
        if !is_sparse {
            self.chunks = ColumnChunks::first(end - start);
        }
        let bytes = self.bytes.get_or_insert_default().0.as_flattened_mut();
        self.postings.drain(
            end,
            #[inline(always)]
            |docs, frequencies| {
                let postings = docs.iter().copied().zip(frequencies.iter().copied());
                // The remainder changes nothing, and spares a bounds check.
                let offset = |doc: DocId| (doc - start) as usize % COLUMN_LENGTH;
                postings.clone().for_each(|(doc, frequency)| bytes[offset(doc)] = frequency as u8);
                if is_sparse {
                    self.chunks.0 |= docs.iter().fold(0, |all, &doc| all | 1 << (offset(doc) / 64));
                }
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
        self.chunks = ColumnChunks::of(wanted);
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
        match &mut self.bytes {
            Some(bytes) if self.chunks.0 == u64::MAX => bytes.0.as_flattened_mut().fill(0),
            Some(bytes) => self.chunks.for_each(|chunk| bytes.0[chunk] = [0; _]),
            None => {}
        }
        self.overflow.clear();
        (self.start, self.chunks) = (start, ColumnChunks::NONE);
    }

    /// The frequencies, cut off at 255. `None` says that all are 0.
    #[inline]
    pub fn bytes(&self) -> Option<&ColumnBytes> {
        self.bytes.as_deref().filter(|_| self.chunks != ColumnChunks::NONE)
    }

    /// The chunks of [`bytes`](Self::bytes) that may not be all 0.
    #[inline]
    pub fn chunks(&self) -> ColumnChunks {
        self.chunks
    }

    /// Whether [`bytes`](Self::bytes) cuts a frequency off.
    #[inline]
    pub fn overflows(&self) -> bool {
        !self.overflow.is_empty()
    }

    /// Adds the documents that were read to `found`.
    pub fn add_to(&self, found: &mut ColumnSet) {
        let Some(bytes) = self.bytes() else { return };
        dispatch!(vector::level(), simd => {
            for chunk in self.chunks {
                found.0[chunk] |= u8x64::load_array_ref(simd, &bytes.0[chunk]).simd_ne(0).to_bitmask();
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

#[cfg(test)]
mod tests {
    use tantivy::schema::{Schema, TEXT};
    use tantivy::{Index, Term, doc};

    use super::*;

    #[test]
    fn each_range_has_its_own_postings_and_no_others_however_rare_the_term() {
        const DOCS: DocId = 10_000;
        let mut schema = Schema::builder();
        let field = schema.add_text_field("text", TEXT);
        let index = Index::create_in_ram(schema.build());
        let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
        let periods = [3, 61, 997];
        for doc in 0..DOCS {
            let terms = periods.iter().filter(|&&period| doc % period == 0);
            let text = String::from_iter(terms.map(|period| format!("{period} ")));
            writer.add_document(doc!(field => text)).unwrap();
        }
        writer.commit().unwrap();
        let searcher = index.reader().unwrap().searcher();
        let reader = searcher.segment_reader(0).inverted_index(field).unwrap();

        for period in periods {
            let term = Term::from_field_text(field, &period.to_string());
            let info = reader.get_term_info(&term).unwrap().unwrap();
            let mut column = Column::new(Blocks::open(&reader, &info).unwrap(), DOCS);
            for (start, end) in [(0, 500), (500, 4596), (4600, 4700), (5904, DOCS)] {
                column.read(start, end);
                let expected = Vec::from_iter((start..end).filter(|doc| doc % period == 0));
                let mut found = ColumnSet::EMPTY;
                column.add_to(&mut found);
                assert_eq!(Vec::from_iter(found.iter_from(0).map(|at| start + at)), expected);
                let in_column = start..start + COLUMN_LENGTH as DocId;
                let with_bytes = in_column.filter(|&doc| column.frequency(doc).is_some());
                assert_eq!(Vec::from_iter(with_bytes), expected);
            }
        }
    }
}
