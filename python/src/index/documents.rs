//! Goes through the documents of one commit.

use pyo3::prelude::*;
use tantivy::{DocAddress, Searcher};

use super::document::Document;
use super::fields::Fields;
use super::store::damage;
use crate::error::Result;
use crate::fork;

/// How many documents are read for one release of the GIL.
const BATCH: usize = 256;

#[pyclass(module = "tantivy_han._native")]
pub struct Documents {
    searcher: Searcher,
    fields: Fields,
    next: DocAddress,
}

#[pymethods]
impl Documents {
    /// The next few, or none at the end.
    fn batch(&mut self, py: Python<'_>) -> Result<Vec<Document>> {
        let Self { searcher, fields, next } = self;
        let read = || {
            let mut batch = Vec::new();
            while batch.len() < BATCH
                && let Some(segment) = searcher.segment_readers().get(next.segment_ord as usize)
            {
                if next.doc_id == segment.max_doc() {
                    *next = DocAddress::new(next.segment_ord + 1, 0);
                    continue;
                }
                if !segment.is_deleted(next.doc_id) {
                    batch.push(fields.decode(&searcher.doc(*next)?));
                }
                next.doc_id += 1;
            }
            Ok(batch)
        };
        fork::detach(py, || damage::catch(searcher.index(), read))
    }
}

impl Documents {
    pub fn new(searcher: Searcher, fields: Fields) -> Self {
        Self { searcher, fields, next: DocAddress::new(0, 0) }
    }
}
