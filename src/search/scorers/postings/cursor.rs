//! The postings that the matchers of one query share.

use tantivy::postings::{Postings, SegmentPostings};
use tantivy::schema::IndexRecordOption;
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
    /// Whether its key names all of its terms, as a prefix does not.
    pub is_listed: bool,
    /// What a prefilter has read ahead of it.
    pub column: Option<Box<Column>>,
}

enum Source {
    Term(Box<SegmentPostings>),
    Set(Merged),
}

impl Cursor {
    /// `None` if the segment lacks `key`. A single term has positions whatever the `record`.
    pub fn open(
        index: &InvertedIndexReader,
        key: &Key,
        record: IndexRecordOption,
    ) -> tantivy::Result<Option<Self>> {
        let (doc, source) = if let Key::Term(term) = key {
            let postings = index.read_postings(term, IndexRecordOption::WithFreqsAndPositions)?;
            let Some(postings) = postings else { return Ok(None) };
            (postings.doc(), Source::Term(Box::new(postings)))
        } else {
            let mut merged = Merged::read(index, key, record)?;
            (merged.seek(0), Source::Set(merged))
        };
        let (positions, is_listed) = (Vec::new(), !matches!(key, Key::Prefix(_)));
        let cursor = Self { doc, read: TERMINATED, positions, source, is_listed, column: None };
        Ok((doc != TERMINATED).then_some(cursor))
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
