//! A search: its options, its page of hits, and what is worked out only when it is asked for.

mod boost;
mod facets;
mod groups;
mod hit;
mod hits;
mod matches;
mod options;
mod page;
mod parsers;
mod run;
mod scores;
mod sort;

pub use self::hit::Hit;
pub use self::hits::Hits;
pub use self::options::{Match, Search, Sort};
pub(super) use self::parsers::{Parsers, Spellings};
