//! Joins queries, with no more layers than are needed.

use std::sync::Arc;

use tantivy::Score;
use tantivy::query::{BooleanQuery, BoostQuery, Occur, Query};

use super::excluded::Excluded;

pub(super) fn any_of(queries: impl IntoIterator<Item = Box<dyn Query>>) -> Option<Box<dyn Query>> {
    boolean(queries.into_iter().map(|query| (Occur::Should, query)).collect())
}

pub(super) fn all_of(queries: impl IntoIterator<Item = Box<dyn Query>>) -> Option<Box<dyn Query>> {
    boolean(queries.into_iter().map(|query| (Occur::Must, query)).collect())
}

pub(super) fn boolean(mut clauses: Vec<(Occur, Box<dyn Query>)>) -> Option<Box<dyn Query>> {
    match clauses.as_slice() {
        [] | [(Occur::Must | Occur::Should, _)] => clauses.pop().map(|(_, query)| query),
        _ => Some(Box::new(BooleanQuery::new(clauses.into_iter().map(guarded).collect()))),
    }
}

fn guarded((occur, query): (Occur, Box<dyn Query>)) -> (Occur, Box<dyn Query>) {
    match occur {
        Occur::MustNot => (occur, Box::new(Excluded(Arc::<dyn Query>::from(query)))),
        Occur::Must | Occur::Should => (occur, query),
    }
}

pub(super) fn boosted(query: Box<dyn Query>, boost: Score) -> Box<dyn Query> {
    if boost == 1.0 { query } else { Box::new(BoostQuery::new(query, boost)) }
}
