//! JSON-like values, to and from Python.

use std::fmt;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};
use tantivy::schema::OwnedValue;
use tantivy_han::index::{Filter, Value};

use crate::error::Result;

/// Also what stops a list that holds itself.
const MAX_DEPTH: usize = 32;

/// Where a value is among the arguments. It prints as `documents[3]["tags"][0]`.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Argument(&'a str),
    Item(&'a Place<'a>, usize),
    Key(&'a Place<'a>, &'a str),
}

impl Place<'_> {
    fn wrong_type(self, expected: impl fmt::Display) -> PyErr {
        PyTypeError::new_err(format!("{self} must be {expected}"))
    }

    fn wrong_value(self, complaint: impl fmt::Display) -> PyErr {
        PyValueError::new_err(format!("{self} {complaint}"))
    }

    fn check_depth(self) -> PyResult<()> {
        if self.depth() > MAX_DEPTH {
            return Err(self.wrong_value(format_args!("is nested more than {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn depth(self) -> usize {
        match self {
            Self::Argument(_) => 0,
            Self::Item(outer, _) | Self::Key(outer, _) => outer.depth() + 1,
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(name) => f.write_str(name),
            Self::Item(outer, index) => write!(f, "{outer}[{index}]"),
            Self::Key(outer, key) => write!(f, "{outer}[{key:?}]"),
        }
    }
}

/// The entries of a dict, in its order.
type Object = Vec<(String, OwnedValue)>;

type Convert = fn(&Bound<'_, PyAny>, Place<'_>) -> PyResult<OwnedValue>;

fn from_python(value: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<OwnedValue> {
    place.check_depth()?;
    if value.is_none() {
        Ok(OwnedValue::Null)
    } else if let Ok(text) = value.cast::<PyString>() {
        string(text, place).map(OwnedValue::Str)
    } else if let Ok(truth) = value.cast::<PyBool>() {
        Ok(OwnedValue::Bool(truth.is_true()))
    } else if value.is_instance_of::<PyInt>() {
        let beyond = |_| place.wrong_value("is not an integer of 64 bits with a sign");
        value.extract().map(OwnedValue::I64).map_err(beyond)
    } else if let Ok(number) = value.cast::<PyFloat>() {
        match number.value() {
            number if number.is_nan() => Ok(OwnedValue::Null),
            number if number.is_finite() => Ok(OwnedValue::F64(number)),
            _ => Err(place.wrong_value("is not a finite number")),
        }
    } else if is_list(value) {
        each(value, place, from_python).map(OwnedValue::Array)
    } else if value.cast::<PyMapping>().is_ok() {
        object(value, place, from_python).map(OwnedValue::Object)
    } else {
        from_python(&to_json(value, place)?, place)
    }
}

pub fn document(document: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<OwnedValue> {
    object(document, place, from_python).map(OwnedValue::Object)
}

pub fn id(id: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<String> {
    match from_python(id, place)? {
        OwnedValue::Str(id) => Ok(id),
        OwnedValue::I64(id) => Ok(id.to_string()),
        _ => Err(place.wrong_type("a str or an int")),
    }
}

pub fn filter(filter: &Bound<'_, PyAny>) -> Result<Filter> {
    Ok(OwnedValue::Object(object(filter, Place::Argument("filter"), operand)?).try_into()?)
}

/// Part of a filter.
fn operand(value: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<OwnedValue> {
    place.check_depth()?;
    if value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>() {
        from_python(value, place)
    } else if value.cast::<PyMapping>().is_ok() {
        object(value, place, operand).map(OwnedValue::Object)
    } else if value.len().is_ok() {
        // Sets, and the arrays of NumPy and pandas, are lists too. NumPy's scalars have no length.
        each(value, place, operand).map(OwnedValue::Array)
    } else if let Some(number) = value.cast::<PyFloat>().ok().filter(|it| it.value().is_infinite())
    {
        // No document has it, but it may be the end of a range.
        Ok(number.value().into())
    } else {
        Ok(match from_python(value, place)? {
            // Of the other types that become strings, only a date has a dash after four digits.
            OwnedValue::Str(iso) if iso.find('-') == Some("YYYY".len()) => {
                OwnedValue::Object(vec![("$date".into(), iso.into())])
            }
            other => other,
        })
    }
}

fn is_list(value: &Bound<'_, PyAny>) -> bool {
    value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>()
}

/// A date, a `Decimal` or the like as a type that JSON has.
fn to_json<'py>(value: &Bound<'py, PyAny>, place: Place<'_>) -> PyResult<Bound<'py, PyAny>> {
    static TO_JSON: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = value.py();
    let converted = TO_JSON.import(py, "tantivy_han._values", "to_json")?.call1((value,))?;
    if converted.is(py.NotImplemented()) {
        let found = value.get_type().name()?;
        let expected = "a str, number, bool, date, UUID, None, list or dict";
        return Err(place.wrong_type(format_args!("{expected}, not {found}")));
    }
    Ok(converted)
}

/// Reads the items of an iterable, and lets Ctrl-C stop that.
pub fn each<T>(
    items: &Bound<'_, PyAny>,
    place: Place<'_>,
    mut read: impl FnMut(&Bound<'_, PyAny>, Place<'_>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let read = |(index, item): (usize, PyResult<Bound<'_, PyAny>>)| {
        items.py().check_signals()?;
        read(&item?, Place::Item(&place, index))
    };
    items.try_iter()?.enumerate().map(read).collect()
}

fn object(value: &Bound<'_, PyAny>, place: Place<'_>, convert: Convert) -> PyResult<Object> {
    let mapping = value.cast::<PyMapping>().map_err(|_| place.wrong_type("a dict"))?;
    let entry = |item: Bound<'_, PyAny>| {
        let (key, value): (Bound<'_, PyAny>, Bound<'_, PyAny>) = item.extract()?;
        let not_text = |_| PyTypeError::new_err(format!("{place} has the key {key:?}, not a str"));
        let key = string(key.cast().map_err(not_text)?, place)?;
        let value = convert(&value, Place::Key(&place, &key))?;
        Ok((key, value))
    };
    mapping.items()?.iter().map(entry).collect()
}

fn string(text: &Bound<'_, PyString>, place: Place<'_>) -> PyResult<String> {
    text.extract().map_err(|error: PyErr| {
        place.wrong_value(format_args!("has a lone surrogate: {}", error.value(text.py())))
    })
}

pub fn scalar_to_python<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Integer(number) => number.into_bound_py_any(py),
        Value::Float(number) => number.into_bound_py_any(py),
        other => other.to_string().into_bound_py_any(py),
    }
}

pub fn to_python<'py>(py: Python<'py>, value: &OwnedValue) -> PyResult<Bound<'py, PyAny>> {
    match value {
        OwnedValue::Null => py.None().into_bound_py_any(py),
        OwnedValue::Str(text) => text.into_bound_py_any(py),
        OwnedValue::Bool(truth) => truth.into_bound_py_any(py),
        OwnedValue::I64(number) => number.into_bound_py_any(py),
        OwnedValue::U64(number) => number.into_bound_py_any(py),
        OwnedValue::F64(number) => number.into_bound_py_any(py),
        OwnedValue::Array(items) => {
            let items = items.iter().map(|item| to_python(py, item));
            items.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        OwnedValue::Object(entries) => {
            let dict = PyDict::new(py);
            for (key, value) in entries {
                dict.set_item(key, to_python(py, value)?)?;
            }
            Ok(dict.into_any())
        }
        _ => Err(PyTypeError::new_err(format!("another program stored {value:?}, not JSON"))),
    }
}
