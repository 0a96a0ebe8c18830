//! Replaces documents some thousands at a time.
//!
//! tantivy keeps every deletion until the commit, and that of one term takes over a kilobyte. A set
//! of terms takes a few bytes for each.

use std::collections::HashSet;

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, TermQuery, TermSetQuery, Weight};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocId, Score, SegmentReader, TantivyDocument, Term};

use crate::index::error::Result;
use crate::index::store::{Writer, backlog};

const MAX_DOCUMENTS: usize = 8192;
const MAX_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(super) struct Chunk {
    /// The term of each id, with the document that takes its place, if any.
    changes: Vec<(Term, Option<TantivyDocument>)>,
    bytes: usize,
}

impl Chunk {
    pub fn push(&mut self, id: Term, document: Option<TantivyDocument>) {
        self.bytes += document.as_ref().map_or(0, backlog::size);
        self.changes.push((id, document));
    }

    pub fn is_full(&self) -> bool {
        self.changes.len() >= MAX_DOCUMENTS || self.bytes >= MAX_BYTES
    }

    /// It is empty afterwards.
    pub fn write(&mut self, writer: &Writer) -> Result<()> {
        let Self { changes, .. } = std::mem::take(self);
        match &changes[..] {
            [] => {}
            [(id, _)] => writer.delete(Box::new(OneTerm(id.clone())))?,
            _ => {
                writer.delete(Box::new(TermSetQuery::new(changes.iter().map(|it| it.0.clone()))))?
            }
        }
        let mut added = HashSet::new();
        for (id, document) in changes {
            if let Some(repeated) = added.replace(id) {
                writer.delete(Box::new(OneTerm(repeated)))?;
            }
            document.map_or(Ok(()), |document| writer.add(document))?;
        }
        Ok(())
    }
}

/// A `TermQuery` whose weight is no larger than its term.
#[derive(Clone, Debug)]
struct OneTerm(Term);

impl OneTerm {
    fn weight_for(&self, segment: &SegmentReader) -> tantivy::Result<Box<dyn Weight>> {
        let query = TermQuery::new(self.0.clone(), IndexRecordOption::Basic);
        query.weight(EnableScoring::disabled_from_schema(segment.schema()))
    }
}

impl Query for OneTerm {
    fn weight(&self, _: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(self.clone()))
    }
}

impl Weight for OneTerm {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        self.weight_for(segment)?.scorer(segment, boost)
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.weight_for(segment)?.explain(segment, doc)
    }
}
