//! Vector tests that pick the cells worth a closer look.
//!
//! Most cells start no long word, name or expression. A gate turns them away without a branch,
//! so that the code that scores an edge need hardly branch either.

use fearless_simd::prelude::*;

use super::Block;
use crate::normalize::{FIRST, MAX_END};
use crate::vector::{BLOCK, Flags};

/// The cells of a window that passed a gate, a bit for each from [`FIRST`] on.
#[derive(Default)]
pub(crate) struct Passed {
    blocks: [u32; MAX_END / BLOCK],
    /// One past the last cell of the window. The bits from there on mean nothing.
    end: usize,
}

impl Passed {
    /// Notes which cells of `block` pass.
    #[inline(always)]
    pub fn note<S: Simd>(&mut self, block: Block<S>, passes: Flags<S>) {
        self.blocks[(block.start - FIRST) % MAX_END / BLOCK] = passes.to_bitmask() as u32;
        self.end = block.evidence.end;
    }

    #[inline(always)]
    pub fn for_each(&self, mut action: impl FnMut(usize)) {
        // Most gates pass nothing of a short text.
        if self.end <= FIRST + BLOCK && self.blocks[0] == 0 {
            return;
        }
        let mut first = FIRST;
        while first < self.end {
            let [low, high] = self.blocks.as_chunks().0[(first - FIRST) % MAX_END / 64];
            let in_window = u64::MAX >> (first + 64).saturating_sub(self.end);
            let mut bits = (u64::from(low) | u64::from(high) << BLOCK) & in_window;
            while bits != 0 {
                // A known range spares the action its bounds checks.
                action(FIRST + (first - FIRST + bits.trailing_zeros() as usize) % MAX_END);
                bits &= bits - 1;
            }
            first += 64;
        }
    }
}
