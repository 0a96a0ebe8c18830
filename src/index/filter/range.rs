//! Ranges that compare numbers exactly.
//!
//! tantivy's own put -0.0 below 0, need both ends to be of one type, take an upper end below
//! `i64::MIN` for none, and see large integers rounded if their column has a float.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;
use std::sync::Arc;

use tantivy::columnar::ColumnType;
use tantivy::fastfield::FastValue;
use tantivy::query::{
    BitSetDocSet, ConstScorer, EmptyQuery, EnableScoring, Explanation, Query, RangeQuery, Scorer,
    Weight,
};
use tantivy::{BitSet, DocId, DocSet, Score, SegmentReader, TantivyError, Term};

use crate::index::key::{Key, is_large, may_be_rounded};
use crate::index::value::{Type, Value};

#[derive(Clone, Debug)]
pub(super) struct Range {
    key: Key,
    ends: (Bound<Value>, Bound<Value>),
    /// For a segment in which the key has floats.
    on_floats: Arc<dyn Query>,
    on_others: Arc<dyn Query>,
    is_of_numbers: bool,
}

impl Range {
    pub fn of_numbers(key: Key, lower: Bound<Value>, upper: Bound<Value>) -> Self {
        let (path, ends) = (key.term(), (lower.as_ref(), upper.as_ref()));
        let (on_floats, on_others) = (floats(&path, ends), integers(&path, ends));
        Self { key, ends: (lower, upper), on_floats, on_others, is_of_numbers: true }
    }

    pub fn of_strings(key: Key, lower: Bound<Value>, upper: Bound<Value>) -> Self {
        let term = |limit: &Value| {
            let mut term = key.term();
            term.append_type_and_str(&limit.to_string());
            term
        };
        let query = Arc::new(RangeQuery::new(lower.as_ref().map(term), upper.as_ref().map(term)));
        Self {
            key,
            ends: (lower, upper),
            on_floats: query.clone(),
            on_others: query,
            is_of_numbers: false,
        }
    }

    /// Rounding keeps a large integer beyond any end that is not large.
    fn has_large_end(&self) -> bool {
        [&self.ends.0, &self.ends.1].into_iter().any(|end| match end {
            Included(limit) | Excluded(limit) => is_large(as_f64(limit)),
            Unbounded => false,
        })
    }

    /// Compares each value, where no query of tantivy's would be exact.
    fn scan(&self, segment: &SegmentReader) -> tantivy::Result<BitSet> {
        let mut found = BitSet::with_max_value(segment.max_doc());
        for column in self.key.columns(segment)?.iter().filter(|it| it.type_() == Type::Number) {
            for doc in 0..segment.max_doc() {
                for code in column.codes.values_for_doc(doc) {
                    if column.decode(&[code])?.iter().any(|value| self.ends.contains(value)) {
                        found.insert(doc);
                    }
                }
            }
        }
        Ok(found)
    }
}

type Ends<'a> = (Bound<&'a Value>, Bound<&'a Value>);

fn as_f64(number: &Value) -> f64 {
    match *number {
        Value::Integer(number) => number as f64,
        Value::Float(number) => number,
        _ => unreachable!("the ends are numbers"),
    }
}

/// The nearest integer in the direction of `round`. It saturates.
fn rounded(number: &Value, round: fn(f64) -> f64) -> i128 {
    match *number {
        Value::Integer(number) => number,
        _ => round(as_f64(number)) as i128,
    }
}

fn integers(path: &Term, (lower, upper): Ends<'_>) -> Arc<dyn Query> {
    let least = match lower {
        Included(limit) => rounded(limit, f64::ceil),
        Excluded(limit) => rounded(limit, f64::floor).saturating_add(1),
        Unbounded => i128::MIN,
    };
    let greatest = match upper {
        Included(limit) => rounded(limit, f64::floor),
        Excluded(limit) => rounded(limit, f64::ceil).saturating_sub(1),
        Unbounded => i128::MAX,
    };
    let least = i64::try_from(least.max(i64::MIN.into()));
    match (least, i64::try_from(greatest.min(i64::MAX.into()))) {
        (Ok(least), Ok(greatest)) => between(path, Included(least), Included(greatest)),
        _ => Arc::new(EmptyQuery),
    }
}

fn floats(path: &Term, (lower, upper): Ends<'_>) -> Arc<dyn Query> {
    // Both zeros must be on the same side of each end.
    let with_zeros = |bound: Bound<&Value>, included: f64| match bound.map(as_f64) {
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
            range: self.clone(),
            on_floats: self.on_floats.weight(scoring)?,
            on_others: self.on_others.weight(scoring)?,
        }))
    }
}

struct RangeWeight {
    range: Range,
    on_floats: Box<dyn Weight>,
    on_others: Box<dyn Weight>,
}

impl RangeWeight {
    /// `None` if neither is exact.
    fn for_segment(&self, segment: &SegmentReader) -> tantivy::Result<Option<&dyn Weight>> {
        let range = &self.range;
        for handle in range.key.handles(segment)?.iter().filter(|_| range.is_of_numbers) {
            match handle.column_type() {
                ColumnType::U64 => return Ok(None),
                ColumnType::F64 => {
                    let is_inexact = range.has_large_end()
                        && handle.open_u64_lenient()?.is_some_and(|it| may_be_rounded(&it));
                    return Ok((!is_inexact).then_some(&*self.on_floats));
                }
                _ => {}
            }
        }
        Ok(Some(&*self.on_others))
    }
}

impl Weight for RangeWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        Ok(Box::new(ForwardOnly(match self.for_segment(segment)? {
            Some(weight) => weight.scorer(segment, boost)?,
            None => {
                Box::new(ConstScorer::new(BitSetDocSet::from(self.range.scan(segment)?), boost))
            }
        })))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        if self.scorer(segment, 1.0)?.seek(doc) != doc {
            return Err(TantivyError::InvalidArgument(format!("Document #({doc}) does not match")));
        }
        Ok(Explanation::new("Range", 1.0))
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
