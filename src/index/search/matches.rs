//! All the documents that a query matches in one commit.

use once_cell::sync::OnceCell;
use tantivy::query::{EnableScoring, Query};
use tantivy::{DocAddress, DocId, DocSet, Searcher, TERMINATED};

/// Some documents of each segment, in order.
pub(super) type Docs = Vec<Vec<DocId>>;

pub(super) struct Matches {
    pub searcher: Searcher,
    pub query: Box<dyn Query>,
    docs: OnceCell<Docs>,
}

impl Matches {
    pub fn new(searcher: Searcher, query: Box<dyn Query>) -> Self {
        Self { searcher, query, docs: OnceCell::new() }
    }

    /// Sorts, groups, facets and the total share this one pass without scores.
    pub fn docs(&self) -> tantivy::Result<&Docs> {
        self.docs.get_or_try_init(|| find(&self.searcher, &self.query))
    }

    pub fn count(&self) -> tantivy::Result<usize> {
        match self.docs.get() {
            Some(docs) => Ok(docs.iter().map(Vec::len).sum()),
            None => self.query.count(&self.searcher),
        }
    }
}

pub(super) fn find(searcher: &Searcher, query: &dyn Query) -> tantivy::Result<Docs> {
    let weight = query.weight(EnableScoring::disabled_from_searcher(searcher))?;
    let find_in = |segment| {
        let mut docs = Vec::new();
        weight.for_each_no_score(segment, &mut |block| docs.extend_from_slice(block))?;
        if segment.has_deletes() {
            docs.retain(|&doc| !segment.is_deleted(doc));
        }
        Ok(docs)
    };
    searcher.segment_readers().iter().map(find_in).collect()
}

pub(super) fn has_any(searcher: &Searcher, query: &dyn Query) -> tantivy::Result<bool> {
    let weight = query.weight(EnableScoring::disabled_from_searcher(searcher))?;
    for segment in searcher.segment_readers() {
        let mut docs = weight.scorer(segment, 1.0)?;
        while docs.doc() != TERMINATED {
            if !segment.is_deleted(docs.doc()) {
                return Ok(true);
            }
            docs.advance();
        }
    }
    Ok(false)
}

pub(super) fn addresses(docs: &Docs) -> impl Iterator<Item = DocAddress> {
    (0..)
        .zip(docs)
        .flat_map(|(segment, docs)| docs.iter().map(move |&doc| DocAddress::new(segment, doc)))
}
