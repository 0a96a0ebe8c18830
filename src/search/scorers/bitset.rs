//! A set of small numbers.

pub(super) struct BitSet<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> BitSet<WORDS> {
    pub const EMPTY: Self = Self([0; _]);
    pub const FULL: Self = Self([u64::MAX; _]);

    pub fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0 == [0; _]
    }

    pub fn intersect(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }

    /// Its members from `least` on, in order.
    #[inline]
    pub fn iter_from(&self, least: u32) -> impl Iterator<Item = u32> {
        let mut word = least / 64;
        let mut rest = self.0.get(word as usize).map_or(0, |bits| bits & u64::MAX << (least % 64));
        std::iter::from_fn(move || {
            while rest == 0 {
                word += 1;
                rest = *self.0.get(word as usize)?;
            }
            let lowest = rest.trailing_zeros();
            rest &= rest - 1;
            Some(word * 64 + lowest)
        })
    }
}

impl<const WORDS: usize> Default for BitSet<WORDS> {
    fn default() -> Self {
        Self::EMPTY
    }
}
