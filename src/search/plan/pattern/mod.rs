//! Terms at certain distances from each other: what scorers count and the highlighter marks.

mod annotated;
mod bits;
mod guarded;
mod key;
mod near;
mod phrase;

pub(in crate::search) use self::annotated::Annotated;
pub(in crate::search) use self::guarded::{Guarded, Spot};
pub(in crate::search) use self::key::{Key, Pattern, Place, Positions};
pub(in crate::search) use self::near::Near;
pub(in crate::search) use self::phrase::Phrase;
