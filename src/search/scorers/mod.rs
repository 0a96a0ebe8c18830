//! Runs a [`Plan`] on an index.
//!
//! A whole query is one scorer, a tree of matchers that share a cursor for each term. The clauses
//! of a query mostly read the same terms, which tantivy's own scorers would each decode again,
//! with constants of BM25 that cannot be changed.

mod bitset;
mod blocks;
mod bm25;
mod boolean;
mod build;
mod column;
mod cursors;
mod followers;
mod leaf;
mod matcher;
mod merged;
mod plan;
mod pool;
mod repeats;
mod sieve;
mod stock;
mod summand;
mod tally;
mod weight;
mod window;

pub(super) use self::plan::{Clue, Floor, Node, Plan, Slots};
pub(super) use self::weight::weight;
