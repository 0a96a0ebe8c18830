//! A clause that is one term, in any number of fields.

use smallvec::{SmallVec, smallvec};
use tantivy::{DocId, Score};

use crate::search::plan::Slots;
use crate::search::plan::pattern::Key;
use crate::search::scorers::postings::{Blocks, Column};

pub(in crate::search::scorers) struct TermClause {
    /// Boost × idf: the score that it approaches as a document repeats it.
    pub weight: Score,
    /// Its share of the weight of all the terms that a document could have or stand in for.
    pub query_share: Score,
    pub covers: Slots,
    /// It is false of a term that is here only to name the candidates of an expansion.
    pub is_clause: bool,
    /// For each field that has it.
    pub postings: SmallVec<[FieldPostings; 1]>,
}

pub(in crate::search::scorers) struct FieldPostings {
    pub key: Key,
    /// Its index among [`Clauses::fields`](super::Clauses::fields).
    pub field: usize,
    pub column: Column,
}

impl FieldPostings {
    pub fn new(key: Key, blocks: Blocks, field: usize, max_doc: DocId) -> Self {
        Self { key, field, column: Column::new(blocks, max_doc) }
    }
}

impl TermClause {
    /// One that only names candidates.
    pub fn naming(postings: FieldPostings) -> Self {
        let postings = smallvec![postings];
        Self { weight: 0.0, query_share: 0.0, covers: 0, is_clause: false, postings }
    }

    pub fn cost(&self) -> u64 {
        self.postings.iter().map(|it| u64::from(it.column.postings.doc_freq())).sum()
    }

    pub fn columns(&mut self) -> impl Iterator<Item = &mut Column> {
        self.postings.iter_mut().map(|it| &mut it.column)
    }
}
