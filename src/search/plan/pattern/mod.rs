//! Terms at certain distances from each other: what scorers count and the highlighter marks.

mod annotated;
mod bits;
mod expression;
mod graph;
mod guarded;
mod key;
mod near;
mod phrase;

pub(in crate::search) use self::annotated::Annotated;
pub(in crate::search) use self::expression::{Expression, Part};
pub(in crate::search) use self::graph::{Edge, PhraseGraph};
pub(in crate::search) use self::guarded::Guarded;
pub(in crate::search) use self::key::{Key, Pattern, Place, Positions};
pub(in crate::search) use self::near::Near;
pub(in crate::search) use self::phrase::Phrase;
