//! `han_query(text)` and `han_query(text, 'all')`

use tantivy_han::UnitQuery;

use crate::sqlite::{Call, Result};

/// A phrase without tokens. An empty expression, or NULL, would be a syntax error.
const NOTHING: &str = "\"\"";

pub fn expression(call: &Call) -> Result<Option<String>> {
    let build = match (call.argument_count() > 1).then(|| call.text(1)) {
        None => UnitQuery::best,
        Some(mode) if mode.eq_ignore_ascii_case("all") => UnitQuery::all_words,
        Some(_) => return Err("the second argument can only be 'all'".into()),
    };
    Ok(Some(to_fts5(&build(&call.text(0))?)))
}

/// One operand, so that a caller can put a column filter before it, or `NOT` after it.
fn to_fts5(query: &UnitQuery) -> String {
    let (operands, operator) = match query {
        UnitQuery::Phrase(text) => return format!("\"{}\"", text.replace('"', "\"\"")),
        UnitQuery::Any(operands) if operands.is_empty() => return NOTHING.into(),
        UnitQuery::Any(operands) => (operands, " OR "),
        UnitQuery::All(operands) => (operands, " AND "),
    };
    format!("({})", Vec::from_iter(operands.iter().map(to_fts5)).join(operator))
}
