//! A document between its `serde` type and tantivy's fields.

use serde::de::DeserializeOwned;
use tantivy::schema::OwnedValue;
use tantivy::tokenizer::MAX_TOKEN_LEN;

use super::error::{Error, Result};
use super::place::Place;

/// The key that every document has.
pub(super) const ID: &str = "id";
/// The key that is searched by default.
pub(super) const TEXT: &str = "text";

/// What `serde_json` makes of a number, if any crate of the program asks for `arbitrary_precision`.
const PRECISE_NUMBER: &str = "$serde_json::private::Number";

/// The entries of a JSON object. Unlike a `serde_json::Map`, it keeps their order.
pub(super) type Object = Vec<(String, OwnedValue)>;

#[derive(Clone)]
pub(super) struct Document {
    /// The integer 1 and the string "1" are the same id.
    pub id: String,
    /// Every key, so also the id in the type that it was given in.
    pub data: Object,
}

impl Document {
    pub fn from_json(json: &[u8], place: Place<'_>) -> Result<Self> {
        let unreadable = |error| place.invalid(format_args!("cannot be stored: {error}"));
        let mut value = serde_json::from_slice(json).map_err(unreadable)?;
        prepare(&mut value, place)?;
        let OwnedValue::Object(data) = value else { return Err(place.wrong_type("an object")) };
        let at_id = Place::Key(&place, ID);
        let id = match required(&data, ID, place)? {
            // tantivy would leave it out of the index, and nothing could replace the document.
            OwnedValue::Str(id) if id.len() > MAX_TOKEN_LEN => {
                return Err(at_id.invalid(format_args!("is longer than {MAX_TOKEN_LEN} bytes")));
            }
            OwnedValue::Str(id) => id.clone(),
            OwnedValue::I64(id) => id.to_string(),
            OwnedValue::U64(id) => id.to_string(),
            _ => return Err(at_id.wrong_type("a str or an int")),
        };
        Ok(Self { id, data })
    }

    pub fn deserialize<T: DeserializeOwned>(self) -> Result<T> {
        let json = serde_json::to_vec(&OwnedValue::Object(self.data));
        json.and_then(|json| serde_json::from_slice(&json)).map_err(|error| {
            Error::WrongType(format!("the document {:?} does not fit its type: {error}", self.id))
        })
    }

    /// Takes the keys of `changes`, except the id.
    pub fn update(&mut self, changes: Self) {
        for (key, value) in changes.data.into_iter().filter(|(key, _)| key != ID) {
            match self.data.iter_mut().find(|(own, _)| *own == key) {
                Some((_, old)) => *old = value,
                None => self.data.push((key, value)),
            }
        }
    }

    /// The strings at `path`, whose dots may lead into objects. `None` if anything else is there.
    pub fn strings(&mut self, path: &str) -> Option<Vec<&mut String>> {
        let mut strings = Vec::new();
        gather_entries(&mut self.data, path, &mut strings).and(Some(strings))
    }
}

pub(super) fn required<'a>(data: &'a Object, key: &str, at: Place<'_>) -> Result<&'a OwnedValue> {
    let found = data.iter().find(|(name, _)| name == key).map(|(_, value)| value);
    found.ok_or_else(|| at.invalid(format_args!("has no key {key:?}")))
}

/// Checks a value that has been read from JSON, and gives each number the type that it is stored in.
pub(super) fn prepare(value: &mut OwnedValue, place: Place<'_>) -> Result<()> {
    place.check_depth()?;
    match value {
        OwnedValue::U64(number) => {
            if let Ok(signed) = i64::try_from(*number) {
                *value = signed.into();
            }
        }
        OwnedValue::Array(items) => {
            for (index, item) in items.iter_mut().enumerate() {
                prepare(item, Place::Item(&place, index))?;
            }
        }
        OwnedValue::Object(entries) => {
            if let [(key, OwnedValue::Str(digits))] = &entries[..]
                && key == PRECISE_NUMBER
                && let Ok(number) = digits.parse()
            {
                *value = OwnedValue::F64(number);
                return Ok(());
            }
            for (key, value) in entries {
                place.check_key(key)?;
                prepare(value, Place::Key(&place, key))?;
            }
        }
        _ => {}
    }
    Ok(())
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
