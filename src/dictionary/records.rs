//! The fixed-size records of a compiled dictionary. All are bytes, so they are read in place on
//! any machine. Weights and odds count eighths of a nat.

use std::ops::{BitAnd, Shr};

use bytemuck::{Pod, Zeroable};
use fst::raw::{Fst, Node};

/// The stored value of one nat.
pub(crate) const NAT: i32 = 8;
/// The stored value of one nat in the weight of a rule, which may be multiplied by odds.
pub(crate) const RULE_NAT: i32 = 64;
/// The odds of a character that never has a role, and the score of a prefix that is no word.
pub(crate) const ABSENT: i8 = i8::MIN;
/// IDs below this stand for the characters that the dictionary lacks, one for each class.
pub(crate) const FIRST_ID: u16 = 17;

/// A byte of what the dictionary says about a cell: its [`CharRecord`], then its
/// [`ContextRecord`] in place of the key of its [`PairRecord`].
///
/// "Alone" weights count when a cell is a word by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    CutBeforePrevious,
    CutBefore,
    CutAfter,
    CutAfterNext,
    PreviousAlone,
    Alone,
    NextAlone,
    FirstOfTwo,
    LastOfTwo,
    /// With `Inner` and `Last`, scores a word of three or more cells.
    First,
    Inner,
    Last,
    Transliterated,
    BeforeName,
    AfterName,
    InChineseSurname,
    InChineseGiven,
    InJapaneseSurname,
    InJapaneseGiven,
    /// Ends an undotted part of a transliterated name.
    EndsTransliterated,

    // Counted, not learned: log odds of the character in a role against running text.
    ChineseSurnameOdds,
    MaleOdds,
    FemaleOdds,
    JapaneseSurnameOdds,
    JapaneseSurnameFirstOdds,
    JapaneseSurnameLastOdds,
    JapaneseGivenOdds,
    JapaneseGivenFirstOdds,
    JapaneseGivenLastOdds,
    TransliteratedOdds,
    /// The [`Marks`] of the character.
    Marks,
    /// Added to `Alone` near kana.
    AloneNearKana,

    ContextCutBefore,
    ContextAlone,
    ContextLastOfTwo,
    ContextFirst,

    // Of the pair that the cell starts.
    PairCutBefore,
    PairCutInside,
    PairCutAfter,
    PairFirstAlone,
    PairSecondAlone,
    PairWord,
    PairBeforeName,
    PairAfterName,
    PairRoles,
    PairMoreRoles,
    PairFollowers,
    PairMoreFollowers,
}

impl Field {
    pub const COUNT: usize = 48;

    /// The weights of a cut before a cell, each with how far before the next cell it is read.
    pub const CUT: [(Self, usize); 8] = [
        (Self::CutBeforePrevious, 0),
        (Self::CutBefore, 1),
        (Self::CutAfter, 2),
        (Self::CutAfterNext, 3),
        (Self::ContextCutBefore, 1),
        (Self::PairCutBefore, 1),
        (Self::PairCutInside, 2),
        (Self::PairCutAfter, 3),
    ];

    /// The weights of a cell as a word by itself, read as for [`Self::CUT`].
    pub const ALONE: [(Self, usize); 6] = [
        (Self::PreviousAlone, 0),
        (Self::Alone, 1),
        (Self::NextAlone, 2),
        (Self::ContextAlone, 1),
        (Self::PairFirstAlone, 1),
        (Self::PairSecondAlone, 2),
    ];
}

/// Bits that tell the gates which characters the generators' rules mention.
pub(crate) struct Marks;

impl Marks {
    /// A dot of a name, the end of a suffix, or the 元 of 元年.
    pub const STARTS_RULE: u8 = 1;
    pub const NUMERAL: u8 = 2;
    /// It can make an expression of a single numeral before it.
    pub const AFTER_NUMBER: u8 = 4;
    /// Or of one after it.
    pub const BEFORE_NUMBER: u8 = 8;
    /// It makes a name of a surname before it.
    pub const FAMILY: u8 = 16;
}

/// The first 32 [`Field`]s, by character ID.
pub(crate) type CharRecord = [u8; 32];

/// The four context [`Field`]s, by [`context_index`].
pub(crate) type ContextRecord = [u8; 4];
pub(crate) const CONTEXT_COUNT: usize = 1 << 13;

/// Packs the classes of the two cells on each side of a cut, and whether the inner two are equal.
#[cfg(any(test, feature = "train"))]
pub(crate) fn context_index([a, b, c, d]: [u8; 4], repeats: bool) -> u16 {
    let bits = |class: u8| u16::from(class & 7);
    u16::from(repeats) << 12 | bits(a) << 9 | bits(b) << 6 | bits(c) << 3 | bits(d)
}

/// The key of a pair, a triple or a compound.
#[inline(always)]
pub(crate) fn key_of(ids: &[u16]) -> u64 {
    ids.iter().rev().fold(0, |key, &id| key << 16 | u64::from(id))
}

/// The FST's key for a longer word. With the high byte first, common characters share a node.
pub(crate) fn long_key_of(ids: &[u16]) -> Vec<u8> {
    ids.iter().flat_map(|id| id.to_be_bytes()).collect()
}

