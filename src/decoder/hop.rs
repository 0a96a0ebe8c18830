//! An edge of the best path.

use crate::kind::Kind;

/// It is read in one load.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(super) struct Hop {
    pub start: u16,
    pub end: u16,
    /// This and `parts` mean nothing for a long edge.
    pub kind: Kind,
    pub parts: u8,
}
