//! A filter as a tantivy query.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use tantivy::columnar::NumericalValue;
use tantivy::query::{EmptyQuery, ExistsQuery, Query, TermQuery, TermSetQuery};
use tantivy::schema::IndexRecordOption;
use tantivy::tokenizer::MAX_TOKEN_LEN;
use tantivy::{Searcher, Term};

use super::boolean::{all_of, any_of, not};
use super::json::unknown_operator;
use super::range::Range;
use super::{Condition, Filter, Node};
use crate::index::document::ID;
use crate::index::error::Result;
use crate::index::fields::{Fields, MAX_DATA_CHARS};
use crate::index::key::Key;
use crate::index::place::Place;
use crate::index::value::{Type, Value};

const FILTER: Place<'_> = Place::Argument("filter");

type Compiled = Result<Box<dyn Query>>;

impl Filter {
    pub(in crate::index) fn to_query(&self, fields: &Fields, searcher: &Searcher) -> Compiled {
        let each = |filters: &[Self]| -> Result<_> {
            filters.iter().map(|filter| filter.to_query(fields, searcher)).collect()
        };
        match &self.0 {
            Node::All(filters) => each(filters).map(all_of),
            Node::Any(filters) => each(filters).map(any_of),
            Node::Not(filter) => filter.to_query(fields, searcher).map(not),
            Node::Key(path, condition) => {
                let place = Place::Key(&FILTER, path);
                let subject = Subject { key: key(path, fields)?, fields, place };
                match condition {
                    Condition::OneOf(values) => subject.one_of(values),
                    Condition::Range(lower, upper) => subject.range(lower, upper),
                    Condition::Exists => subject.exists(),
                }
            }
            Node::Doubtful { outer, name, filter } => {
                let has_values = |path: &str| key(path, fields)?.has_values(searcher, None);
                if has_values(outer)? && !has_values(&format!("{outer}.{name}"))? {
                    return Err(unknown_operator(Place::Key(&FILTER, outer), name));
                }
                filter.to_query(fields, searcher)
            }
        }
    }
}

pub(super) fn key(path: &str, fields: &Fields) -> Result<Key> {
    Key::new(path, fields, Place::Key(&FILTER, path))
}

/// The key that a condition is on.
struct Subject<'a> {
    key: Key,
    fields: &'a Fields,
    place: Place<'a>,
}

impl Subject<'_> {
    fn one_of(&self, values: &[Value]) -> Compiled {
        values.iter().try_for_each(|value| self.check(value))?;
        Ok(
            match <[Term; 1]>::try_from(Vec::from_iter(
                values.iter().filter_map(|it| self.term(it)),
            )) {
                // Unlike a set, it can skip.
                Ok([term]) => Box::new(TermQuery::new(term, IndexRecordOption::Basic)),
                Err(terms) if terms.is_empty() => Box::new(EmptyQuery),
                Err(terms) => Box::new(TermSetQuery::new(terms)),
            },
        )
    }

    fn range(&self, lower: &Bound<Value>, upper: &Bound<Value>) -> Compiled {
        // tantivy looks for the column of such a key under another name, and finds nothing.
        if self.key.as_str().contains('\\') {
            return Err(self.place.invalid("takes no range, as its key has a backslash"));
        }
        self.check_column()?;
        let limits = Vec::from_iter([lower, upper].into_iter().filter_map(|end| match end {
            Included(limit) | Excluded(limit) => Some(limit),
            Unbounded => None,
        }));
        limits.iter().try_for_each(|limit| self.check(limit))?;
        let are_all = |type_| limits.iter().all(|limit| limit.type_() == type_);
        let (key, lower, upper) = (self.key.clone(), lower.clone(), upper.clone());
        match () {
            () if limits.is_empty() => self.exists(),
            () if are_all(Type::Number) => Ok(Box::new(Range::of_numbers(key, lower, upper))),
            () if are_all(Type::String) => Ok(Box::new(Range::of_strings(key, lower, upper))),
            () => Err(self.place.wrong_type(RANGE)),
        }
    }

    fn exists(&self) -> Compiled {
        self.check_column()?;
        let also_inner_keys = true;
        Ok(Box::new(ExistsQuery::new(self.key.column_name(), also_inner_keys)))
    }

    fn check(&self, value: &Value) -> Result<()> {
        let complaint = match value {
            Value::Float(number) if number.is_nan() => "is compared with NaN".into(),
            Value::String(text) if text.len() > MAX_TOKEN_LEN => {
                format!("is longer than {MAX_TOKEN_LEN} bytes")
            }
            Value::String(text)
                if self.fields.is_searched(self.key.as_str())
                    && text.chars().count() > MAX_DATA_CHARS =>
            {
                format!(
                    "is longer than the {MAX_DATA_CHARS} characters that filters see of a field"
                )
            }
            _ => return Ok(()),
        };
        Err(self.place.invalid(complaint))
    }

    /// tantivy would take an empty key's column for that of the whole document.
    fn check_column(&self) -> Result<()> {
        match self.key.as_str() {
            "" => Err(self.place.invalid("takes only values to equal, as its key is empty")),
            _ => Ok(()),
        }
    }

    /// `None` for an integer that no document can have.
    fn term(&self, value: &Value) -> Option<Term> {
        let mut term = self.key.term();
        let indexed = match *value {
            Value::Float(number) => &Value::number(NumericalValue::F64(number)),
            _ => value,
        };
        match indexed {
            Value::String(_) | Value::Integer(_) if self.key.as_str() == ID => {
                term = self.fields.term(&indexed.to_string());
            }
            Value::String(text) => term.append_type_and_str(text),
            &Value::Bool(truth) => term.append_type_and_fast_value(truth),
            &Value::Float(number) => term.append_type_and_fast_value(number),
            &Value::Integer(number) => match i64::try_from(number) {
                Ok(number) => term.append_type_and_fast_value(number),
                Err(_) => term.append_type_and_fast_value(u64::try_from(number).ok()?),
            },
        }
        Some(term)
    }
}

/// What the ends of a range must make.
pub(super) const RANGE: &str = "a range of numbers or a range of strings";