/// The address of the FST's node after some IDs.
pub(crate) fn node_after(
    fst: &Fst<impl AsRef<[u8]>>,
    ids: impl Iterator<Item = u16>,
) -> Option<usize> {
    let step = |node: Node, byte| Some(fst.node(node.transition_addr(node.find_input(byte)?)));
    Some(ids.flat_map(u16::to_be_bytes).try_fold(fst.root(), step)?.addr())
}

/// Everything about two neighbouring characters, in a quarter of a cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PairRecord {
    pub key: [u8; 4],
    /// From `PairCutBefore` to `PairAfterName`.
    pub weights: [i8; 8],
    /// The top three bits are no roles, but the whole nats that `PairWord` gains near kana.
    pub roles: [u8; 2],
    /// A bit for each character that makes a [`TripleRecord`] of it, by ID modulo 16.
    pub followers: [u8; 2],
}

impl PairRecord {
    /// The bits of `roles` that are [`Roles`].
    #[cfg(feature = "train")]
    pub const ROLES: u16 = u16::MAX >> 3;

    /// What `PairWord` gains near kana, from the second byte of `roles`, or from a vector of them.
    #[inline(always)]
    pub fn near_kana_of<T: Shr<u32, Output = T> + BitAnd<i8, Output = T>>(more_roles: T) -> T {
        more_roles >> 2 & -NAT as i8
    }

    /// The bits of `roles` that come nearest to such a gain.
    #[cfg(feature = "train")]
    pub fn near_kana_bits(gain: i8) -> u16 {
        let nats = (f32::from(gain) / NAT as f32).round().clamp(-4.0, 3.0);
        (nats as i16).cast_unsigned() << 13
    }
}

/// Three characters that are a word or start one.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct TripleRecord {
    pub key: [u8; 6],
    /// What it gains over an unknown word, or [`ABSENT`].
    pub bonus: i8,
    /// Added to the cuts before, inside and after it.
    pub cuts: [i8; 4],
    pub roles: u8,
    /// A bit for each character that a longer word continues with, by ID modulo 8.
    pub followers: u8,
    /// The address of the FST node where longer words continue.
    pub node: [u8; 3],
}

impl TripleRecord {
    #[inline(always)]
    pub fn key(&self) -> u64 {
        u64::from_le(bytemuck::cast::<_, [u64; 2]>(*self)[0]) & 0xFFFF_FFFF_FFFF
    }

    #[inline(always)]
    pub fn node(&self) -> usize {
        let [low, middle, high] = self.node;
        u32::from_le_bytes([low, middle, high, 0]) as usize
    }
}

/// The key of a compound, and nothing else.
pub(crate) type CompoundRecord = [u8; 2 * MAX_COMPOUND];
/// The most characters in a compound. Longer ones are mostly phrases.
pub(crate) const MAX_COMPOUND: usize = 4;

/// The FST's value for a word of four or more characters.
#[derive(Clone, Copy, Default)]
pub(crate) struct LongWord {
    pub bonus: i8,
    /// The length of the first of its two parts, or 0.
    pub split: u8,
    pub roles: u8,
}

impl LongWord {
    pub fn unpack(value: u64) -> Self {
        let [bonus, split, roles, ..] = value.to_le_bytes();
        Self { bonus: bonus as i8, split, roles }
    }

    #[cfg(feature = "train")]
    pub fn pack(self) -> u64 {
        u32::from_le_bytes([self.bonus as u8, self.split, self.roles, 0]).into()
    }
}

/// What the name lists say about a string. Words longer than a pair keep the low byte only.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Roles(pub u16);

/// A bit field of [`Roles`]: 0 if the string lacks the role, and higher the commoner it is.
#[derive(Clone, Copy)]
pub(crate) struct Role {
    pub mask: u16,
}

impl Role {
    pub const JAPANESE_SURNAME: Self = Self { mask: 0b111 };
    pub const JAPANESE_GIVEN: Self = Self { mask: 0b11 << 3 };
    pub const FULL_NAME: Self = Self { mask: 0b11 << 5 };
    pub const FOREIGN_NAME: Self = Self { mask: 1 << 7 };
    pub const CHINESE_SURNAME: Self = Self { mask: 1 << 8 };
    pub const CHINESE_GIVEN: Self = Self { mask: 0b11 << 9 };
    /// An ordinary word, which can take an affix.
    pub const ROOT: Self = Self { mask: 1 << 11 };
    /// It starts a spelling that takes the term of its word-level variant group.
    pub const RESPELLED: Self = Self { mask: 1 << 12 };
}

impl Roles {
    #[inline]
    pub fn level(self, role: Role) -> usize {
        usize::from((self.0 & role.mask) >> role.mask.trailing_zeros())
    }

    #[inline]
    pub fn has(self, role: Role) -> bool {
        self.0 & role.mask != 0
    }

    /// Raises the level of `role` to `level`, or to the highest that it holds.
    #[cfg(feature = "train")]
    pub fn raise(&mut self, role: Role, level: usize) {
        let shift = role.mask.trailing_zeros();
        let level = level.max(self.level(role)).min(usize::from(role.mask >> shift));
        self.0 = self.0 & !role.mask | (level as u16) << shift;
    }
}
