//! Counts the matches that have each value of a key.

use std::cmp::Reverse;

use tantivy::DocId;
use tantivy::columnar::ColumnIndex;
use tantivy::query::Query;

use super::matches::{self, Matches};
use crate::index::key::{Key, Values};
use crate::index::value::Value;

pub(super) struct Facet {
    pub key: Key,
    /// What it counts, if that is more than the search's matches.
    pub own_query: Option<Box<dyn Query>>,
}

impl Facet {
    /// Each value with the number of matches that have it, the commonest first.
    pub fn count(&self, matches: &Matches) -> tantivy::Result<Vec<(Value, usize)>> {
        let docs = match &self.own_query {
            Some(query) => &matches::find(&matches.searcher, query)?,
            None => matches.docs()?,
        };
        let mut counted = Vec::new();
        for (segment, docs) in matches.searcher.segment_readers().iter().zip(docs) {
            for column in if docs.is_empty() { Vec::new() } else { self.key.columns(segment)? } {
                let (codes, counts): (Vec<_>, Vec<_>) =
                    histogram(codes_of(&column, docs)).into_iter().unzip();
                counted.extend(column.decode(&codes)?.into_iter().zip(counts));
            }
        }
        counted.sort_by(|a, b| a.0.cmp(&b.0));
        counted.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        counted.sort_by_key(|&(_, count)| Reverse(count));
        Ok(counted)
    }
}

/// The codes of the values that `docs` have. A list that repeats a value gives it once.
fn codes_of(column: &Values, docs: &[DocId]) -> Vec<u64> {
    let mut codes = Vec::new();
    match column.codes.index {
        ColumnIndex::Full => {
            codes.resize(docs.len(), 0);
            column.codes.values.get_vals(docs, &mut codes);
        }
        ColumnIndex::Multivalued(_) => {
            let mut own = Vec::new();
            for &doc in docs {
                own.extend(column.codes.values_for_doc(doc).map(|code| column.canonical(code)));
                own.sort_unstable();
                own.dedup();
                codes.append(&mut own);
            }
        }
        _ => codes.extend(docs.iter().filter_map(|&doc| column.codes.first(doc))),
    }
    codes
}

/// Each distinct code in order, with its count.
fn histogram(mut codes: Vec<u64>) -> Vec<(u64, usize)> {
    let (Some(&least), Some(&greatest)) = (codes.iter().min(), codes.iter().max()) else {
        return Vec::new();
    };
    if greatest - least >= codes.len() as u64 {
        codes.sort_unstable();
        return codes.chunk_by(u64::eq).map(|run| (run[0], run.len())).collect();
    }
    let mut counts = vec![0; (greatest - least) as usize + 1];
    codes.iter().for_each(|code| counts[(code - least) as usize] += 1);
    (least..=greatest).zip(counts).filter(|&(_, count)| count > 0).collect()
}
