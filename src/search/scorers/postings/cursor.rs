//! The postings that the matchers of one query share.

use std::io;

use tantivy::postings::{Postings, SegmentPostings, TermInfo};
use tantivy::schema::IndexRecordOption::{self, WithFreqsAndPositions};
use tantivy::{DocId, DocSet, InvertedIndexReader, TERMINATED};

use super::column::Column;
use super::merged::Merged;
use crate::search::plan::pattern::Key;

pub(in crate::search::scorers) struct Cursor {
    doc: DocId,
    /// The document that `positions` are of.
    read: DocId,
    positions: Vec<u32>,
    source: Source,
    /// What a prefilter has read ahead of it.
    pub column: Option<Box<Column>>,
}

enum Source {
    Term(Box<SegmentPostings>),
    Set(Merged),
}

impl Cursor {
    /// It has positions, and reads them only when asked.
    pub fn of_term(index: &InvertedIndexReader, term: &TermInfo) -> io::Result<Self> {
        let postings = index.read_postings_from_terminfo(term, WithFreqsAndPositions)?;
        Ok(Self::new(postings.doc(), Source::Term(Box::new(postings))))
    }

    /// `None` if the segment lacks every term of `key`.
    pub fn of_set(
        index: &InvertedIndexReader,
        key: &Key,
        record: IndexRecordOption,
    ) -> io::Result<Option<Self>> {
        let mut merged = Merged::read(index, key, record)?;
        let doc = merged.seek(0);
        Ok((doc != TERMINATED).then(|| Self::new(doc, Source::Set(merged))))
    }

    fn new(doc: DocId, source: Source) -> Self {
        Self { doc, read: TERMINATED, positions: Vec::new(), source, column: None }
    }

    /// All the documents of a set. `None` for one term.
    pub fn documents(&self) -> Option<Vec<DocId>> {
        let Source::Set(merged) = &self.source else { return None };
        Some(merged.documents())
    }

    /// About how many documents it has.
    pub fn cost(&self) -> u64 {
        match &self.source {
            Source::Term(postings) => postings.doc_freq().into(),
            Source::Set(merged) => merged.len() as u64,
        }
    }

    /// Its first document from `target` on.
    #[inline]
    pub fn next(&mut self, target: DocId) -> DocId {
        if self.read_ahead(target).is_some() { target } else { self.seek(target) }
    }

    /// `None` if `doc` lacks it.
    #[inline]
    pub fn frequency(&mut self, doc: DocId) -> Option<u32> {
        self.read_ahead(doc).or_else(|| {
            (self.seek(doc) == doc).then(|| match &self.source {
                Source::Term(postings) => postings.term_freq(),
                Source::Set(merged) => merged.positions().count() as u32,
            })
        })
    }

    #[inline]
    fn read_ahead(&self, doc: DocId) -> Option<u32> {
        self.column.as_ref()?.frequency(doc)
    }

    #[inline]
    fn seek(&mut self, target: DocId) -> DocId {
        if self.doc < target {
            self.doc = match &mut self.source {
                Source::Term(postings) => postings.seek(target),
                Source::Set(merged) => merged.seek(target),
            };
        }
        self.doc
    }

    pub fn positions(&mut self, doc: DocId) -> &[u32] {
        if self.read != doc {
            self.read = doc;
            self.positions.clear();
            if self.seek(doc) == doc {
                match &mut self.source {
                    Source::Term(postings) => postings.positions(&mut self.positions),
                    Source::Set(merged) => self.positions.extend(merged.positions()),
                }
            }
        }
        &self.positions
    }
}
