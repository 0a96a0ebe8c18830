//! The [`Evidence`] of many cells at a time, as vectors.

use fearless_simd::i16x32;
use fearless_simd::prelude::*;

use super::Evidence;
use crate::dictionary::records::{Field, Role};
use crate::normalize::{Class, FIRST, MAX_END};
use crate::vector::{self, BLOCK, Bytes, Flags, Row, Scores};

/// The evidence for the cells from `start`. Each reader takes an offset from there. Those that give
/// [`Scores`] cover only the first half of the block.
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

    #[inline(always)]
    pub fn scores(self, row: &Row<i16>, offset: usize) -> Scores<S> {
        Scores::load_array_ref(self.simd, row.window(self.start + offset))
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
    pub fn ids(self, offset: usize) -> i16x32<S> {
        i16x32::load_array_ref(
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

impl Evidence {
    /// The blocks of the window. An empty one has a block too, so that its gates forget the last.
    #[inline(always)]
    pub fn blocks<S: Simd>(&self, simd: S) -> impl Iterator<Item = Block<'_, S>> {
        (FIRST..self.end.clamp(FIRST + 1, MAX_END)).step_by(BLOCK).map(move |start| Block {
            simd,
            evidence: self,
            start,
        })
    }
}
