//! The tantivy fields that hold a document.
//!
//! Each searched key has a `HanField` of its name, which stores its strings. `_data` has the whole
//! document, with those strings cut short: filters, facets and sorts read it.

use std::collections::BTreeSet;

use tantivy::collector::DocSetCollector;
use tantivy::query::TermQuery;
use tantivy::schema::{
    Field, IndexRecordOption, JsonObjectOptions, OwnedValue, STORED, STRING, Schema,
    TextFieldIndexing, Value, is_valid_field_name,
};
use tantivy::{DocAddress, Searcher, TantivyDocument, Term};

use super::document::{Document, ID, Object, TEXT};
use super::error::{Error, Result};
use super::place::Place;
use crate::search::{FieldOptions, HanField};

// Indexes on disk depend on these.
const ID_FIELD: &str = "_id";
pub(super) const DATA_FIELD: &str = "_data";
/// How much of a searched string `_data` has. It has nothing of "text", which is usually long.
pub(super) const MAX_DATA_CHARS: usize = 64;
/// Where a string that `_data` has no place for goes among a document's keys.
const DEFAULT_POSITION: usize = 1;

// What ends the names of a `HanField`'s other fields.
const UNITS_SUFFIX: &str = "_units";
const GRAMS_SUFFIX: &str = "_grams";
const EXACT_SUFFIX: &str = "_exact";

/// tantivy gives no column to a value that is inside more objects and lists than this.
const MAX_COLUMN_DEPTH: usize = 20;

/// The keys to search, and how each is indexed.
#[derive(Clone)]
pub(super) struct Declaration {
    pub keys: Vec<String>,
    /// Those that also have their exact spelling.
    pub exact: Vec<String>,
    pub is_compact: bool,
}

impl Default for Declaration {
    fn default() -> Self {
        Self { keys: vec![TEXT.into()], exact: Vec::new(), is_compact: true }
    }
}

impl Declaration {
    /// How it differs from `asked`, in words.
    pub fn difference(&self, asked: &Self) -> Option<String> {
        let differing = |own: &[String], asked: &[String]| {
            let [own, asked] = [own, asked].map(|keys| Vec::from_iter(BTreeSet::from_iter(keys)));
            (own != asked).then(|| format!("{own:?}, not {asked:?}"))
        };
        if let Some(keys) = differing(&self.keys, &asked.keys) {
            Some(format!("searches the fields {keys}"))
        } else if let Some(keys) = differing(&self.exact, &asked.exact) {
            Some(format!("has the exact spelling of {keys}"))
        } else {
            (self.is_compact != asked.is_compact).then(|| "has the other layout".into())
        }
    }
}

pub(super) struct Fields {
    pub schema: Schema,
    id: Field,
    /// Each searched key, with its field.
    pub texts: Vec<(String, HanField)>,
    pub data: Field,
}

impl Fields {
    pub fn new(declaration: &Declaration) -> Result<Self> {
        let Declaration { keys, exact, is_compact } = declaration;
        if let Some(key) = exact.iter().find(|key| !keys.contains(key)) {
            let complaint = format!("{key:?} is to have its exact spelling, but is not searched");
            return Err(Error::Invalid(complaint));
        }
        let mut schema = Schema::builder();
        let id = schema.add_text_field(ID_FIELD, STRING | STORED);
        let mut texts = Vec::new();
        for key in keys {
            check_name(key, declaration)?;
            let options = FieldOptions::default().with_compact(*is_compact);
            let options = options.with_exact_spelling(exact.contains(key));
            texts.push((key.clone(), HanField::declare_with(&mut schema, key, options)));
        }
        let whole_values = TextFieldIndexing::default().set_tokenizer("raw");
        let options = JsonObjectOptions::default().set_indexing_options(whole_values);
        let options = options.set_expand_dots_enabled().set_stored().set_fast("raw");
        let data = schema.add_json_field(DATA_FIELD, options);
        Ok(Self { schema: schema.build(), id, texts, data })
    }

