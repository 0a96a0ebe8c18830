//! The tantivy fields that hold a document.
//!
//! Each searched key has a `HanField` of its name, which stores its strings. `_data` has the whole
//! document, with those strings cut short: filters, facets and sorts read it.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tantivy::schema::{
    Field, JsonObjectOptions, OwnedValue, STORED, STRING, Schema, TextFieldIndexing, Value,
    is_valid_field_name,
};
use tantivy::{TantivyDocument, Term};
use tantivy_han::search::{FieldOptions, HanField};

use super::document::{Document, ID, Id, TEXT};
use super::value::Place;

// Indexes on disk depend on these.
const ID_FIELD: &str = "_id";
pub const DATA_FIELD: &str = "_data";
/// How much of a searched string `_data` has. It has nothing of "text", which is usually long.
pub const MAX_DATA_CHARS: usize = 64;
/// Where a string that `_data` has no place for goes among a document's keys.
const DEFAULT_POSITION: usize = 1;

/// What ends the name of a compact `HanField`'s second field.
const UNITS_SUFFIX: &str = "_units";

#[derive(Clone)]
pub struct Fields {
    pub schema: Schema,
    id: Field,
    /// Each searched key, with its field.
    pub texts: Vec<(String, HanField)>,
    pub data: Field,
}

impl Fields {
    pub fn new(keys: &[&str]) -> PyResult<Self> {
        let mut schema = Schema::builder();
        let id = schema.add_text_field(ID_FIELD, STRING | STORED);
        let mut texts = Vec::new();
        for &key in keys {
            check_name(key, keys)?;
            let options = FieldOptions::default().with_compact(true);
            texts.push((key.into(), HanField::declare_with(&mut schema, key, options)));
        }
        let whole_values = TextFieldIndexing::default().set_tokenizer("raw");
        let options = JsonObjectOptions::default().set_indexing_options(whole_values);
        let options = options.set_expand_dots_enabled().set_stored().set_fast("raw");
        let data = schema.add_json_field(DATA_FIELD, options);
        Ok(Self { schema: schema.build(), id, texts, data })
    }

    /// The fields of an index, unless it has other ones, whose values a rewrite would lose.
    pub fn of(schema: Schema) -> PyResult<Self> {
        let texts = Vec::from_iter(schema.fields().filter_map(|(_, entry)| {
            Some((entry.name().to_owned(), HanField::from_schema(&schema, entry.name()).ok()?))
        }));
        let text_fields = texts.iter().flat_map(|(_, text)| text.fields()).count();
        match (schema.get_field(ID_FIELD), schema.get_field(DATA_FIELD)) {
            (Ok(id), Ok(data))
                if schema.get_field_entry(data).field_type().is_json()
                    && text_fields > 0
                    && schema.num_fields() == [id, data].len() + text_fields =>
            {
                Ok(Self { schema, id, texts, data })
            }
            _ => Err(PyValueError::new_err(
                "the folder holds a tantivy index that Index did not create",
            )),
        }
    }

    /// The searched keys, in alphabetical order.
    pub fn keys(&self) -> Vec<&str> {
        let mut keys = Vec::from_iter(self.texts.iter().map(|(key, _)| key.as_str()));
        keys.sort_unstable();
        keys
    }

    pub fn is_searched(&self, key: &str) -> bool {
        self.texts.iter().any(|(searched, _)| searched == key)
    }

    pub fn term(&self, Id(id): &Id) -> Term {
        Term::from_field_text(self.id, id)
    }

    /// Refuses a document that has anything but strings in a searched key.
    pub fn check(&self, document: &mut Document, place: Place<'_>) -> PyResult<()> {
        self.texts.iter().try_for_each(|(key, _)| match document.strings(key) {
            Some(_) => Ok(()),
            None => Err(Place::Key(&place, key).wrong_type("a str, a list of them, or None")),
        })
    }

    /// The document must have been [checked](Self::check).
    pub fn encode(&self, mut document: Document) -> TantivyDocument {
        let mut encoded = TantivyDocument::new();
        encoded.add_text(self.id, &document.id.0);
        for (key, field) in &self.texts {
            for string in document.strings(key).into_iter().flatten() {
                field.add_text(&mut encoded, &string);
                if key == TEXT {
                    string.clear();
                } else if let Some((end, _)) = string.char_indices().nth(MAX_DATA_CHARS) {
                    // With the mark, it equals no string that is short enough for a filter.
                    string.replace_range(end.., "…");
                }
            }
        }
        let Document { mut data, .. } = document;
        if matches!(data.get(DEFAULT_POSITION), Some((key, OwnedValue::Str(_))) if key == TEXT)
            && self.is_searched(TEXT)
        {
            data.remove(DEFAULT_POSITION);
        }
        encoded.add_field_value(self.data, &OwnedValue::Object(data));
        encoded
    }

    /// It also reads what another program stored without `_data`.
    pub fn decode(&self, stored: &TantivyDocument) -> Document {
        let id = strings(stored, self.id).next().unwrap_or_default();
        let mut data = match stored.get_first(self.data).map(OwnedValue::from) {
            Some(OwnedValue::Object(data)) => data,
            _ => Vec::new(),
        };
        if data.iter().all(|(key, _)| key != ID) {
            data.insert(0, (ID.into(), id.into()));
        }
        let mut document = Document { id: Id(id.into()), data };
        for (key, field) in &self.texts {
            let mut whole = strings(stored, field.words());
            for (cut, whole) in document.strings(key).into_iter().flatten().zip(&mut whole) {
                whole.clone_into(cut);
            }
            if let Some(text) = whole.next() {
                document.data.insert(DEFAULT_POSITION, (key.clone(), text.into()));
            }
        }
        document
    }
}

pub fn strings(stored: &TantivyDocument, field: Field) -> impl Iterator<Item = &str> {
    stored.get_all(field).filter_map(|value| value.as_str())
}

/// tantivy panics at a name that it cannot take.
fn check_name(key: &str, keys: &[&str]) -> PyResult<()> {
    let is_taken = [ID_FIELD, DATA_FIELD].contains(&key)
        || key.strip_suffix(UNITS_SUFFIX).is_some_and(|other| keys.contains(&other));
    let complaint = match key {
        _ if is_taken => "has a name that the index itself uses",
        _ if !is_valid_field_name(key) => "must not be empty or start with a minus sign",
        _ => return Ok(()),
    };
    Err(Place::Key(&Place::Argument("fields"), key).wrong_value(complaint))
}
