//! Conditions on a document's stored data.

mod boolean;
mod comparison;
mod range;

use std::ops::Bound::{Excluded, Included, Unbounded};

use pyo3::prelude::*;
use pyo3::types::PyMapping;
use tantivy::Searcher;
use tantivy::query::Query;
use tantivy::schema::OwnedValue;

use self::boolean::{all_of, any_of, not};
use self::comparison::{Compiled, Subject};
use super::key::Key;
use crate::error::Result;
use crate::index::fields::Fields;
use crate::index::value::{self, Place};

const OPERATORS: &str = "takes !=, one of > and >=, and one of < and <=, or else $eq, $ne, $in, \
                         $nin, $gt, $gte, $lt, $lte and $exists";

/// The operators of other engines. Each may also be a key of a nested dict.
const FOREIGN_OPERATORS: [&str; 16] = [
    "between", "contains", "eq", "exists", "from", "gt", "gte", "in", "lt", "lte", "max", "min",
    "ne", "nin", "not", "to",
];

pub struct Filter {
    query: Box<dyn Query>,
    doubts: Vec<Doubt>,
}

/// A condition such as `{"price": {"gte": 10}}`. Only the documents can show it to be a mistake.
struct Doubt {
    outer: Key,
    inner: Key,
    error: PyErr,
}

impl Filter {
    pub fn from_python(filter: &Bound<'_, PyAny>, fields: &Fields) -> PyResult<Self> {
        let mut compiler = Compiler { fields, doubts: Vec::new() };
        let query = compiler.filter(None, filter, Place::Argument("filter"))?;
        Ok(Self { query, doubts: compiler.doubts })
    }

    pub fn into_query(self, searcher: &Searcher) -> Result<Box<dyn Query>> {
        let has_values = |key: &Key| {
            (searcher.segment_readers().iter()).try_fold(false, |found, segment| {
                key.handles(segment).map(|columns| found || !columns.is_empty())
            })
        };
        for Doubt { outer, inner, error } in self.doubts {
            if has_values(&outer)? && !has_values(&inner)? {
                return Err(error.into());
            }
        }
        Ok(self.query)
    }
}

#[derive(Clone, Copy)]
enum Operator {
    Equal,
    NotEqual,
    Exists,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
}

impl Operator {
    fn parse(name: &str) -> Option<Self> {
        Some(match name {
            "==" | "$eq" | "$in" => Self::Equal,
            "!=" | "$ne" | "$nin" => Self::NotEqual,
            "$exists" => Self::Exists,
            ">" | "$gt" => Self::Greater,
            ">=" | "$gte" => Self::GreaterOrEqual,
            "<" | "$lt" => Self::Less,
            "<=" | "$lte" => Self::LessOrEqual,
            _ => return None,
        })
    }

    /// Mistyped ones count, so that `=>` is refused and not taken for a key that no document has.
    fn is_meant(name: &str) -> bool {
        name.starts_with(['<', '>', '=', '!', '$']) && !matches!(name, "$or" | "$and" | "$not")
    }
}

struct Compiler<'a> {
    fields: &'a Fields,
    doubts: Vec<Doubt>,
}

impl Compiler<'_> {
    /// A dict of conditions on the keys inside `outer`, or on those of the document.
    fn filter(
        &mut self,
        outer: Option<&Key>,
        filter: &Bound<'_, PyAny>,
        at: Place<'_>,
    ) -> Compiled {
        at.check_depth()?;
        let mut queries = Vec::new();
        for (name, operand) in value::entries(filter, at)? {
            let place = Place::Key(&at, &name);
            queries.push(match (name.as_str(), outer) {
                ("$or", _) => any_of(self.alternatives(outer, &operand, place)?),
                ("$and", _) => all_of(self.alternatives(outer, &operand, place)?),
                ("$not", _) => not(self.nested(outer, &operand, place)?),
                (_, None) if Operator::parse(&name).is_some() => {
                    return Err(place.wrong_value("needs a key, as in {\"price\": {\">=\": 10}}"));
                }
                (_, None) => {
                    self.condition(&Key::new(name.clone(), self.fields, place)?, &operand, place)?
                }
                (_, Some(outer)) => {
                    let inner = outer.join(&name);
                    if FOREIGN_OPERATORS.contains(&name.as_str()) {
                        let error = at.wrong_value(format_args!("{OPERATORS}, not {name:?}"));
                        self.doubts.push(Doubt {
                            outer: outer.clone(),
                            inner: inner.clone(),
                            error,
                        });
                    }
                    self.condition(&inner, &operand, place)?
                }
            });
        }
        Ok(all_of(queries))
    }

    fn alternatives(
        &mut self,
        outer: Option<&Key>,
        list: &Bound<'_, PyAny>,
        place: Place<'_>,
    ) -> PyResult<Vec<Box<dyn Query>>> {
        if !value::is_list(list) {
            return Err(place.wrong_type("a list"));
        }
        if list.is_empty()? {
            return Err(place.wrong_value("has no condition"));
        }
        value::each(list, place, |item, place| self.nested(outer, item, place))
    }

    /// What `$or`, `$and` or `$not` applies to.
    fn nested(&mut self, outer: Option<&Key>, item: &Bound<'_, PyAny>, at: Place<'_>) -> Compiled {
        match outer {
            Some(key) => self.condition(key, item, at),
            None if value::entries(item, at)?.is_empty() => Err(at.wrong_value("has no condition")),
            None => self.filter(None, item, at),
        }
    }

    fn condition(&mut self, key: &Key, condition: &Bound<'_, PyAny>, place: Place<'_>) -> Compiled {
        let subject = Subject { key, fields: self.fields };
        if condition.cast::<PyMapping>().is_err() {
            return subject.equals(condition, place);
        }
        let entries = value::entries(condition, place)?;
        if entries.is_empty() {
            return Err(place.wrong_value("has no condition"));
        }
        if !entries.iter().any(|(name, _)| Operator::is_meant(name)) {
            return self.filter(Some(key), condition, place);
        }

        let (mut queries, mut lower, mut upper) = (Vec::new(), Unbounded, Unbounded);
        for (name, operand) in &entries {
            let at = Place::Key(&place, name);
            let limit = || subject.operand(operand, at);
            match (Operator::parse(name), &lower, &upper) {
                (Some(Operator::Equal), ..) => queries.push(subject.equals(operand, at)?),
                (Some(Operator::NotEqual), ..) => queries.push(not(subject.equals(operand, at)?)),
                (Some(Operator::Exists), ..) => queries.push(match limit()?.least {
                    OwnedValue::Bool(true) => subject.exists(at)?,
                    OwnedValue::Bool(false) => not(subject.exists(at)?),
                    _ => return Err(at.wrong_type("a bool")),
                }),
                (Some(Operator::Greater), Unbounded, _) => lower = Excluded(limit()?.greatest),
                (Some(Operator::GreaterOrEqual), Unbounded, _) => lower = Included(limit()?.least),
                (Some(Operator::Less), _, Unbounded) => upper = Excluded(limit()?.least),
                (Some(Operator::LessOrEqual), _, Unbounded) => upper = Included(limit()?.greatest),
                _ => return Err(place.wrong_value(format_args!("{OPERATORS}, not {name:?}"))),
            }
        }
        if (&lower, &upper) != (&Unbounded, &Unbounded) {
            queries.push(subject.range(lower, upper, place)?);
        }
        Ok(all_of(queries))
    }
}