    /// The fields of an index, unless it has other ones, whose values a rewrite would lose.
    pub fn of(schema: Schema) -> Result<Self> {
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
            _ => Err(Error::Invalid(
                "the folder holds a tantivy index that Index did not create".into(),
            )),
        }
    }

    pub fn declaration(&self) -> Declaration {
        let keys = |is_wanted: fn(HanField) -> bool| {
            self.texts.iter().filter(|it| is_wanted(it.1)).map(|it| it.0.clone()).collect()
        };
        let has_units = |(_, field): &(_, HanField)| {
            self.schema.get_field_name(field.grams()).ends_with(UNITS_SUFFIX)
        };
        Declaration {
            keys: keys(|_| true),
            exact: keys(|field| field.exact().is_some()),
            is_compact: self.texts.iter().all(has_units),
        }
    }

    pub fn is_searched(&self, key: &str) -> bool {
        self.texts.iter().any(|(searched, _)| searched == key)
    }

    pub fn term(&self, id: &str) -> Term {
        Term::from_field_text(self.id, id)
    }

    pub fn id<'a>(&self, stored: &'a TantivyDocument) -> &'a str {
        strings(stored, self.id).next().unwrap_or_default()
    }

    pub fn find(&self, searcher: &Searcher, id: &str) -> Result<Option<DocAddress>> {
        let query = TermQuery::new(self.term(id), IndexRecordOption::Basic);
        Ok(searcher.search(&query, &DocSetCollector)?.into_iter().next())
    }

    pub fn get(&self, searcher: &Searcher, id: &str) -> Result<Option<Document>> {
        let stored = self.find(searcher, id)?.map(|address| searcher.doc(address));
        Ok(stored.transpose()?.map(|stored| self.decode(&stored)))
    }

    /// Refuses a document that has anything but strings in a searched key.
    pub fn check(&self, document: &mut Document, place: Place<'_>) -> Result<()> {
        self.texts.iter().try_for_each(|(key, _)| match document.strings(key) {
            Some(_) => Ok(()),
            None => Err(Place::Key(&place, key).wrong_type("a str, a list of them, or None")),
        })
    }

    /// The document must have been [checked](Self::check).
    pub fn encode(&self, mut document: Document) -> TantivyDocument {
        let mut encoded = TantivyDocument::new();
        encoded.add_text(self.id, &document.id);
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
        let mut deep = Vec::new();
        for (key, value) in &data {
            gather_deep_values(value, &mut vec![key], 1, &mut deep);
        }
        encoded.add_field_value(self.data, &OwnedValue::Object(data));
        // Only the first value is read back. To tantivy, the key "a.b" is "b" inside "a".
        if !deep.is_empty() {
            encoded.add_field_value(self.data, &OwnedValue::Object(deep));
        }
        encoded
    }

    /// It also reads what another program stored without `_data`.
    pub fn decode(&self, stored: &TantivyDocument) -> Document {
        let id = self.id(stored);
        let mut data = match stored.get_first(self.data).map(OwnedValue::from) {
            Some(OwnedValue::Object(data)) => data,
            _ => Vec::new(),
        };
        if data.iter().all(|(key, _)| key != ID) {
            data.insert(0, (ID.into(), id.into()));
        }
        let mut document = Document { id: id.into(), data };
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

pub(super) fn strings(stored: &TantivyDocument, field: Field) -> impl Iterator<Item = &str> {
    stored.get_all(field).filter_map(|value| value.as_str())
}

/// The values that get no column where they are, each after its path.
fn gather_deep_values<'a>(
    value: &'a OwnedValue,
    path: &mut Vec<&'a str>,
    depth: usize,
    deep: &mut Object,
) {
    match value {
        OwnedValue::Array(items) => {
            items.iter().for_each(|item| gather_deep_values(item, path, depth + 1, deep));
        }
        OwnedValue::Object(entries) => {
            for (key, value) in entries {
                path.push(key);
                gather_deep_values(value, path, depth + 1, deep);
                path.pop();
            }
        }
        _ if depth > MAX_COLUMN_DEPTH => deep.push((path.join("."), value.clone())),
        _ => {}
    }
}

/// tantivy panics at a name that it cannot take.
fn check_name(key: &str, Declaration { keys, exact, is_compact }: &Declaration) -> Result<()> {
    let extends = |keys: &[String], suffix| {
        key.strip_suffix(suffix).is_some_and(|stem| keys.iter().any(|other| other == stem))
    };
    let is_taken = [ID_FIELD, DATA_FIELD].contains(&key)
        || extends(keys, if *is_compact { UNITS_SUFFIX } else { GRAMS_SUFFIX })
        || extends(exact, EXACT_SUFFIX);
    let complaint = match key {
        _ if is_taken => "has a name that the index itself uses",
        _ if !is_valid_field_name(key) => "must not be empty or start with a minus sign",
        _ => return Ok(()),
    };
    Err(Place::Key(&Place::Argument("fields"), key).invalid(complaint))
}
