//! Reads a filter from its JSON form.

use std::ops::Bound::{Excluded, Included, Unbounded};

use serde::{Deserialize, Deserializer, de};
use tantivy::schema::OwnedValue;

use super::compile::RANGE;
use super::date::Span;
use super::{Condition, Filter, Node};
use crate::index::document::{Object, prepare};
use crate::index::error::{Error, Result};
use crate::index::place::Place;
use crate::index::value::Value;

const DATE: &str = "$date";

/// The operators of other engines. Each may also be a key of a nested object.
const FOREIGN_OPERATORS: [&str; 16] = [
    "between", "contains", "eq", "exists", "from", "gt", "gte", "in", "lt", "lte", "max", "min",
    "ne", "nin", "not", "to",
];

impl<'de> Deserialize<'de> for Filter {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        OwnedValue::deserialize(deserializer)?.try_into().map_err(de::Error::custom)
    }
}

impl TryFrom<OwnedValue> for Filter {
    type Error = Error;

    /// Reads the JSON form from tantivy's value, in which a range may end at infinity.
    fn try_from(mut json: OwnedValue) -> Result<Self> {
        let place = Place::Argument("filter");
        prepare(&mut json, place)?;
        filter(None, &json, place)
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

pub(super) fn unknown_operator(place: Place<'_>, name: &str) -> Error {
    place.invalid(format_args!(
        "takes !=, one of > and >=, and one of < and <=, or else $eq, $ne, $in, $nin, $gt, $gte, \
         $lt, $lte and $exists, not {name:?}"
    ))
}

/// An object of conditions on the keys inside `outer`, or on those of the document.
fn filter(outer: Option<&str>, json: &OwnedValue, at: Place<'_>) -> Result<Filter> {
    let mut filters = Vec::new();
    for (name, operand) in entries(json, at)? {
        let place = Place::Key(&at, name);
        filters.push(match (name.as_str(), outer) {
            ("$or", _) => Filter::any(alternatives(outer, operand, place)?),
            ("$and", _) => Filter::all(alternatives(outer, operand, place)?),
            ("$not", _) => !nested(outer, operand, place)?,
            (_, None) if Operator::parse(name).is_some() => {
                return Err(place.invalid("needs a key, as in {\"price\": {\">=\": 10}}"));
            }
            (_, None) => condition(name, operand, place)?,
            (_, Some(outer)) => {
                let filter = condition(&format!("{outer}.{name}"), operand, place)?;
                if FOREIGN_OPERATORS.contains(&name.as_str()) {
                    let (outer, name) = (outer.into(), name.clone());
                    Filter(Node::Doubtful { outer, name, filter: filter.into() })
                } else {
                    filter
                }
            }
        });
    }
    Ok(Filter::all(filters))
}

fn alternatives(outer: Option<&str>, list: &OwnedValue, place: Place<'_>) -> Result<Vec<Filter>> {
    let OwnedValue::Array(items) = list else { return Err(place.wrong_type("a list")) };
    if items.is_empty() {
        return Err(place.invalid("has no condition"));
    }
    let read = |(index, item)| nested(outer, item, Place::Item(&place, index));
    items.iter().enumerate().map(read).collect()
}

/// What `$or`, `$and` or `$not` applies to.
fn nested(outer: Option<&str>, item: &OwnedValue, at: Place<'_>) -> Result<Filter> {
    match outer {
        Some(key) => condition(key, item, at),
        None if entries(item, at)?.is_empty() => Err(at.invalid("has no condition")),
        None => filter(None, item, at),
    }
}

fn condition(key: &str, json: &OwnedValue, place: Place<'_>) -> Result<Filter> {
    let entries = match json {
        OwnedValue::Object(entries) if date(json, place)?.is_none() => entries,
        _ => return equals(key, json, place),
    };
    if entries.is_empty() {
        return Err(place.invalid("has no condition"));
    }
    if !entries.iter().any(|(name, _)| Operator::is_meant(name)) {
        return filter(Some(key), json, place);
    }

    let (mut filters, mut lower, mut upper) = (Vec::new(), Unbounded, Unbounded);
    for (name, operand) in entries {
        let at = Place::Key(&place, name);
        let limit = |end: fn(&Span) -> &str| match date(operand, at)? {
            Some(span) => Ok(end(&span).into()),
            None => scalar(operand).ok_or_else(|| place.wrong_type(RANGE)),
        };
        match (Operator::parse(name), &lower, &upper) {
            (Some(Operator::Equal), ..) => filters.push(equals(key, operand, at)?),
            (Some(Operator::NotEqual), ..) => filters.push(!equals(key, operand, at)?),
            (Some(Operator::Exists), ..) => filters.push(match operand {
                OwnedValue::Bool(true) => Filter::exists(key),
                OwnedValue::Bool(false) => !Filter::exists(key),
                _ => return Err(at.wrong_type("a bool")),
            }),
            (Some(Operator::Greater), Unbounded, _) => lower = Excluded(limit(Span::greatest)?),
            (Some(Operator::GreaterOrEqual), Unbounded, _) => lower = Included(limit(Span::least)?),
            (Some(Operator::Less), _, Unbounded) => upper = Excluded(limit(Span::least)?),
            (Some(Operator::LessOrEqual), _, Unbounded) => upper = Included(limit(Span::greatest)?),
            _ => return Err(unknown_operator(place, name)),
        }
    }
    if (&lower, &upper) != (&Unbounded, &Unbounded) {
        filters.push(Filter(Node::Key(key.into(), Condition::Range(lower, upper))));
    }
    Ok(Filter::all(filters))
}

/// The key has `wanted`, or one of them if it is a list. `null` stands for no value.
fn equals(key: &str, wanted: &OwnedValue, place: Place<'_>) -> Result<Filter> {
    let operands = match wanted {
        OwnedValue::Array(items) => &items[..],
        _ => std::slice::from_ref(wanted),
    };
    let (mut filters, mut values) = (Vec::new(), Vec::new());
    for operand in operands {
        match date(operand, place)? {
            Some(Span::Day(first, last)) => filters.push(Filter::range(key, first..=last)),
            Some(Span::Moment(spellings)) => values.extend(spellings.into_iter().map(Value::from)),
            None if *operand == OwnedValue::Null => filters.push(!Filter::exists(key)),
            None => values.push(scalar(operand).ok_or_else(|| {
                place.wrong_type("a str, number, bool or None, or a list of them")
            })?),
        }
    }
    if filters.is_empty() || !values.is_empty() {
        filters.push(Filter::one_of(key, values));
    }
    Ok(Filter::any(filters))
}

/// What `{"$date": …}` stands for.
fn date(json: &OwnedValue, place: Place<'_>) -> Result<Option<Span>> {
    let OwnedValue::Object(entries) = json else { return Ok(None) };
    let span = match &entries[..] {
        [(key, OwnedValue::Str(iso))] if key == DATE => Span::of(iso),
        [(key, _)] if key == DATE => None,
        _ => return Ok(None),
    };
    let refuse = || Place::Key(&place, DATE).wrong_type("an ISO date or time, such as 2024-05-01");
    span.ok_or_else(refuse).map(Some)
}

fn scalar(json: &OwnedValue) -> Option<Value> {
    Some(match *json {
        OwnedValue::Bool(truth) => truth.into(),
        OwnedValue::I64(number) => number.into(),
        OwnedValue::U64(number) => number.into(),
        OwnedValue::F64(number) => number.into(),
        OwnedValue::Str(ref text) => text.into(),
        _ => return None,
    })
}

fn entries<'a>(json: &'a OwnedValue, place: Place<'_>) -> Result<&'a Object> {
    match json {
        OwnedValue::Object(entries) => Ok(entries),
        _ => Err(place.wrong_type("a dict")),
    }
}
