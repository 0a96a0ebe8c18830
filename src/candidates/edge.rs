//! A candidate word, and the limits on its length.

use crate::kind::Kind;

/// The most cells in an edge: its cuts fit a `u64`, and its length six bits.
pub(crate) const MAX_EDGE: usize = 63;
/// The most cells in a word of the lexicon.
pub(crate) const MAX_WORD: usize = 16;
/// Every span up to this long is a candidate, as a word built from its characters.
pub(crate) const SHORT: usize = 8;

/// A candidate word over the cells `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub start: usize,
    pub end: usize,
    pub kind: Kind,
    /// Bit `n` is set if a part starts `n` cells after `start`, for `n > 0`.
    pub parts: u64,
}

impl Edge {
    pub fn whole(start: usize, end: usize, kind: Kind) -> Self {
        Self { start, end, kind, parts: 0 }
    }

    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Removes the first part and returns its cells. The edge is empty after the last.
    #[inline]
    pub fn take_part(&mut self) -> std::ops::Range<usize> {
        let len = (self.parts.trailing_zeros() as usize).min(self.len());
        self.start += len;
        self.parts = self.parts >> len & !1;
        self.start - len..self.start
    }
}
