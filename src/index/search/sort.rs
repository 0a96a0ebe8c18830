//! Orders matches by the values of some keys, before any of them is scored.

use std::cmp::Ordering;
use std::sync::Arc;

use tantivy::{DocAddress, DocId, Searcher, SegmentReader};

use super::matches::Docs;
use super::scores::{Bucket, Scored};
use crate::index::key::Key;
use crate::index::ordinals::{Order, Ordinals, first_codes};

/// The order of some documents. With no keys, all are equal.
pub(super) struct Sorter(pub Vec<Arc<Ordinals>>);

impl Sorter {
    pub fn new(searcher: &Searcher, keys: &[(Key, Order)], docs: &Docs) -> tantivy::Result<Self> {
        let ordinals = keys.iter().map(|(key, order)| Ordinals::new(searcher, key, *order, docs));
        ordinals.map(|it| it.map(Arc::new)).collect::<Result<_, _>>().map(Self)
    }

    pub fn is_none(&self) -> bool {
        self.0.is_empty()
    }

    pub fn compare(&self, a: DocAddress, b: DocAddress) -> Ordering {
        let mut by_key = self.0.iter().map(|key| {
            let place = |address| key.get(address).unwrap_or(u32::MAX);
            place(a).cmp(&place(b))
        });
        by_key.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Among equals, the best comes first.
    pub fn compare_hits(&self, a: &Scored, b: &Scored) -> Ordering {
        self.compare(a.address, b.address).then(a.cmp(b))
    }

    /// Where the first `count` of `docs` are: those that the keys put there, and the equals among
    /// which the score must choose the rest.
    pub fn first(&self, mut docs: Vec<DocAddress>, count: usize) -> [Bucket; 2] {
        let mut equals = Vec::new();
        if self.is_none() {
            equals = std::mem::take(&mut docs);
        } else if docs.len() > count {
            let (_, &mut last, _) = docs.select_nth_unstable_by(count, |&a, &b| self.compare(a, b));
            docs.retain(|&doc| {
                let ordering = self.compare(doc, last);
                equals.extend(ordering.is_eq().then_some(doc));
                ordering.is_lt()
            });
        }
        [Bucket { docs: equals, wanted: count - docs.len() }, Bucket { wanted: docs.len(), docs }]
    }
}

/// Those of a segment's `docs` that `key` alone does not rule out of the first `count`.
///
/// Codes compare only within a column, but are much cheaper than ordinals.
pub(super) fn shortlist(
    segment: &SegmentReader,
    (key, order): &(Key, Order),
    docs: &[DocId],
    count: usize,
) -> tantivy::Result<Vec<DocId>> {
    if docs.len() <= count {
        return Ok(docs.to_vec());
    }
    let [column] = &key.columns(segment)?[..] else { return Ok(docs.to_vec()) };
    let mut coded = first_codes(column, *order, docs);
    if coded.len() <= count {
        return Ok(docs.to_vec());
    }
    let place = |&(code, _): &(u64, DocId)| if *order == Order::Ascending { code } else { !code };
    let last = place(coded.select_nth_unstable_by_key(count, place).1);
    Ok(coded.iter().filter(|it| place(it) <= last).map(|&(_, doc)| doc).collect())
}
