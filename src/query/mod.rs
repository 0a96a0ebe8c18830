//! What a typed text says, whichever engine searches for it: its units, and how much each word tells.

#![cfg_attr(not(feature = "tantivy"), allow(unused, reason = "`search` uses the rest"))]

mod stop_words;
mod unit_query;
mod units;
mod weights;
mod words;

pub(crate) use self::stop_words::STOP_WORDS;
pub use self::unit_query::UnitQuery;
pub(crate) use self::units::{Unit, Units};
pub(crate) use self::weights::{WEIGHTS, ramp};
pub(crate) use self::words::{WordClass, Words};

/// The most characters in a query.
pub(crate) const MAX_CHARS: usize = 10_000;
