//! A clause that is one term.

use std::io;
use std::sync::Arc;

use tantivy::postings::TermInfo;
use tantivy::query::Explanation;
use tantivy::{DocId, InvertedIndexReader, Score, Term};

use crate::search::plan::Slots;
use crate::search::plan::pattern::Key;
use crate::search::scorers::bm25::{Saturation, explain_bm25};
use crate::search::scorers::postings::{Blocks, Column};

pub(in crate::search::scorers) struct TermClause {
    /// Boost × idf: the score that it approaches as a document repeats it.
    pub weight: Score,
    /// Its share of the weight of all the terms in the same `HanField` or ordinary field. So a
    /// document that has the whole query in one field has it all, whatever the boosts of others.
    pub query_share: Score,
    pub covers: Slots,
    /// It is false of a term that is here only to name the candidates of an expansion.
    pub is_clause: bool,
    /// Its index among [`Clauses::fields`](super::Clauses::fields).
    pub field: usize,
    pub column: Box<Column>,
    /// These open its postings afresh, to explain a document that the column has passed.
    key: Key,
    index: Arc<InvertedIndexReader>,
    info: TermInfo,
}

impl TermClause {
    pub fn open(
        index: Arc<InvertedIndexReader>,
        term: &Term,
        info: TermInfo,
        field: usize,
        max_doc: DocId,
    ) -> io::Result<Self> {
        let column = Box::new(Column::new(Blocks::open(&index, &info)?, max_doc));
        let key = Key::Term(term.clone());
        Ok(Self {
            weight: 0.0,
            query_share: 0.0,
            covers: 0,
            is_clause: false,
            field,
            column,
            key,
            index,
            info,
        })
    }

    /// Counts one clause of the plan that is this term.
    pub fn add_clause(&mut self, weight: Score, query_share: Score, covers: Slots) {
        self.weight += weight;
        self.query_share += query_share;
        self.covers |= covers;
        self.is_clause = true;
    }

    pub fn cost(&self) -> u64 {
        self.info.doc_freq.into()
    }

    /// `None` if `doc` lacks it.
    pub fn explain(&self, doc: DocId, saturation: &Saturation) -> Option<Explanation> {
        let frequency = Blocks::open(&self.index, &self.info).ok()?.frequency_in(doc)?;
        let score = self.weight * saturation.share(doc, frequency);
        Some(explain_bm25(std::slice::from_ref(&self.key), score, self.weight, frequency))
    }
}
