//! A set of positions that moves as a whole.

#[derive(Clone)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    /// Those of the sorted `positions` that are below `len`.
    pub fn new(positions: &[u32], len: usize) -> Self {
        let mut words = vec![0; len.div_ceil(64)];
        for at in positions.iter().map(|&at| at as usize).take_while(|&at| at < len) {
            words[at / 64] |= 1 << (at % 64);
        }
        Self(words)
    }

    /// Adds `distance` to every position.
    pub fn shift(&mut self, mut distance: u32) {
        while distance > 0 {
            let by = distance.min(63);
            let mut carry = 0;
            for word in &mut self.0 {
                (*word, carry) = (*word << by | carry, *word >> (64 - by));
            }
            distance -= by;
        }
    }

    /// Adds one to each position that is in `obstacles`.
    pub fn step_over(&mut self, obstacles: &Self) {
        let mut carry = 0;
        for (word, obstacles) in self.0.iter_mut().zip(&obstacles.0) {
            let moved = *word & obstacles;
            (*word, carry) = (*word & !moved | moved << 1 | carry, moved >> 63);
        }
    }

    /// Keeps the positions that `other` has too, and tells whether there are any.
    pub fn keep(&mut self, other: &Self) -> bool {
        let mut any = 0;
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word &= other;
            any |= *word;
        }
        any != 0
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.iter().zip(0..).flat_map(|(&word, n)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| n * 64 + rest.trailing_zeros())
        })
    }
}
