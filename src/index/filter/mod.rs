//! Conditions on the keys of a document.

mod boolean;
mod check;
mod compile;
mod date;
mod json;
mod range;

use std::ops::{Bound, Not, RangeBounds};

use super::value::Value;

/// What a document's keys must hold.
///
/// A dot in a key leads into an object. A key that holds a list meets a condition if any item does,
/// so two conditions on a list of objects may be met by different items. Values compare exactly:
/// `"2022"` is not `2022`, and 臺灣 is not 台湾. Of a searched key, a filter sees the first 64
/// characters, and nothing if it is `"text"`.
///
/// ```
/// use tantivy_han::index::Filter;
///
/// let recent = Filter::range("year", 2020..2025);
/// let filter = recent.and(Filter::one_of("lang", ["ja", "zh"])).and(!Filter::exists("hidden"));
/// ```
///
/// It also deserializes from the form that Python uses, with MongoDB's operators. There,
/// `{"$date": "2024-05-01"}` stands for the ISO dates and times of that day.
///
/// ```
/// # use tantivy_han::index::Filter;
/// let filter: Filter = serde_json::from_str(r#"{"year": {">=": 2020}, "lang": ["ja", "zh"]}"#)?;
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Filter(Node);

#[derive(Clone, Debug, PartialEq)]
enum Node {
    All(Vec<Filter>),
    Any(Vec<Filter>),
    Not(Box<Filter>),
    Key(String, Condition),
    /// A filter such as `{"price": {"gte": 10}}`, whose `name` is an operator of other engines. Only
    /// the documents can show whether it is a key inside `outer`.
    Doubtful {
        outer: String,
        name: String,
        filter: Box<Filter>,
    },
}

#[derive(Clone, Debug, PartialEq)]
enum Condition {
    OneOf(Vec<Value>),
    Range(Bound<Value>, Bound<Value>),
    Exists,
}

impl Filter {
    /// The key has this value.
    pub fn equals(key: impl Into<String>, value: impl Into<Value>) -> Self {
        Self::one_of(key, [value])
    }

    /// The key has one of these values.
    pub fn one_of(key: impl Into<String>, values: impl IntoIterator<Item: Into<Value>>) -> Self {
        Self(Node::Key(key.into(), Condition::OneOf(values.into_iter().map(Into::into).collect())))
    }

    /// The key has a number, or a string such as an ISO date, in this range.
    pub fn range<T: Clone + Into<Value>>(
        key: impl Into<String>,
        range: impl RangeBounds<T>,
    ) -> Self {
        let end = |end: Bound<&T>| end.cloned().map(Into::into);
        Self(Node::Key(
            key.into(),
            Condition::Range(end(range.start_bound()), end(range.end_bound())),
        ))
    }

    /// The key has a value. `null` and an empty list are none.
    pub fn exists(key: impl Into<String>) -> Self {
        Self(Node::Key(key.into(), Condition::Exists))
    }

    /// All of these are met. With none, every document passes.
    pub fn all(filters: impl IntoIterator<Item = Self>) -> Self {
        let parts = filters.into_iter().flat_map(|filter| match filter.0 {
            Node::All(inner) => inner,
            _ => vec![filter],
        });
        Self(Node::All(parts.collect()))
    }

    /// At least one of these is met.
    pub fn any(filters: impl IntoIterator<Item = Self>) -> Self {
        let parts = filters.into_iter().flat_map(|filter| match filter.0 {
            Node::Any(inner) => inner,
            _ => vec![filter],
        });
        Self(Node::Any(parts.collect()))
    }

    /// Both are met.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self::all([self, other])
    }

    /// Either is met.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::any([self, other])
    }

    /// Without the required conditions that are on `key` alone. `None` if it has no such.
    pub(super) fn without(&self, key: &str) -> Option<Self> {
        let required = match &self.0 {
            Node::All(filters) => &filters[..],
            _ => std::slice::from_ref(self),
        };
        let is_on_key = |filter: &&Self| {
            let conditions = filter.conditions();
            !conditions.is_empty() && conditions.iter().all(|&(own, _)| own == key)
        };
        let (dropped, kept): (Vec<_>, Vec<_>) = required.iter().partition(is_on_key);
        (!dropped.is_empty()).then(|| Self::all(kept.into_iter().cloned()))
    }

    /// Each after its key.
    fn conditions(&self) -> Vec<(&str, &Condition)> {
        match &self.0 {
            Node::All(filters) | Node::Any(filters) => {
                filters.iter().flat_map(Self::conditions).collect()
            }
            Node::Not(filter) | Node::Doubtful { filter, .. } => filter.conditions(),
            Node::Key(key, condition) => vec![(key, condition)],
        }
    }
}

impl Not for Filter {
    type Output = Self;

    /// It is not met. A document that lacks a key passes `!Filter::equals(key, …)`.
    fn not(self) -> Self {
        Self(Node::Not(Box::new(self)))
    }
}
