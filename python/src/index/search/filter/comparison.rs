//! Compares the values of one key with those of a filter.

use std::ops::Bound::{self as End, Excluded, Included, Unbounded};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyFloat, PyMapping, PyString};
use tantivy::Term;
use tantivy::columnar::NumericalValue;
use tantivy::query::{ExistsQuery, Query, TermQuery, TermSetQuery};
use tantivy::schema::{IndexRecordOption, OwnedValue};
use tantivy::tokenizer::MAX_TOKEN_LEN;

use super::boolean::{any_of, not};
use super::range::Range;
use crate::index::document::{ID, Id};
use crate::index::fields::{Fields, MAX_DATA_CHARS};
use crate::index::search::key::{Key, Number};
use crate::index::value::{self, Place};

pub type Compiled = PyResult<Box<dyn Query>>;

/// The key that a condition is on.
pub struct Subject<'a> {
    pub key: &'a Key,
    pub fields: &'a Fields,
}

/// What it is compared with. Only a date has two ends: it may be stored with a time or without.
pub struct Operand {
    pub least: OwnedValue,
    pub greatest: OwnedValue,
}

impl Subject<'_> {
    /// The key has `wanted`, or one of them if it is a list. `None` stands for no value.
    pub fn equals(&self, wanted: &Bound<'_, PyAny>, place: Place<'_>) -> Compiled {
        // Sets, and the arrays of NumPy and pandas, are lists too. NumPy's scalars have no length.
        let is_several = value::is_list(wanted)
            || !wanted.is_instance_of::<PyString>()
                && !wanted.is_instance_of::<PyBytes>()
                && wanted.cast::<PyMapping>().is_err()
                && wanted.len().is_ok();
        let operands = match is_several {
            true => value::each(wanted, place, |item, place| self.operand(item, place))?,
            false => vec![self.operand(wanted, place)?],
        };
        let (mut queries, mut terms) = (Vec::new(), Vec::new());
        for Operand { least, greatest } in operands {
            match least {
                OwnedValue::Null => queries.push(not(self.exists(place)?)),
                _ if least == greatest => terms.push(self.term(&least, place)?),
                _ => queries.push(self.range(Included(least), Included(greatest), place)?),
            }
        }
        match <[Term; 1]>::try_from(terms) {
            // Unlike a set, it can skip.
            Ok([term]) => queries.push(Box::new(TermQuery::new(term, IndexRecordOption::Basic))),
            Err(terms) if terms.is_empty() => {}
            Err(terms) => queries.push(Box::new(TermSetQuery::new(terms))),
        }
        Ok(any_of(queries))
    }

    pub fn range(
        &self,
        lower: End<OwnedValue>,
        upper: End<OwnedValue>,
        place: Place<'_>,
    ) -> Compiled {
        // tantivy looks for the column of such a key under another name, and finds nothing.
        if self.key.as_str().contains('\\') {
            return Err(place.wrong_value("takes no range, as its key has a backslash"));
        }
        self.check_column(place)?;
        let path = self.key.term(self.fields);
        let number = |limit: &OwnedValue| match *limit {
            OwnedValue::I64(limit) => Some(Number::Integer(limit.into())),
            OwnedValue::F64(limit) => Some(Number::Float(limit)),
            _ => None,
        };
        if let (Some(lower), Some(upper)) = (convert(&lower, number), convert(&upper, number)) {
            return Ok(Box::new(Range::of_numbers(self.key.clone(), &path, lower, upper)));
        }
        let string = |limit: &OwnedValue| {
            let OwnedValue::Str(limit) = limit else { return None };
            let mut term = path.clone();
            term.append_type_and_str(limit);
            Some(term)
        };
        match (convert(&lower, string), convert(&upper, string)) {
            (Some(lower), Some(upper)) => {
                Ok(Box::new(Range::of_strings(self.key.clone(), lower, upper)))
            }
            _ => Err(place.wrong_type("a range of numbers or a range of strings")),
        }
    }

    pub fn operand(&self, operand: &Bound<'_, PyAny>, at: Place<'_>) -> PyResult<Operand> {
        static DATE_SPAN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let value = match operand.cast::<PyFloat>().map(|number| number.value()) {
            // No document has it, but it may be the end of a range.
            Ok(number) if number.is_infinite() => number.into(),
            _ => value::from_python(operand, at)?,
        };
        if let OwnedValue::Str(text) = &value {
            if self.fields.is_searched(self.key.as_str()) && text.chars().count() > MAX_DATA_CHARS {
                return Err(at.wrong_value(format_args!(
                    "is longer than the {MAX_DATA_CHARS} characters that filters see of a field"
                )));
            }
            if text.len() > MAX_TOKEN_LEN {
                return Err(at.wrong_value(format_args!("is longer than {MAX_TOKEN_LEN} bytes")));
            }
            if !operand.is_instance_of::<PyString>() {
                let span = DATE_SPAN.import(operand.py(), "tantivy_han._values", "date_span")?;
                let (least, greatest): (String, String) = span.call1((text,))?.extract()?;
                return Ok(Operand { least: least.into(), greatest: greatest.into() });
            }
        }
        Ok(Operand { least: value.clone(), greatest: value })
    }

    pub fn exists(&self, place: Place<'_>) -> Compiled {
        self.check_column(place)?;
        let also_inner_keys = true;
        Ok(Box::new(ExistsQuery::new(self.key.column_name(), also_inner_keys)))
    }

    /// tantivy would take an empty key's column for that of the whole document.
    fn check_column(&self, place: Place<'_>) -> PyResult<()> {
        match self.key.as_str() {
            "" => Err(place.wrong_value("takes only values to equal, as its key is empty")),
            _ => Ok(()),
        }
    }

    fn term(&self, value: &OwnedValue, place: Place<'_>) -> PyResult<Term> {
        let mut term = self.key.term(self.fields);
        match (self.key.as_str(), as_indexed(value)) {
            (ID, OwnedValue::Str(id)) => term = self.fields.term(&Id(id)),
            (ID, OwnedValue::I64(id)) => term = self.fields.term(&Id(id.to_string())),
            (_, OwnedValue::Str(text)) => term.append_type_and_str(&text),
            (_, OwnedValue::Bool(truth)) => term.append_type_and_fast_value(truth),
            (_, OwnedValue::I64(number)) => term.append_type_and_fast_value(number),
            (_, OwnedValue::U64(number)) => term.append_type_and_fast_value(number),
            (_, OwnedValue::F64(number)) => term.append_type_and_fast_value(number),
            _ => return Err(place.wrong_type("a str, number, bool or None, or a list of them")),
        }
        Ok(term)
    }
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

fn convert<T>(end: &End<OwnedValue>, limit: impl Fn(&OwnedValue) -> Option<T>) -> Option<End<T>> {
    match end {
        Included(value) => limit(value).map(Included),
        Excluded(value) => limit(value).map(Excluded),
        Unbounded => Some(Unbounded),
    }
}
