//! A document as Python gives it and gets it back.

use pyo3::prelude::*;
use tantivy::schema::OwnedValue;
use tantivy::tokenizer::MAX_TOKEN_LEN;

use super::value::{self, Object, Place};

/// The key that every document has.
pub const ID: &str = "id";
/// The key that is searched by default.
pub const TEXT: &str = "text";

/// An id as the index knows it. The integer 1 and the string "1" are the same.
pub struct Id(pub String);

impl Id {
    pub fn from_python(id: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<Self> {
        Self::new(&value::from_python(id, place)?, place)
    }

    fn new(id: &OwnedValue, place: Place<'_>) -> PyResult<Self> {
        match id {
            // tantivy would leave it out of the index, and nothing could replace the document.
            OwnedValue::Str(id) if id.len() > MAX_TOKEN_LEN => {
                Err(place.wrong_value(format_args!("is longer than {MAX_TOKEN_LEN} bytes")))
            }
            OwnedValue::Str(id) => Ok(Self(id.clone())),
            OwnedValue::I64(id) => Ok(Self(id.to_string())),
            _ => Err(place.wrong_type("a str or an int")),
        }
    }
}

pub struct Document {
    pub id: Id,
    /// Every key, so also the id in the type that it was given in.
    pub data: Object,
}

impl Document {
    pub fn from_python(document: &Bound<'_, PyAny>, place: Place<'_>) -> PyResult<Self> {
        let data = value::object(document, place)?;
        let id = Id::new(required(&data, ID, place)?, Place::Key(&place, ID))?;
        Ok(Self { id, data })
    }

    /// The strings at `path`, whose dots may lead into dicts. `None` if anything else is there.
    pub fn strings(&mut self, path: &str) -> Option<Vec<&mut String>> {
        let mut strings = Vec::new();
        gather_entries(&mut self.data, path, &mut strings).and(Some(strings))
    }
}

pub fn required<'a>(data: &'a Object, key: &str, place: Place<'_>) -> PyResult<&'a OwnedValue> {
    let found = data.iter().find(|(name, _)| name == key).map(|(_, value)| value);
    found.ok_or_else(|| place.wrong_value(format_args!("has no key {key:?}")))
}

fn gather_entries<'a>(
    entries: &'a mut Object,
    path: &str,
    strings: &mut Vec<&'a mut String>,
) -> Option<()> {
    entries.iter_mut().try_for_each(|(key, value)| match path.strip_prefix(key.as_str()) {
        Some("") => gather(value, None, strings),
        Some(rest) if rest.starts_with('.') => gather(value, Some(&rest[1..]), strings),
        _ => Some(()),
    })
}

/// `rest` is the part of the path that is left, if any.
fn gather<'a>(
    value: &'a mut OwnedValue,
    rest: Option<&str>,
    strings: &mut Vec<&'a mut String>,
) -> Option<()> {
    match (value, rest) {
        (OwnedValue::Array(items), _) => {
            items.iter_mut().try_for_each(|item| gather(item, rest, strings))?;
        }
        (OwnedValue::Object(entries), Some(path)) => gather_entries(entries, path, strings)?,
        (OwnedValue::Str(text), None) => strings.push(text),
        (OwnedValue::Null, _) | (_, Some(_)) => {}
        (_, None) => return None,
    }
    Some(())
}

impl<'py> IntoPyObject<'py> for Document {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        value::to_python(py, &OwnedValue::Object(self.data))
    }
}
