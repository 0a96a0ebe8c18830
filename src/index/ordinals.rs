//! Numbers for a key's values that compare across segments, as Lucene's global ordinals do.

use tantivy::columnar::ColumnIndex;
use tantivy::{DocAddress, DocId, Searcher};

use super::key::{Key, Values};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Order {
    Ascending,
    Descending,
}

/// The place of each document's value among the distinct values, from 0.
pub(super) struct Ordinals {
    /// For each segment and document, one more than its ordinal, or 0 if it has none.
    segments: Vec<Vec<u32>>,
    /// The number of distinct values.
    pub count: u32,
}

impl Ordinals {
    /// Those of `docs`, which has a list for each segment. Of a list, the value that comes first
    /// in `order` counts.
    pub fn new(
        searcher: &Searcher,
        key: &Key,
        order: Order,
        docs: &[Vec<DocId>],
    ) -> tantivy::Result<Self> {
        // The distinct values of each column. At first a document has an index into these.
        let (mut values, mut segments) = (Vec::new(), Vec::new());
        for (segment, docs) in searcher.segment_readers().iter().zip(docs) {
            let mut own = vec![0; if docs.is_empty() { 0 } else { segment.max_doc() as usize }];
            let mut columns = if docs.is_empty() { Vec::new() } else { key.columns(segment)? };
            if order == Order::Descending {
                columns.reverse();
            }
            for column in columns {
                let mut coded = first_codes(&column, order, docs);
                coded.retain(|&(_, doc)| own[doc as usize] == 0);
                coded.sort_unstable_by_key(|&(code, _)| code);
                let mut distinct = Vec::new();
                for run in coded.chunk_by(|a, b| a.0 == b.0) {
                    distinct.push(run[0].0);
                    let number = (values.len() + distinct.len()) as u32;
                    run.iter().for_each(|&(_, doc)| own[doc as usize] = number);
                }
                values.append(&mut column.decode(&distinct)?);
            }
            segments.push(own);
        }

        // A stable sort merges the columns' sorted runs.
        let mut sorted = Vec::from_iter(0..values.len());
        sorted.sort_by_key(|&index| &values[index]);
        if order == Order::Descending {
            sorted.reverse();
        }
        let (mut global, mut count) = (vec![0; values.len() + 1], 0);
        for run in sorted.chunk_by(|&a, &b| values[a] == values[b]) {
            count += 1;
            run.iter().for_each(|index| global[index + 1] = count);
        }
        for (own, docs) in segments.iter_mut().zip(docs) {
            docs.iter().for_each(|&doc| own[doc as usize] = global[own[doc as usize] as usize]);
        }
        Ok(Self { segments, count })
    }

    /// `address` must be among the documents that they were made for.
    pub fn get(&self, address: DocAddress) -> Option<u32> {
        self.segments[address.segment_ord as usize][address.doc_id as usize].checked_sub(1)
    }
}

/// Each of `docs` that has a value in `column`, after the code of the one that is first in `order`.
pub(super) fn first_codes(column: &Values, order: Order, docs: &[DocId]) -> Vec<(u64, DocId)> {
    if let ColumnIndex::Full = column.codes.index {
        let mut codes = vec![0; docs.len()];
        column.codes.values.get_vals(docs, &mut codes);
        return codes.iter().zip(docs).map(|(&code, &doc)| (column.canonical(code), doc)).collect();
    }
    let first = |&doc| {
        let codes = column.codes.values_for_doc(doc).map(|code| column.canonical(code));
        Some((if order == Order::Ascending { codes.min() } else { codes.max() }?, doc))
    };
    docs.iter().filter_map(first).collect()
}
