//! The cells of a window in UTF-8, for the terms that are a few CJK characters, as most are.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16, u8x32, u32x8};

use super::cells::{CAPACITY, Cells, MAX_END};
use super::table::little_endian;

const BATCH: usize = 8;
/// Those that are a cell by themselves and three bytes long. No stand-in for a run is.
const SIMPLE: Range<u32> = 0x3041..0xD800;

pub(crate) struct Encoded {
    /// One whole character for each cell.
    chars: [[u8; 3]; CAPACITY],
    /// A bit for each cell that is not simple, and so has some other character in `chars`.
    others: [u8; CAPACITY / BATCH],
}

impl Encoded {
    pub fn new() -> Self {
        Self { chars: [[0; 3]; _], others: [u8::MAX; _] }
    }

    #[inline]
    pub fn encode(&mut self, cells: &Cells) {
        dispatch!(cells.level, simd => {
            for batch in 0..cells.end.min(MAX_END).div_ceil(BATCH) {
                self.encode_batch(simd, cells, batch);
            }
        });
    }

    #[inline(always)]
    fn encode_batch<S: Simd>(&mut self, simd: S, cells: &Cells, batch: usize) {
        const PACK: [u8; 16] = [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0];

        let codes = u32x8::load_array(simd, cells.window(batch * BATCH).0.map(u32::from));
        let simple = codes.clamp(SIMPLE.start, SIMPLE.end - 1);
        self.others[batch] = !simple.simd_eq(codes).to_bitmask() as u8;
        let lanes = simple >> 12 | simple << 2 & 0x3F00 | simple << 16 & 0x3F_0000 | 0x80_80E0;
        let pack = u8x32::block_splat(u8x16::load_array(simd, PACK));
        let packed = little_endian(lanes).to_bytes().swizzle_dyn_within_blocks(pack).to_array();
        let chars = self.chars[batch * BATCH..][..BATCH].as_flattened_mut();
        chars[..16].copy_from_slice(&packed[..16]);
        chars[12..].copy_from_slice(&packed[16..28]);
    }

    /// Makes `term` the text of the `len` cells from `start`, if they are up to eight simple ones.
    #[inline(always)]
    pub fn spell(&self, start: usize, len: usize, term: &mut String) -> Option<()> {
        let start = start % MAX_END;
        let others = u16::from_le_bytes(*self.others[start / BATCH..].first_chunk()?);
        let simple = (u32::from(others) >> (start % BATCH) | 1 << BATCH).trailing_zeros();
        (len <= simple as usize && term.capacity() >= 3 * BATCH).then_some(())?;
        // SAFETY: each of `chars` is one character of three bytes, or three NULs, and whole ones are
        // kept. Copying eight and dropping some spares a branch that cannot be predicted: with
        // `String::push` instead, `Search` streams are over 5% slower.
        let bytes = unsafe { term.as_mut_vec() };
        bytes.clear();
        bytes.extend_from_slice(self.chars[start..][..BATCH].as_flattened());
        bytes.truncate(3 * len.min(BATCH));
        Some(())
    }
}
