//! What each character of the basic plane folds to, as `build.rs` worked it out.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u32x8, u64x2};

use super::class::{Class, Step};
use super::cluster;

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

/// [`cluster::may_continue`], by the table where that has `c`.
#[inline]
pub(super) fn may_continue(c: char) -> bool {
    match u16::try_from(c) {
        Ok(code) => Entry::of(code).is(Step::Continuation),
        Err(_) => cluster::may_continue(c),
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

/// Those that `text` has from `start`.
#[inline(always)]
pub(super) fn singles<S: Simd>(simd: S, text: &[u8], start: usize) -> Singles {
    let lanes = little_endian(spread(simd, text, start));
    let codes = lanes >> 4 & 0xF000 | lanes >> 2 & 0xFC0 | lanes & 0x3F;
    let entries = u32x8::from_fn(
        simd,
        #[inline(always)]
        |at| Entry::of(codes[at] as u16).0,
    );
    // A branch, and not `min`, lets later work begin while the entries are still being loaded.
    let mut count = (lanes & 0xF0_0000).simd_eq(0xE0_0000).to_bitmask().trailing_ones();
    let singles = (entries & 0xFF).simd_eq(Step::Single as u32).to_bitmask().trailing_ones();
    if singles < count {
        count = black_box(singles);
    }
    let (low, high) = (entries >> 8).split();
    let classes = low.narrow(high);
    // Unless it is opaque, the compiler takes the lanes out one by one, and puts them back.
    let classes = black_box(u64x2::from_bytes(classes.narrow(classes))[0]).to_ne_bytes();
    Singles {
        chars: entries.to_array().map(|entry| Entry(entry).folded()),
        classes: std::array::from_fn(|at| low_class(classes[at])),
        count: count as usize,
    }
}

/// Puts every three bytes from `start` in a lane, with the first of them third. Past the end of
/// `text`, they are zeros.
#[inline(always)]
fn spread<S: Simd>(simd: S, text: &[u8], start: usize) -> u32x8<S> {
    const LOAD: usize = 16;
    const SPREAD: [u8; LOAD] = [2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9];
    const HALF: usize = 3 * BATCH / 2;

    let indexes = u8x16::load_array(simd, SPREAD);
    let rest = &text[start..];
    if let Some(bytes) = rest.first_chunk::<{ HALF + LOAD }>() {
        let (low, high) = (&bytes[..LOAD], &bytes[HALF..]);
        let bytes = u8x16::from_slice(simd, low).combine(u8x16::from_slice(simd, high));
        return bytes.swizzle_dyn_within_blocks(indexes.combine(indexes)).bitcast();
    }
    // A load from a fresh copy of the end would stall. So this loads the last bytes where they are,
    // and shifts the indexes.
    let last = text.last_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; LOAD];
        padded[LOAD - text.len()..].copy_from_slice(text);
        padded
    });
    let low = u8x16::load_array(simd, *rest.first_chunk().unwrap_or(&last));
    let low_indexes = indexes + LOAD.saturating_sub(rest.len()) as u8;
    let indexes = low_indexes.combine(indexes + (HALF + LOAD - rest.len()) as u8);
    let bytes = low.combine(u8x16::load_array(simd, last)).swizzle_dyn_within_blocks(indexes & 15);
    (bytes & indexes.simd_lt(LOAD as u8).to_vector().cast_unsigned()).bitcast()
}

/// Converts lanes from or to the order in which their lowest byte comes first.
#[inline(always)]
pub(super) fn little_endian<S: Simd>(lanes: u32x8<S>) -> u32x8<S> {
    if cfg!(target_endian = "big") { lanes.swap_bytes() } else { lanes }
}
