//! A key of the documents, and the columns that hold its values.

use std::cmp::Ordering;
use std::io;

use pyo3::prelude::*;
use tantivy::columnar::{
    Column, DynamicColumn, DynamicColumnHandle, MonotonicallyMappableToU64, NumericalValue,
    StrColumn,
};
use tantivy::{SegmentReader, Term};

use crate::index::document::TEXT;
use crate::index::fields::{DATA_FIELD, Fields};
use crate::index::value::Place;

/// The keys that lead to a value, with dots between them.
#[derive(Clone, Debug)]
pub struct Key(String);

impl Key {
    pub fn new(path: String, fields: &Fields, place: Place<'_>) -> PyResult<Self> {
        if path == TEXT && fields.is_searched(TEXT) {
            return Err(place.wrong_value("cannot be filtered, counted or sorted: it is the text"));
        }
        Ok(Self(path))
    }

    pub fn join(&self, key: &str) -> Self {
        Self(format!("{}.{key}", self.0))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// A term that still lacks its value.
    pub fn term(&self, fields: &Fields) -> Term {
        let expand_dots = true;
        Term::from_field_json_path(fields.data, &self.escaped(), expand_dots)
    }

    pub fn column_name(&self) -> String {
        format!("{DATA_FIELD}.{}", self.escaped())
    }

    /// A segment has one for each type of value.
    pub fn handles(&self, segment: &SegmentReader) -> tantivy::Result<Vec<DynamicColumnHandle>> {
        segment.fast_fields().dynamic_column_handles(&self.column_name())
    }

    /// In the order of their values.
    pub fn columns(&self, segment: &SegmentReader) -> tantivy::Result<Vec<Values>> {
        let mut columns = Vec::new();
        for handle in self.handles(segment)? {
            let kind = match handle.open()? {
                DynamicColumn::Bool(_) => Kind::Bool,
                DynamicColumn::I64(_) => Kind::I64,
                DynamicColumn::U64(_) => Kind::U64,
                DynamicColumn::F64(_) => Kind::F64,
                DynamicColumn::Str(strings) => Kind::Str(strings),
                _ => continue,
            };
            columns.extend(handle.open_u64_lenient()?.map(|codes| Values { codes, kind }));
        }
        columns.sort_by_key(|column| match column.kind {
            Kind::Bool => 0,
            Kind::I64 | Kind::U64 | Kind::F64 => 1,
            Kind::Str(_) => 2,
        });
        Ok(columns)
    }

    fn escaped(&self) -> String {
        self.0.replace('\\', r"\\")
    }
}

/// The values of one type that a key has in a segment.
pub struct Values {
    /// They are in the order of the values that they stand for.
    pub codes: Column<u64>,
    kind: Kind,
}

enum Kind {
    Bool,
    I64,
    U64,
    F64,
    Str(StrColumn),
}

impl Values {
    /// `code`, except that -0.0 gets that of 0.0.
    pub fn canonical(&self, code: u64) -> u64 {
        match self.kind {
            Kind::F64 => (f64::from_u64(code) + 0.0).to_u64(),
            _ => code,
        }
    }

    /// The codes must be sorted.
    pub fn decode(&self, codes: &[u64]) -> io::Result<Vec<Scalar>> {
        let each = |decode: fn(u64) -> Scalar| codes.iter().copied().map(decode).collect();
        Ok(match &self.kind {
            Kind::Bool => each(|code| Scalar::Bool(bool::from_u64(code))),
            Kind::I64 => each(|code| Scalar::number(i64::from_u64(code))),
            Kind::U64 => each(Scalar::number),
            Kind::F64 => each(|code| Scalar::number(f64::from_u64(code))),
            Kind::Str(strings) => {
                let mut decoded = Vec::with_capacity(codes.len());
                strings.dictionary().sorted_ords_to_term_cb(codes, |bytes| {
                    decoded.push(Scalar::Str(String::from_utf8_lossy(bytes).into()));
                })?;
                decoded
            }
        })
    }
}

/// A value in a form that is the same in every segment.
#[derive(PartialEq, Eq, PartialOrd, Ord, IntoPyObject)]
pub enum Scalar {
    Bool(bool),
    Number(Number),
    Str(String),
}

impl Scalar {
    fn number(number: impl Into<NumericalValue>) -> Self {
        Self::Number(match number.into().normalize() {
            NumericalValue::I64(number) => Number::Integer(number.into()),
            NumericalValue::U64(number) => Number::Integer(number.into()),
            NumericalValue::F64(number) => Number::Float(number),
        })
    }
}

/// One float in a segment turns its integers into floats, so 2.0 must be the same as 2.
#[derive(Clone, Copy, Debug, IntoPyObject)]
pub enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Integer(number) => number as f64,
            Self::Float(number) => number,
        }
    }

    /// The nearest integer in the direction of `round`. It saturates.
    pub fn rounded(self, round: fn(f64) -> f64) -> i128 {
        match self {
            Self::Integer(number) => number,
            Self::Float(number) => round(number) as i128,
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        // Large integers may differ where their floats do not.
        let exactly = || self.rounded(f64::floor).cmp(&other.rounded(f64::floor));
        self.as_f64().total_cmp(&other.as_f64()).then_with(exactly)
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}
