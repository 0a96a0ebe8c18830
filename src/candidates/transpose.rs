//! Turns sixteen records into sixteen fields.

pub(super) type Square = [[u8; 16]; 16];

/// Four perfect shuffles of the rows make a transposition.
#[inline(always)]
pub(super) fn transpose(rows: &Square) -> Square {
    shuffle(&shuffle(&shuffle(&shuffle(rows))))
}

#[inline(always)]
fn shuffle(rows: &Square) -> Square {
    let mut shuffled = [[0; 16]; 16];
    for row in 0..8 {
        [shuffled[2 * row], shuffled[2 * row + 1]] = interleave(rows[row], rows[row + 8]);
    }
    shuffled
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn interleave(a: [u8; 16], b: [u8; 16]) -> [[u8; 16]; 2] {
    use std::arch::x86_64::{_mm_unpackhi_epi8, _mm_unpacklo_epi8};
    let (a, b) = (bytemuck::cast(a), bytemuck::cast(b));
    // SAFETY: these need SSE2, which every x86-64 processor has, and touch no memory.
    bytemuck::cast(unsafe { [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)] })
}

#[cfg(not(target_arch = "x86_64"))]
use interleave_portably as interleave;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn interleave_portably(a: [u8; 16], b: [u8; 16]) -> [[u8; 16]; 2] {
    bytemuck::cast(std::array::from_fn::<_, 16, _>(|index| [a[index], b[index]]))
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    #[test]
    fn rows_become_columns_on_either_path() {
        let rows: Square = from_fn(|row| from_fn(|column| (16 * row + column) as u8));
        assert_eq!(transpose(&rows), from_fn(|row| from_fn(|column| rows[column][row])));
        assert_eq!(interleave(rows[1], rows[2]), interleave_portably(rows[1], rows[2]));
    }
}
