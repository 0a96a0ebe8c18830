//! What each character of the basic plane folds to, as `build.rs` worked it out.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32, u32x8};

use super::class::{Class, Step};

/// For each code point: [`Step`], [`Class`] and folded character.
static BMP: &[u8; 4 << 16] = include_bytes!(concat!(env!("OUT_DIR"), "/bmp.bin"));

#[derive(Clone, Copy)]
pub(super) struct Entry(u32);

impl Entry {
    #[inline(always)]
    pub fn of(code: u16) -> Self {
        Self(u32::from_le_bytes(BMP.as_chunks().0[usize::from(code)]))
    }

    #[inline(always)]
    pub fn is(self, step: Step) -> bool {
        self.0 as u8 == step as u8
    }

    #[inline(always)]
    pub fn folded(self) -> char {
        char::from_u32(self.0 >> 16).unwrap_or_default()
    }

    /// That of a [`Step::Single`] or a [`Step::Run`].
    #[inline(always)]
    pub fn class(self) -> Class {
        match (self.0 >> 8) as u8 {
            class if class == Class::Space as u8 => Class::Space,
            class => low_class(class),
        }
    }
}

/// The class with these three low bits. It compiles to a mask.
#[inline(always)]
fn low_class(bits: u8) -> Class {
    use Class::*;
    match bits & 7 {
        0 => Punctuation,
        1 => Digit,
        2 => Letter,
        3 => Numeral,
        4 => Han,
        5 => Hiragana,
        6 => Katakana,
        _ => Hangul,
    }
}

/// The characters that [`singles`] reads at once.
pub(super) const BATCH: usize = 8;

/// Characters that are three bytes long and a [`Step::Single`], as nearly all CJK characters are.
pub(super) struct Singles {
    pub chars: [char; BATCH],
    pub classes: [Class; BATCH],
    /// The others mean nothing.
    pub count: usize,
}

/// Those that `text` starts with.
#[inline(always)]
pub(super) fn singles<S: Simd>(simd: S, text: &[u8]) -> Singles {
    /// Puts each character in a lane, with its first byte third.
    const SPREAD: [u8; 16] = [2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9];

    let mut padded = [0; 28];
    let bytes = text.first_chunk().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let halves =
        u8x16::from_slice(simd, &bytes[..16]).combine(u8x16::from_slice(simd, &bytes[12..]));
    let lanes: u32x8<S> = halves
        .swizzle_dyn_within_blocks(u8x32::block_splat(u8x16::load_array(simd, SPREAD)))
        .bitcast();
    let lanes = little_endian(lanes);
    let codes = lanes >> 4 & 0xF000 | lanes >> 2 & 0xFC0 | lanes & 0x3F;
    let entries = u32x8::from_fn(
        simd,
        #[inline(always)]
        |at| Entry::of(codes[at] as u16).0,
    );
    let is_single =
        (lanes & 0xF0_0000).simd_eq(0xE0_0000) & (entries & 0xFF).simd_eq(Step::Single as u32);
    let (low, high) = (entries >> 8).split();
    let classes = low.narrow(high);
    let classes = classes.narrow(classes).to_array();
    Singles {
        chars: entries.to_array().map(|entry| Entry(entry).folded()),
        classes: std::array::from_fn(|at| low_class(classes[at])),
        count: is_single.to_bitmask().trailing_ones() as usize,
    }
}

/// Converts lanes from or to the order in which their lowest byte comes first.
#[inline(always)]
pub(super) fn little_endian<S: Simd>(lanes: u32x8<S>) -> u32x8<S> {
    if cfg!(target_endian = "big") { lanes.swap_bytes() } else { lanes }
}
