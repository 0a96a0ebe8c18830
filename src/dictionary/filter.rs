//! A bit filter that keeps slow look-ups off the common path.

const BITS: u32 = 18;

/// A set of character pairs that may answer yes wrongly, but never no.
#[derive(Clone)]
pub(crate) struct PairFilter(Box<[u64; 1 << (BITS - 6)]>);

impl Default for PairFilter {
    fn default() -> Self {
        Self(Box::new([0; 1 << (BITS - 6)]))
    }
}

impl PairFilter {
    pub fn insert(&mut self, first: char, second: char) {
        let bit = Self::bit(first, second);
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline]
    pub fn may_contain(&self, first: char, second: char) -> bool {
        let bit = Self::bit(first, second);
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }

    #[inline]
    fn bit(first: char, second: char) -> usize {
        let key = (first as u32) << 16 ^ second as u32;
        (key.wrapping_mul(0x9E37_79B1) >> (32 - BITS)) as usize
    }
}
