//! Vector tests that pick the cells worth a closer look.
//!
//! Most cells start no long word, name or expression. A gate turns them away without a branch,
//! and leaves a list that the scoring loop runs through without one either.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::Evidence;
use crate::dictionary::records::{Field, Role};
use crate::normalize::{Class, FIRST, MAX_END};
use crate::vector::{self, BLOCK, Bytes, Flags, Row, Scores};

/// The evidence for the cells from `start`. Each reader takes an offset from there.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, S> {
    pub simd: S,
    pub evidence: &'a Evidence,
    pub start: usize,
}

impl<S: Simd> Block<'_, S> {
    #[inline(always)]
    fn load(self, row: &Row<i8>, offset: usize) -> Bytes<S> {
        Bytes::load_array_ref(self.simd, row.window(self.start + offset))
    }

    /// The block that starts one cell earlier.
    #[inline(always)]
    pub fn before(self) -> Self {
        Self { start: self.start - 1, ..self }
    }

    #[inline(always)]
    pub fn splat(self, value: i32) -> Bytes<S> {
        Bytes::splat(self.simd, value as i8)
    }

    #[inline(always)]
    pub fn get(self, field: Field, offset: usize) -> Bytes<S> {
        self.load(&self.evidence.fields[field as usize], offset)
    }

    #[inline(always)]
    pub fn score(self, field: Field, offset: usize) -> Scores<S> {
        vector::widen(self.get(field, offset))
    }

    /// The sum of some fields, each read as [`Field::CUT`] says.
    #[inline(always)]
    pub fn sum<const N: usize>(self, fields: &[(Field, usize); N]) -> Scores<S> {
        let mut sum = Scores::splat(self.simd, 0);
        for &(field, back) in fields {
            sum += Self { start: self.start + 1 - back, ..self }.score(field, 0);
        }
        sum
    }

    #[inline(always)]
    pub fn ids(self, offset: usize) -> Scores<S> {
        Scores::load_array_ref(
            self.simd,
            bytemuck::cast_ref::<[u16; BLOCK], _>(self.evidence.ids.window(self.start + offset)),
        )
    }

    #[inline(always)]
    pub fn classes(self, offset: usize) -> Bytes<S> {
        self.load(&self.evidence.classes, offset)
    }

    #[inline(always)]
    pub fn is(self, class: Class, offset: usize) -> Flags<S> {
        self.classes(offset).simd_eq(class as i8)
    }

    /// Whether each cell's class is `first`, `last` or one between them.
    #[inline(always)]
    pub fn is_among(self, first: Class, last: Class, offset: usize) -> Flags<S> {
        self.classes(offset).simd_ge(first as i8) & self.classes(offset).simd_le(last as i8)
    }

    /// The bits of `role`, in their place, for the `len` cells from each.
    #[inline(always)]
    pub fn role_bits(self, role: Role, offset: usize, len: usize) -> Bytes<S> {
        let [low, high] = role.mask.to_le_bytes();
        match len {
            2 if low == 0 => self.get(Field::PairMoreRoles, offset) & high as i8,
            2 => self.get(Field::PairRoles, offset) & low as i8,
            _ => self.load(&self.evidence.long_roles[len - 3], offset) & low as i8,
        }
    }

    #[inline(always)]
    pub fn has(self, role: Role, offset: usize, len: usize) -> Flags<S> {
        self.role_bits(role, offset, len).simd_ne(0)
    }
}

pub(crate) trait Gate {
    /// Which cells of the block pass.
    fn test<S: Simd>(block: Block<S>) -> Flags<S>;
}

/// The cells that passed a gate.
pub(crate) struct Passed {
    /// Counted from [`FIRST`].
    cells: Row<i16>,
}

impl Passed {
    pub fn new() -> Self {
        Self { cells: Row::filled(0) }
    }

    /// The cells of the window that pass `G`, in order.
    #[inline(always)]
    pub fn find<G: Gate>(
        &mut self,
        evidence: &Evidence,
    ) -> impl ExactSizeIterator<Item = usize> + use<'_, G> {
        let count = self.fill::<G>(evidence);
        // A known range spares the callers their bounds checks.
        self.cells.0[..count].iter().map(|&cell| FIRST + cell as usize % MAX_END)
    }

    fn fill<G: Gate>(&mut self, evidence: &Evidence) -> usize {
        dispatch!(evidence.level, simd => self.fill_with::<_, G>(simd, evidence))
    }

    #[inline(always)]
    fn fill_with<S: Simd, G: Gate>(&mut self, simd: S, evidence: &Evidence) -> usize {
        let (lanes, end) = (Bytes::from_fn(simd, |lane| lane as i8), evidence.end.min(MAX_END));
        let mut count = 0;
        for start in (FIRST..end).step_by(BLOCK) {
            let passes = G::test(Block { simd, evidence, start })
                & lanes.simd_lt((end - start).min(BLOCK) as i8);
            let cells = vector::widen(lanes.compress(passes)) + (start - FIRST) as i16;
            cells.store_array(self.cells.window_mut(count));
            count += passes.to_bitmask().count_ones() as usize;
        }
        count
    }
}
