//! Reads the postings of one term in bulk.

use std::io;

use tantivy::postings::{BlockSegmentPostings, TermInfo};
use tantivy::schema::IndexRecordOption::WithFreqs;
use tantivy::{DocId, InvertedIndexReader, TERMINATED};

/// tantivy's postings come in blocks of this length. A shorter one is the last.
const BLOCK: usize = 128;

/// A cursor that is not shared, and so may run ahead of the rest of the query.
pub(in crate::search::scorers) struct Blocks {
    source: Source,
    /// In the current block, or in the list.
    at: usize,
}

enum Source {
    Term(Box<BlockSegmentPostings>),
    /// Documents that each count as having the term once.
    List(Vec<DocId>),
}

impl Blocks {
    pub fn open(index: &InvertedIndexReader, term: &TermInfo) -> io::Result<Self> {
        let postings = index.read_block_postings_from_terminfo(term, WithFreqs)?;
        Ok(Self { source: Source::Term(postings.into()), at: 0 })
    }

    /// The `documents` are in order.
    pub fn listing(documents: Vec<DocId>) -> Self {
        Self { source: Source::List(documents), at: 0 }
    }

    pub fn doc_freq(&self) -> u32 {
        match &self.source {
            Source::Term(postings) => postings.doc_freq(),
            Source::List(documents) => documents.len() as u32,
        }
    }

    /// Its first document from `target` on.
    #[inline]
    pub fn seek(&mut self, target: DocId) -> DocId {
        match &mut self.source {
            Source::Term(postings) => {
                if postings.doc(self.at) < target {
                    self.at = postings.seek(target);
                }
                postings.doc(self.at)
            }
            Source::List(documents) => {
                self.at += documents[self.at..].partition_point(|&doc| doc < target);
                documents.get(self.at).copied().unwrap_or(TERMINATED)
            }
        }
    }

    /// Seeks to `doc`. `None` if that lacks the term.
    #[inline]
    pub fn frequency_in(&mut self, doc: DocId) -> Option<u32> {
        (self.seek(doc) == doc && doc < TERMINATED).then(|| match &self.source {
            Source::Term(postings) => postings.freq(self.at),
            Source::List(_) => 1,
        })
    }

    /// Passes the documents before `end`, and gives them to `visit` with their frequencies.
    #[inline(always)]
    pub fn drain(&mut self, end: DocId, mut visit: impl FnMut(&[DocId], &[u32])) {
        let postings = match &mut self.source {
            Source::Term(postings) => postings,
            Source::List(documents) => {
                let rest = &documents[self.at..];
                let docs = &rest[..rest.partition_point(|&doc| doc < end)];
                self.at += docs.len();
                return docs.chunks(BLOCK).for_each(|docs| visit(docs, &[1; BLOCK][..docs.len()]));
            }
        };
        loop {
            let docs = &postings.docs()[self.at..];
            let count = match docs.last() {
                Some(&last) if last < end => docs.len(),
                _ => docs.partition_point(|&doc| doc < end),
            };
            // A field without frequencies has none to give.
            let frequencies = postings.freqs().get(self.at..self.at + count);
            visit(&docs[..count], frequencies.unwrap_or(&[1; BLOCK][..count]));
            self.at += count;
            if self.at < BLOCK {
                return;
            }
            postings.advance();
            self.at = 0;
        }
    }
}
