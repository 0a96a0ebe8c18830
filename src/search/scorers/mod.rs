//! Runs a [`Plan`](super::plan::Plan) on an index.
//!
//! A whole query is one scorer, a tree of matchers that share a cursor for each term. The clauses
//! of a query mostly read the same terms, which tantivy's own scorers would each decode again,
//! with constants of BM25 that cannot be changed.
//!
//! | File | Job |
//! |---|---|
//! | `weight`, `scorer` | tantivy's `Weight` and `Scorer` |
//! | `build/` | turns the plan into the matchers of one segment |
//! | `work` | estimates their work, and refuses too much |
//! | `matcher` | their trait and its contract |
//! | `leaf`, `boolean`, `exact_match`, `tantivy_query`, `maxscore/` | the matchers |
//! | `prefilter` | skips the documents that lack a required term |
//! | `postings/`, `bm25` | read the index, and score what was read |

mod bitset;
mod bm25;
mod boolean;
mod build;
mod exact_match;
mod leaf;
mod matcher;
mod maxscore;
mod postings;
mod prefilter;
mod scorer;
mod tantivy_query;
mod weight;
mod work;

pub(super) use self::weight::PlanWeight;
