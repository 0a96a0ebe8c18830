//! Runs a [`Coverage`](crate::search::plan::Coverage) node, and skips the documents that cannot
//! reach the page (MaxScore: Turtle and Flood, 1995).
//!
//! # A worked query
//!
//! Take 臺北的咖啡 in the compact layout, with loose spellings, and round figures:
//!
//! | Clause | Kind | Highest score |
//! |---|---|--:|
//! | 咖, 啡, 臺 | terms | 8, 8, 4 |
//! | the words 咖啡, 臺北 | terms | 2, 1.5 |
//! | 北, 的 | terms | 2, 0.1 |
//! | 咖啡, 臺北 and the whole query as phrases; 咖, 啡, 臺 and 北 coming early | deferred | 24 in all |
//! | another spelling | an expansion | 3 |
//! | the whole text is the query | standalone, if any text has that length | 53 |
//!
//! 1. The *threshold* is the score of the last hit on the page so far: say 20.
//! 2. The last terms score least for the postings that they cost. A document that has only those
//!    cannot reach 20, as it matches no clause that needs an earlier term. So they are
//!    *non-essential*, and the others, here 咖 and 啡, are [*essential*](essential::Essential).
//!    Terms that cannot reach the floor together are non-essential from the start.
//! 3. A [`Window`](window::Window) reads the essential terms of 4,096 documents into columns of
//!    bytes. The documents that have one are the *candidates*. Where they are many, it reads more
//!    terms, and [quantized bounds](quantized) turn most of them away, 64 at a time. Until
//!    there is a threshold, the same is done with the floor.
//! 4. A [`Batch`](batch::Batch) takes 16 candidates. It scores their terms, and bounds each other
//!    clause by the terms that it needs: 咖啡 is no more frequent than 咖 or 啡. It looks up the
//!    terms that were not read, and drops the candidates that cannot reach 20 or the floor.
//! 5. For each one that is left, the expansions and standalone clauses are scored. A standalone
//!    clause also names candidates of its own.
//! 6. Only then are the [*deferred*](deferred) clauses scored, from the positions of their terms,
//!    and only while the document may still reach 20.
//! 7. The slots that it covers must reach the floor. A phrase is read for that alone only if it
//!    decides it.
//!
//! The threshold rises as better hits are found, and more terms become non-essential. Bounds come
//! from the query alone, as tantivy's block maxima hold only for its own constants of BM25.

mod batch;
mod clauses;
mod deferred;
mod discount;
mod essential;
mod levels;
mod matcher;
mod quantized;
mod summands;
mod term_clause;
mod window;

pub(super) use self::clauses::{Bound, BranchClause, Clauses, DependentClause, TermIndexes};
pub(super) use self::discount::PhraseDiscount;
pub(super) use self::matcher::MaxScoreMatcher;
pub(super) use self::term_clause::TermClause;
