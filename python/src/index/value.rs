//! JSON-like values, between Python and tantivy.

use std::fmt;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};
use tantivy::schema::OwnedValue;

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
    pub fn wrong_type(self, expected: impl fmt::Display) -> PyErr {
        PyTypeError::new_err(format!("{self} must be {expected}"))
    }

    pub fn wrong_value(self, complaint: impl fmt::Display) -> PyErr {
        PyValueError::new_err(format!("{self} {complaint}"))
    }

    pub fn check_depth(self) -> PyResult<()> {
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
pub type Object = Vec<(String, OwnedValue)>;

pub fn from_python(value: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<OwnedValue> {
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
        object(value, place).map(OwnedValue::Object)
    } else {
        from_python(&to_json(value, place)?, place)
    }
}

pub fn is_list(value: &Bound<'_, PyAny>) -> bool {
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

/// Reads all the items of an iterable, so that a bad one is found before any is used.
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

pub fn object(value: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<Object> {
    let convert = |(key, value): (String, _)| {
        let value = from_python(&value, Place::Key(&place, &key))?;
        Ok((key, value))
    };
    entries(value, place)?.into_iter().map(convert).collect()
}

/// The entries of a mapping, with their keys checked and their values as they are.
pub fn entries<'py>(
    value: &Bound<'py, PyAny>,
    place: Place<'_>,
) -> PyResult<Vec<(String, Bound<'py, PyAny>)>> {
    let mapping = value.cast::<PyMapping>().map_err(|_| place.wrong_type("a dict"))?;
    let entry = |item: Bound<'py, PyAny>| {
        let (key, value): (Bound<'_, PyAny>, Bound<'py, PyAny>) = item.extract()?;
        let not_text = |_| PyTypeError::new_err(format!("{place} has the key {key:?}, not a str"));
        let key = string(key.cast().map_err(not_text)?, place)?;
        // tantivy parts the keys of a path with these.
        if key.contains(['\0', '\u{1}']) {
            return Err(place.wrong_value(format_args!("has U+0000 or U+0001 in the key {key:?}")));
        }
        Ok((key, value))
    };
    mapping.items()?.iter().map(entry).collect()
}

fn string(text: &Bound<'_, PyString>, place: Place<'_>) -> PyResult<String> {
    text.extract().map_err(|error: PyErr| {
        place.wrong_value(format_args!("has a lone surrogate: {}", error.value(text.py())))
    })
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
