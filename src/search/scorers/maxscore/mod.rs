//! Runs a [`Coverage`](crate::search::plan::Coverage) node, and skips the documents that cannot
//! reach the page (MaxScore: Turtle and Flood, 1995).
//!
//! # A worked query
//!
//! Take 臺北的咖啡 in the compact layout, with loose spellings, and round figures:
//!
//! | Clause | Kind | Highest score |
//! |---|---|--:|
//! | the word 咖啡; 咖, 啡 | terms | 2; 8, 8 |
//! | the word 臺北; 臺, 北, 的 | terms | 1.5; 4, 2, 0.1 |
//! | 咖啡 and the whole query as phrases; 咖 and 啡 coming early | deferred | 20 in all |
//! | 臺北 as a phrase; 臺 and 北 coming early | deferred | 4 in all |
//! | another spelling of 臺北 | an expansion, which stands in for clauses | 3 |
//! | all of the query in one piece | the whole match | 58 |
//! | the whole text is the query | standalone, if any text has that length | 50 |
//!
//! A hit must reach the [`Floor`](crate::search::plan::Floor): here 咖啡, 臺北, or three of their
//! characters. The *threshold* is the score of the last hit on the page so far: say 20.
//!
//! 1. Terms are sorted by what they score for the postings that they cost, as in the table. With
//!    only the second row, a document scores at most 7.6 + 4 + 3, which is under 20. So those terms
//!    are *non-essential*, and the others are [*essential*](essential::Essential). Terms that
//!    cannot reach the floor together are non-essential from the start.
//! 2. A [`Window`](window::Window) reads the essential terms of up to 4,096 documents into columns
//!    of bytes. The documents that have one are the *candidates*. Where they are many, it reads
//!    more terms, and [quantized bounds](quantized) turn most of them away, 64 at a time. If many
//!    are left, the same is done with the floor.
//! 3. A [`Batch`](batch::Batch) takes 16 candidates. It scores their terms, and bounds each other
//!    clause by the terms that it needs: 咖啡 is no more frequent than 咖 or 啡. It looks up the
//!    terms that were not read, and drops the candidates that cannot reach 20 or the floor.
//! 4. For each one that is left, the expansions and standalone clauses are scored. A standalone
//!    clause also names candidates of its own.
//! 5. Only then are the [whole] match and the [*deferred*](deferred) clauses scored, from positions,
//!    and only while the document may still reach 20. They are [discounted](discount) in a
//!    document that has little else of the query.
//! 6. Last, the floor is tested, with any phrase that decides it. Without a threshold, this comes
//!    before step 5.
//!
//! A term has a column for each field, and its frequencies there add up before they saturate. So
//! several fields share one pass over the candidates.
//!
//! The threshold rises as better hits are found, and more terms become non-essential. Bounds come
//! from the query alone, as tantivy's block maxima hold only for its own constants of BM25.

mod batch;
mod bound;
mod clauses;
mod deferred;
mod discount;
mod essential;
mod expansion;
mod levels;
mod matcher;
mod quantized;
mod summands;
mod term_clause;
#[cfg(test)]
mod tests;
mod whole;
mod window;

pub(super) use self::bound::{Bound, Summand, TermIndexes};
pub(super) use self::clauses::{BranchClause, Clauses, DeferredClause, WholeClause};
pub(super) use self::expansion::{Expansion, Replaced};
pub(super) use self::matcher::MaxScoreMatcher;
pub(super) use self::term_clause::{FieldPostings, TermClause};
