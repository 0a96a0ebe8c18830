//! Reads the postings of one term in bulk.

use std::io;

use tantivy::postings::{BlockSegmentPostings, TermInfo};
use tantivy::schema::IndexRecordOption::WithFreqs;
use tantivy::{DocId, InvertedIndexReader, TERMINATED};

/// tantivy's postings come in blocks of this length. A shorter one is the last.
const BLOCK: usize = 128;

/// A cursor that is not shared, and so may run ahead of the rest of the query.
pub(in crate::search::scorers) struct Blocks {
    postings: BlockSegmentPostings,
    /// In the current block.
    at: usize,
}

impl Blocks {
    pub fn open(index: &InvertedIndexReader, term: &TermInfo) -> io::Result<Self> {
        Ok(Self { postings: index.read_block_postings_from_terminfo(term, WithFreqs)?, at: 0 })
    }

    pub fn doc_freq(&self) -> u32 {
        self.postings.doc_freq()
    }

    /// Its first document from `target` on.
    #[inline]
    pub fn seek(&mut self, target: DocId) -> DocId {
        if self.postings.doc(self.at) < target {
            self.at = self.postings.seek(target);
        }
        self.postings.doc(self.at)
    }

    /// Seeks to `doc`. `None` if that lacks the term.
    #[inline]
    pub fn frequency_in(&mut self, doc: DocId) -> Option<u32> {
        (self.seek(doc) == doc && doc < TERMINATED).then(|| self.postings.freq(self.at))
    }

    /// Passes the documents before `end`, and gives them to `visit` with their frequencies.
    #[inline(always)]
    pub fn drain(&mut self, end: DocId, mut visit: impl FnMut(&[DocId], &[u32])) {
        loop {
            let docs = &self.postings.docs()[self.at..];
            let count = match docs.last() {
                Some(&last) if last < end => docs.len(),
                _ => docs.partition_point(|&doc| doc < end),
            };
            // A field without frequencies has none to give.
            let frequencies = self.postings.freqs().get(self.at..self.at + count);
            visit(&docs[..count], frequencies.unwrap_or(&[1; BLOCK][..count]));
            self.at += count;
            if self.at < BLOCK {
                return;
            }
            self.postings.advance();
            self.at = 0;
        }
    }
}
