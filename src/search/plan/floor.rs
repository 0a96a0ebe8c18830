//! How much of a query a hit must have.

/// A set of *slots*, a bit for each. A slot is a part of a query that a document has or lacks as a
/// whole: a Han character, a run of letters or digits, or the kana of a word.
pub(in crate::search) type Slots = u32;

/// It does not depend on the statistics of an index, which tantivy withholds from collectors that
/// do not score. The default is reached by anything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::search) struct Floor {
    /// A share of the query, by what its slots tell.
    pub weight: Quota,
    /// More than half of the query's characters, which a whole content word meets alone.
    pub characters: Quota,
}

impl Floor {
    #[inline]
    pub fn is_reached(&self, covered: Slots) -> bool {
        self.weight.is_met(covered) && self.characters.is_met(covered)
    }
}

/// The least that the values of the covered slots must add up to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::search) struct Quota {
    pub values: [u16; Slots::BITS as usize],
    pub minimum: u32,
}

impl Quota {
    pub fn total(&self) -> u32 {
        self.value(Slots::MAX)
    }

    /// What the `covered` slots add up to.
    pub fn value(&self, covered: Slots) -> u32 {
        let bits = (0..Slots::BITS).filter(|bit| covered >> bit & 1 != 0);
        bits.map(|bit| u32::from(self.values[bit as usize])).sum()
    }

    #[inline]
    fn is_met(&self, mut covered: Slots) -> bool {
        let mut sum = 0;
        while sum < self.minimum && covered != 0 {
            sum += u32::from(self.values[covered.trailing_zeros() as usize]);
            // Clears the lowest bit.
            covered &= covered - 1;
        }
        sum >= self.minimum
    }
}
