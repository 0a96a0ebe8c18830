//! Counts the matches, and those that have each value of a key.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use tantivy::columnar::ColumnIndex;
use tantivy::query::{EnableScoring, Query};
use tantivy::{DocId, Searcher};

use super::key::{Key, Scalar, Values};

/// Each value with the number of matches that have it, the commonest first.
pub type Facet = Vec<(Scalar, usize)>;

/// The number of matches, and the facet of each key, from one pass without scores.
pub fn count(
    searcher: &Searcher,
    query: &dyn Query,
    keys: &[Key],
) -> tantivy::Result<(usize, Vec<Facet>)> {
    let weight = query.weight(EnableScoring::disabled_from_searcher(searcher))?;
    let mut total = 0;
    let mut facets = Vec::from_iter(keys.iter().map(|_| BTreeMap::new()));
    for segment in searcher.segment_readers() {
        let mut docs = Vec::new();
        weight.for_each_no_score(segment, &mut |block| docs.extend_from_slice(block))?;
        docs.retain(|&doc| !segment.is_deleted(doc));
        total += docs.len();
        for (key, facet) in keys.iter().zip(&mut facets) {
            for column in key.columns(segment)? {
                let (codes, counts): (Vec<_>, Vec<_>) =
                    histogram(codes_of(&column, &docs)).into_iter().unzip();
                for (value, count) in column.decode(&codes)?.into_iter().zip(counts) {
                    *facet.entry(value).or_default() += count;
                }
            }
        }
    }
    let commonest_first = |facet| {
        let mut facet = Facet::from_iter(facet);
        facet.sort_by_key(|&(_, count)| Reverse(count));
        facet
    };
    Ok((total, facets.into_iter().map(commonest_first).collect()))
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
