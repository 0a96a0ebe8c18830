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
//! 2. 的 and 北 score least for the postings that they cost, and add far too little to lift a
//!    document over it. So they are *non-essential*, and the other terms are
//!    [*essential*](essential::Essential). Terms that cannot reach the floor together are
//!    non-essential from the start.
//! 3. A [`Window`](window::Window) adds up the essential terms of 1,024 documents, a term at a
//!    time. Beside the score it adds up bounds on what is left for later: see [`PartialScore`].
//! 4. A document with 臺 alone cannot reach 20 even with both non-essential terms, and is never
//!    looked at. One with 咖 and 啡 may, and is a candidate. In a short query, the window then drops
//!    the candidates that are not [feasible](feasibility::Feasibility) for lack of a term, and adds
//!    up non-essential terms too while many candidates are left. A standalone clause names
//!    candidates of its own.
//! 5. For a candidate, the non-essential terms are looked up, then the expansions and standalone
//!    clauses. After each, it is dropped if its bound has fallen to the threshold.
//! 6. The slots that it covers must reach the floor. A phrase is read here only if that decides it.
//! 7. Only then are the *deferred* clauses scored, from the positions of their terms.
//!
//! The threshold rises as better hits are found, and more terms become non-essential. Bounds come
//! from the query alone, as tantivy's block maxima hold only for its own constants of BM25.

mod clauses;
mod deferred;
mod essential;
mod feasibility;
mod matcher;
mod partial_score;
mod term_clause;
mod window;

pub(super) use self::clauses::{BranchClause, Clauses};
pub(super) use self::matcher::MaxScoreMatcher;
pub(super) use self::partial_score::{PartialScore, PhraseDiscount};
pub(super) use self::term_clause::TermClause;
