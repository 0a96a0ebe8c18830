//! Makes any query safe to exclude.
//!
//! tantivy 0.27 asks an excluded scorer about documents that it has already passed, and its
//! phrase scorer panics at that in a debug build. `DocSet`'s own `seek_danger` does not, so this
//! wrapper passes on everything but that method.

use std::sync::Arc;

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SegmentReader};

#[derive(Clone, Debug)]
pub(super) struct Excluded<T>(pub T);

impl Query for Excluded<Arc<dyn Query>> {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(Excluded(self.0.weight(scoring)?)))
    }
}

impl Weight for Excluded<Box<dyn Weight>> {
    fn scorer(&self, reader: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        Ok(Box::new(Excluded(self.0.scorer(reader, boost)?)))
    }

    fn explain(&self, reader: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.0.explain(reader, doc)
    }
}

impl DocSet for Excluded<Box<dyn Scorer>> {
    fn advance(&mut self) -> DocId {
        self.0.advance()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        self.0.seek(target)
    }

    fn doc(&self) -> DocId {
        self.0.doc()
    }

    fn size_hint(&self) -> u32 {
        self.0.size_hint()
    }
}

impl Scorer for Excluded<Box<dyn Scorer>> {
    fn score(&mut self) -> Score {
        self.0.score()
    }
}
