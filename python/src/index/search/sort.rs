//! Orders the matches by the values of a key.

use std::cmp::Ordering;

use tantivy::query::{EnableScoring, Query};
use tantivy::{DocAddress, DocId, Score, Searcher};

use super::key::{Key, Values};

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Ascending,
    Descending,
}

pub struct Sort {
    pub key: Key,
    pub order: Order,
}

struct Ranked<T> {
    value: Option<T>,
    score: Score,
    address: DocAddress,
}

impl Sort {
    /// The first `count` matches.
    pub fn first(
        &self,
        searcher: &Searcher,
        query: &dyn Query,
        count: usize,
    ) -> tantivy::Result<Vec<(Score, DocAddress)>> {
        let weight = query.weight(EnableScoring::enabled_from_searcher(searcher))?;
        let mut first = Vec::new();
        for (ordinal, segment) in (0..).zip(searcher.segment_readers()) {
            let columns = self.key.columns(segment)?;
            let mut own = Vec::new();
            weight.for_each(segment, &mut |doc, score| {
                if !segment.is_deleted(doc) {
                    let address = DocAddress::new(ordinal, doc);
                    own.push(Ranked { value: self.code(&columns, doc), score, address });
                }
            })?;
            // Codes compare only within a segment, but are much cheaper than their values.
            self.keep_first(&mut own, count);
            for Ranked { value, score, address } in own {
                let decoded = value.map(|(column, code)| columns[column].decode(&[code]));
                let value = decoded.transpose()?.and_then(|mut values| values.pop());
                first.push(Ranked { value, score, address });
            }
        }
        self.keep_first(&mut first, count);
        first.sort_unstable_by(|a, b| self.compare(a, b));
        Ok(first.into_iter().map(|it| (it.score, it.address)).collect())
    }

    /// The column and the code of the document's value. Of a list, the one that comes first counts.
    fn code(&self, columns: &[Values], doc: DocId) -> Option<(usize, u64)> {
        let codes = columns.iter().enumerate().flat_map(|(index, column)| {
            column.codes.values_for_doc(doc).map(move |code| (index, column.canonical(code)))
        });
        match self.order {
            Order::Ascending => codes.min(),
            Order::Descending => codes.max(),
        }
    }

    fn keep_first<T: Ord>(&self, matches: &mut Vec<Ranked<T>>, count: usize) {
        if matches.len() > count {
            matches.select_nth_unstable_by(count, |a, b| self.compare(a, b));
            matches.truncate(count);
        }
    }

    /// Documents without a value come last in either order. Among equals, the best comes first.
    fn compare<T: Ord>(&self, a: &Ranked<T>, b: &Ranked<T>) -> Ordering {
        let by_value = match (&a.value, &b.value) {
            (Some(a), Some(b)) if self.order == Order::Ascending => a.cmp(b),
            (a, b) => b.cmp(a),
        };
        by_value.then_with(|| b.score.total_cmp(&a.score)).then(a.address.cmp(&b.address))
    }
}
