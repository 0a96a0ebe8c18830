//! Goes through the documents of one commit.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use tantivy::{DocAddress, Searcher};

use super::error::Result;
use super::fields::Fields;
use super::store::damage;

/// The iterator of [`HanIndex::documents`](super::HanIndex::documents).
pub struct Documents<T> {
    searcher: Searcher,
    fields: Arc<Fields>,
    next: DocAddress,
    item: PhantomData<fn() -> T>,
}

impl<T> Documents<T> {
    pub(super) fn new(searcher: Searcher, fields: Arc<Fields>) -> Self {
        Self { searcher, fields, next: DocAddress::new(0, 0), item: PhantomData }
    }
}

impl<T: DeserializeOwned> Iterator for Documents<T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        loop {
            let address = self.next;
            let segment = self.searcher.segment_readers().get(address.segment_ord as usize)?;
            if address.doc_id == segment.max_doc() {
                self.next = DocAddress::new(address.segment_ord + 1, 0);
                continue;
            }
            self.next.doc_id += 1;
            if !segment.is_deleted(address.doc_id) {
                let read = || self.fields.decode(&self.searcher.doc(address)?).deserialize();
                return Some(damage::catch(self.searcher.index(), read));
            }
        }
    }
}

impl<T> fmt::Debug for Documents<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents").finish_non_exhaustive()
    }
}
