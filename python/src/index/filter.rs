//! Conditions on a document's stored data.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use pyo3::PyResult;
use tantivy::Term;
use tantivy::columnar::NumericalValue;
use tantivy::query::{BooleanQuery, Query, RangeQuery, TermSetQuery};
use tantivy::schema::{Field, OwnedValue};

use super::document::TEXT;
use super::value::Place;

/// The documents whose JSON in `field` meets every one of `conditions`.
pub fn compile(
    field: Field,
    conditions: &[(String, OwnedValue)],
    place: Place<'_>,
) -> PyResult<Box<dyn Query>> {
    if conditions.iter().any(|(key, _)| key == TEXT) {
        return Err(Place::Key(&place, TEXT).wrong_value("cannot be filtered: put it in the query"));
    }
    Path { field, escaped: None }.all_of(conditions, place)
}

/// The keys that lead to a value.
struct Path {
    field: Field,
    /// In tantivy's syntax.
    escaped: Option<String>,
}

impl Path {
    fn join(&self, key: &str) -> Self {
        let key = key.replace('\\', r"\\");
        let escaped = self.escaped.as_ref().map_or(key.clone(), |outer| format!("{outer}.{key}"));
        Self { field: self.field, escaped: Some(escaped) }
    }

    fn all_of(&self, keys: &[(String, OwnedValue)], place: Place<'_>) -> PyResult<Box<dyn Query>> {
        let queries =
            keys.iter().map(|(key, it)| self.join(key).meets(it, Place::Key(&place, key)));
        Ok(Box::new(BooleanQuery::intersection(queries.collect::<PyResult<_>>()?)))
    }

    fn meets(&self, condition: &OwnedValue, place: Place<'_>) -> PyResult<Box<dyn Query>> {
        let values = match condition {
            OwnedValue::Object(entries) if entries.is_empty() => {
                return Err(place.wrong_value("has no condition"));
            }
            OwnedValue::Object(entries) if entries.iter().any(|(key, _)| is_operator(key)) => {
                return self.within(entries, place);
            }
            OwnedValue::Object(entries) => return self.all_of(entries, place),
            OwnedValue::Array(values) => values.as_slice(),
            value => std::slice::from_ref(value),
        };
        let terms = values.iter().map(|value| self.term(&as_indexed(value), place));
        Ok(Box::new(TermSetQuery::new(terms.collect::<PyResult<Vec<_>>>()?)))
    }

    fn within(
        &self,
        limits: &[(String, OwnedValue)],
        place: Place<'_>,
    ) -> PyResult<Box<dyn Query>> {
        // tantivy looks for the column of such a key under another name, and finds nothing.
        if self.escaped.as_ref().is_some_and(|path| path.contains('\\')) {
            return Err(place.wrong_value("takes no range, as its key has a backslash"));
        }
        let (mut lower, mut upper) = (Unbounded, Unbounded);
        for (operator, limit) in limits {
            match (operator.as_str(), lower, upper) {
                (">", Unbounded, _) => lower = Excluded(limit),
                (">=", Unbounded, _) => lower = Included(limit),
                ("<", _, Unbounded) => upper = Excluded(limit),
                ("<=", _, Unbounded) => upper = Included(limit),
                _ => return Err(place.wrong_value("takes one of > and >=, and one of < and <=")),
            }
        }

        // tantivy panics unless both ends are of one type.
        let all = |is: fn(&OwnedValue) -> bool| limits.iter().all(|(_, limit)| is(limit));
        let is_uniform = all(|it| matches!(it, OwnedValue::Str(_)))
            || all(|it| matches!(it, OwnedValue::I64(_)));
        if !is_uniform && !all(|it| matches!(it, OwnedValue::I64(_) | OwnedValue::F64(_))) {
            return Err(place.wrong_type("a range of numbers or a range of strings"));
        }
        let term = |limit: &OwnedValue| match *limit {
            OwnedValue::I64(limit) if !is_uniform => self.term(&(limit as f64).into(), place),
            _ => self.term(limit, place),
        };
        Ok(Box::new(RangeQuery::new(transpose(lower.map(term))?, transpose(upper.map(term))?)))
    }

    fn term(&self, value: &OwnedValue, place: Place<'_>) -> PyResult<Term> {
        let path = self.escaped.as_deref().unwrap_or_default();
        let mut term = Term::from_field_json_path(self.field, path, true);
        match *value {
            OwnedValue::Str(ref text) => term.append_type_and_str(text),
            OwnedValue::Bool(truth) => term.append_type_and_fast_value(truth),
            OwnedValue::I64(number) => term.append_type_and_fast_value(number),
            OwnedValue::U64(number) => term.append_type_and_fast_value(number),
            OwnedValue::F64(number) => term.append_type_and_fast_value(number),
            _ => return Err(place.wrong_type("a str, number or bool, a list of them, or a dict")),
        }
        Ok(term)
    }
}

/// Mistyped ones count, so that `=>` is refused and not taken for a key that no document has.
fn is_operator(key: &str) -> bool {
    key.starts_with(['<', '>', '=']) || key == "!="
}

/// tantivy indexes 2.0 as 2.
fn as_indexed(value: &OwnedValue) -> OwnedValue {
    let OwnedValue::F64(number) = *value else { return value.clone() };
    match NumericalValue::F64(number).normalize() {
        NumericalValue::I64(number) => number.into(),
        NumericalValue::U64(number) => number.into(),
        NumericalValue::F64(number) => number.into(),
    }
}

fn transpose(bound: Bound<PyResult<Term>>) -> PyResult<Bound<Term>> {
    Ok(match bound {
        Included(term) => Included(term?),
        Excluded(term) => Excluded(term?),
        Unbounded => Unbounded,
    })
}
