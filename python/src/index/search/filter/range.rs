//! Ranges that compare as in Python.
//!
//! tantivy's own put -0.0 below 0, need both ends to be of one type, and take an upper end below
//! `i64::MIN` for none.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::sync::Arc;

use tantivy::columnar::ColumnType;
use tantivy::fastfield::FastValue;
use tantivy::query::{EmptyQuery, EnableScoring, Explanation, Query, RangeQuery, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SegmentReader, Term};

use crate::index::search::key::{Key, Number};

#[derive(Clone, Debug)]
pub struct Range {
    key: Key,
    /// For a segment in which the key has floats.
    on_floats: Arc<dyn Query>,
    on_others: Arc<dyn Query>,
}

impl Range {
    /// `path` is the key's term, without a value.
    pub fn of_numbers(key: Key, path: &Term, lower: Bound<Number>, upper: Bound<Number>) -> Self {
        let (on_floats, on_others) = (floats(path, lower, upper), integers(path, lower, upper));
        Self { key, on_floats, on_others }
    }

    pub fn of_strings(key: Key, lower: Bound<Term>, upper: Bound<Term>) -> Self {
        let query = Arc::new(RangeQuery::new(lower, upper));
        Self { key, on_floats: query.clone(), on_others: query }
    }
}

fn integers(path: &Term, lower: Bound<Number>, upper: Bound<Number>) -> Arc<dyn Query> {
    let least = match lower {
        Included(limit) => limit.rounded(f64::ceil),
        Excluded(limit) => limit.rounded(f64::floor).saturating_add(1),
        Unbounded => i128::MIN,
    };
    let greatest = match upper {
        Included(limit) => limit.rounded(f64::floor),
        Excluded(limit) => limit.rounded(f64::ceil).saturating_sub(1),
        Unbounded => i128::MAX,
    };
    let least = i64::try_from(least.max(i64::MIN.into()));
    match (least, i64::try_from(greatest.min(i64::MAX.into()))) {
        (Ok(least), Ok(greatest)) => between(path, Included(least), Included(greatest)),
        _ => Arc::new(EmptyQuery),
    }
}

fn floats(path: &Term, lower: Bound<Number>, upper: Bound<Number>) -> Arc<dyn Query> {
    // Both zeros must be on the same side of each end.
    let with_zeros = |bound: Bound<Number>, included: f64| match bound.map(Number::as_f64) {
        Included(0.0) => Included(included),
        Excluded(0.0) => Excluded(-included),
        bound => bound,
    };
    between(path, with_zeros(lower, -0.0), with_zeros(upper, 0.0))
}

fn between<T: FastValue>(path: &Term, lower: Bound<T>, upper: Bound<T>) -> Arc<dyn Query> {
    let term = |limit| {
        let mut term = path.clone();
        term.append_type_and_fast_value(limit);
        term
    };
    Arc::new(RangeQuery::new(lower.map(term), upper.map(term)))
}

impl Query for Range {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        Ok(Box::new(RangeWeight {
            key: self.key.clone(),
            on_floats: self.on_floats.weight(scoring)?,
            on_others: self.on_others.weight(scoring)?,
        }))
    }
}

struct RangeWeight {
    key: Key,
    on_floats: Box<dyn Weight>,
    on_others: Box<dyn Weight>,
}

impl RangeWeight {
    fn for_segment(&self, segment: &SegmentReader) -> tantivy::Result<&dyn Weight> {
        let columns = self.key.handles(segment)?;
        let has_floats = columns.iter().any(|column| column.column_type() == ColumnType::F64);
        Ok(if has_floats { &*self.on_floats } else { &*self.on_others })
    }
}

impl Weight for RangeWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        Ok(Box::new(ForwardOnly(self.for_segment(segment)?.scorer(segment, boost)?)))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.for_segment(segment)?.explain(segment, doc)
    }
}

/// Nested boolean queries may probe a range behind its last seek, where its arithmetic overflows.
struct ForwardOnly(Box<dyn Scorer>);

impl DocSet for ForwardOnly {
    fn advance(&mut self) -> DocId {
        self.0.advance()
    }

    fn seek(&mut self, target: DocId) -> DocId {
        if target > self.doc() { self.0.seek(target) } else { self.doc() }
    }

    fn doc(&self) -> DocId {
        self.0.doc()
    }

    fn size_hint(&self) -> u32 {
        self.0.size_hint()
    }

    fn cost(&self) -> u64 {
        self.0.cost()
    }
}

impl Scorer for ForwardOnly {
    fn score(&mut self) -> Score {
        self.0.score()
    }
}
