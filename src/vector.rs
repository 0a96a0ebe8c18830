//! Vector operations over blocks of cells, for whichever instructions the processor has.
//!
//! Everything here is inlined into its caller, which `dispatch!` compiles once for each set.

use std::ops::{Deref, DerefMut};

use fearless_simd::prelude::*;
use fearless_simd::{
    Bytes as _, i8x32, i16x8, i16x16, mask8x32, mask16x16, mask16x32, u8x16, u8x32, u64x4,
};

use crate::normalize::CAPACITY;

/// The cells that a vector holds.
pub(crate) const BLOCK: usize = 32;
/// Those that a vector of scores holds.
pub(crate) const HALF: usize = BLOCK / 2;

pub(crate) type Bytes<S> = i8x32<S>;
pub(crate) type Scores<S> = i16x16<S>;
pub(crate) type Flags<S> = mask8x32<S>;

/// A value for each cell of a window, from the start of a cache line.
#[repr(align(64))]
pub(crate) struct Row<T>([T; CAPACITY]);

impl<T: Copy> Row<T> {
    pub const fn filled(value: T) -> Self {
        Self([value; _])
    }

    #[inline(always)]
    pub fn window<const N: usize>(&self, start: usize) -> &[T; N] {
        self[start..][..N].first_chunk().expect("it has that length")
    }

    #[inline(always)]
    pub fn window_mut<const N: usize>(&mut self, start: usize) -> &mut [T; N] {
        self[start..][..N].first_chunk_mut().expect("it has that length")
    }
}

impl<T> Deref for Row<T> {
    type Target = [T; CAPACITY];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Row<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// The first half of `bytes`.
#[inline(always)]
pub(crate) fn widen<S: Simd>(bytes: Bytes<S>) -> Scores<S> {
    bytes.widen().0
}

/// The first half of `flags`.
#[inline(always)]
pub(crate) fn widen_flags<S: Simd>(flags: Flags<S>) -> mask16x16<S> {
    widen(flags.to_vector()).simd_lt(0)
}

#[inline(always)]
pub(crate) fn narrow_flags<S: Simd>(flags: mask16x32<S>) -> Flags<S> {
    let (low, high) = flags.to_vector().split();
    low.saturating_narrow(high).simd_lt(0)
}

/// Whether each byte has any bit of `mask`.
#[inline(always)]
pub(crate) fn has_any<S: Simd>(bytes: Bytes<S>, mask: u8) -> Flags<S> {
    (bytes & mask as i8).simd_ne(0)
}

/// `table[index]` for each of `indexes`, modulo 16.
#[inline(always)]
pub(crate) fn look_up<S: Simd>(simd: S, table: [u8; 16], indexes: Bytes<S>) -> Bytes<S> {
    let table = u8x16::load_array(simd, table);
    table.combine(table).swizzle_dyn_within_blocks((indexes & 15).cast_unsigned()).cast_signed()
}

/// Turns rows into columns. Each perfect shuffle rotates the bits of a lane's place by one.
#[inline(always)]
pub(crate) fn transpose<S: Simd>(rows: [i16x8<S>; 8]) -> [i16x8<S>; 8] {
    shuffle(shuffle(shuffle(rows)))
}

#[inline(always)]
fn shuffle<S: Simd>(rows: [i16x8<S>; 8]) -> [i16x8<S>; 8] {
    let mut shuffled = rows;
    for row in 0..4 {
        (shuffled[2 * row], shuffled[2 * row + 1]) = rows[row].interleave(rows[row + 4]);
    }
    shuffled
}

/// [`transpose`] for two squares side by side: the low halves of the rows, and the high halves.
#[inline(always)]
pub(crate) fn transpose_halves<S: Simd>(rows: [u8x32<S>; 16]) -> [u8x32<S>; 16] {
    shuffle_halves(shuffle_halves(shuffle_halves(shuffle_halves(rows))))
}

/// [`transpose`] for one square of bytes, whose last eight rows stand beside the first eight. Each
/// result holds two columns. It needs half the registers of [`transpose_halves`].
#[inline(always)]
pub(crate) fn transpose_folded<S: Simd>(rows: [u8x32<S>; 8]) -> [u8x32<S>; 8] {
    let mut columns = shuffle_halves(shuffle_halves(shuffle_halves(rows)));
    for column in &mut columns {
        let (low, high) = u64x4::from_bytes(*column).split();
        let (first, second) = low.interleave(high);
        *column = first.combine(second).to_bytes();
    }
    columns
}

#[inline(always)]
fn shuffle_halves<S: Simd, const N: usize>(rows: [u8x32<S>; N]) -> [u8x32<S>; N] {
    let mut shuffled = rows;
    for row in 0..N / 2 {
        (shuffled[2 * row], shuffled[2 * row + 1]) =
            interleave_halves(rows[row], rows[row + N / 2]);
    }
    shuffled
}

#[inline(always)]
fn interleave_halves<S: Simd>(a: u8x32<S>, b: u8x32<S>) -> (u8x32<S>, u8x32<S>) {
    // AVX2 has an instruction for just this, which the portable operations do not reach.
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        use std::arch::x86_64::{__m256i, _mm256_unpackhi_epi8, _mm256_unpacklo_epi8};
        fearless_simd::kernel!(
            #[inline(always)]
            fn unpack(avx2: Avx2, a: __m256i, b: __m256i) -> [__m256i; 2] {
                [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)]
            }
        );
        let [low, high] = bytemuck::cast(unpack(
            avx2,
            bytemuck::cast(a.to_array()),
            bytemuck::cast(b.to_array()),
        ));
        return (u8x32::load_array(a.simd, low), u8x32::load_array(a.simd, high));
    }
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    let (low, high) = (a_low.interleave(b_low), a_high.interleave(b_high));
    (low.0.combine(high.0), low.1.combine(high.1))
}

/// Starts loading a record into the cache.
#[inline(always)]
pub(crate) fn prefetch<R>(records: &[R], index: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn load(sse2: Sse2, address: *const i8) {
                _mm_prefetch::<_MM_HINT_T1>(address);
            }
        );
        load(sse2, records.as_ptr().wrapping_add(index).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (records, index);
}

/// The best that the machine has, unless a test has chosen another.
#[cfg(feature = "tantivy")]
#[inline]
pub(crate) fn level() -> fearless_simd::Level {
    #[cfg(test)]
    if let Some(level) = CHOSEN_LEVEL.get() {
        return level;
    }
    fearless_simd::Level::new()
}

#[cfg(all(test, feature = "tantivy"))]
thread_local! {
    pub(crate) static CHOSEN_LEVEL: std::cell::Cell<Option<fearless_simd::Level>> = const { std::cell::Cell::new(None) };
}

/// Every set of instructions that this processor has.
#[cfg(test)]
pub(crate) fn levels() -> Vec<fearless_simd::Level> {
    let best = fearless_simd::Level::new();
    let mut levels = vec![fearless_simd::Level::baseline(), best];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(
        [best.as_sse4_2().map(Simd::level), best.as_avx2().map(Simd::level)].into_iter().flatten(),
    );
    levels
}
