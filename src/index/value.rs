//! The values that filters compare and facets count.

use std::cmp::Ordering;
use std::fmt;

use serde::Serialize;
use tantivy::columnar::NumericalValue;

/// One value of a key.
///
/// Numbers compare exactly, whatever their type, so 2 equals 2.0. Booleans come before numbers, and
/// numbers before strings.
///
/// ```
/// use tantivy_han::index::Value;
///
/// assert_eq!(Value::from(2), Value::from(2.0));
/// assert!(Value::from(10) < Value::from("1"));
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// An integer. Those of documents have 64 bits, with a sign or without.
    Integer(i128),
    /// Any other number.
    Float(f64),
    /// A string.
    String(String),
}

/// In the order of their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Bool,
    Number,
    String,
}

impl Type {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Number => "number",
            Self::String => "string",
        }
    }
}

impl Value {
    /// As tantivy indexes it, which takes 2.0 for 2.
    pub(super) fn number(number: impl Into<NumericalValue>) -> Self {
        match number.into().normalize() {
            NumericalValue::I64(number) => number.into(),
            NumericalValue::U64(number) => number.into(),
            NumericalValue::F64(number) => number.into(),
        }
    }

    pub(super) fn type_(&self) -> Type {
        match self {
            Self::Bool(_) => Type::Bool,
            Self::Integer(_) | Self::Float(_) => Type::Number,
            Self::String(_) => Type::String,
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        // Adding zero turns -0.0 into 0.0.
        let floats = |a: f64, b: f64| (a + 0.0).total_cmp(&(b + 0.0));
        // Large integers may differ where their floats do not.
        let mixed = |a: i128, b: f64| floats(a as f64, b).then(a.cmp(&(b as i128)));
        match (self, other) {
            (Self::Bool(a), Self::Bool(b)) => a.cmp(b),
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (&Self::Integer(a), &Self::Float(b)) => mixed(a, b),
            (&Self::Float(a), &Self::Integer(b)) => mixed(b, a).reverse(),
            (&Self::Float(a), &Self::Float(b)) => floats(a, b),
            (Self::String(a), Self::String(b)) => a.cmp(b),
            _ => self.type_().cmp(&other.type_()),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Float(number) => number.fmt(f),
            Self::String(text) => text.fmt(f),
        }
    }
}

macro_rules! from {
    ($variant:ident: $($source:ty),*) => {
        $(impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        })*
    };
}

from!(Bool: bool);
from!(Integer: i8, i16, i32, i64, u8, u16, u32, u64);
from!(Float: f64);
from!(String: &str, &String, String);

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        Self::Integer(number as i128)
    }
}

impl From<f32> for Value {
    /// By its decimal digits, as a document's `f32` is stored.
    fn from(number: f32) -> Self {
        Self::Float(number.to_string().parse().unwrap_or(number.into()))
    }
}
