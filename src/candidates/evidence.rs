//! What the dictionary says about each cell of a window.

use fearless_simd::Level;

use crate::dictionary::hash::Slots;
use crate::dictionary::records::{Field, Roles};
use crate::normalize::FIRST;
use crate::vector::Row;

pub(crate) struct Evidence {
    /// The vector instructions to use.
    pub level: Level,
    /// One past the last cell.
    pub end: usize,
    /// The dictionary's ID of each cell's character.
    pub ids: Row<u16>,
    pub classes: Row<i8>,
    /// The score of a cut before each cell.
    pub cuts: Row<i16>,
    /// The score of each cell as a word by itself.
    pub alone: Row<i16>,
    /// The low byte of the [`Roles`] of the three and the four cells from each.
    pub long_roles: [Row<i8>; 2],
    /// Bit `n` is set if the `n` cells from here are a listed foreign name, for `n > 2`.
    pub foreign_lengths: Row<u16>,
    /// One nat where a listed word of three cells has its last.
    pub ends_word: Row<i8>,
    pub fields: [Row<i8>; Field::COUNT],
    pub(super) slots: Slots,
}

impl Evidence {
    pub fn new() -> Self {
        Self {
            level: Level::new(),
            end: FIRST,
            ids: Row::filled(0),
            classes: Row::filled(0),
            cuts: Row::filled(0),
            alone: Row::filled(0),
            long_roles: [const { Row::filled(0) }; _],
            foreign_lengths: Row::filled(0),
            ends_word: Row::filled(0),
            fields: [const { Row::filled(0) }; _],
            slots: Slots::new(),
        }
    }

    #[inline(always)]
    pub fn get(&self, field: Field, cell: usize) -> i32 {
        self.fields[field as usize][cell].into()
    }

    /// The roles of the `len` cells from `start`.
    #[inline(always)]
    pub fn roles(&self, start: usize, len: usize) -> Roles {
        let byte = |field| self.get(field, start) as u8;
        Roles(match len {
            2 => u16::from_le_bytes([byte(Field::PairRoles), byte(Field::PairMoreRoles)]),
            3 | 4 => (self.long_roles[len - 3][start] as u8).into(),
            _ => 0,
        })
    }
}
