//! The best path through a window's edges.
//!
//! A candidate is its score above a tag that tells its last edge, so that one `max` compares
//! scores and keeps the back-pointer.

use super::lattice::{Edges, IMPOSSIBLE, SHORT};
use crate::Kind;
use crate::candidates::{Edge, MAX_UNKNOWN};
use crate::normalize::{CAPACITY, FIRST};

const TAG_BITS: u32 = 24;
/// The low bits of a tag: the edge's length.
const LENGTH: i64 = 0x3F;
const TRANSLITERATED: i64 = 0x40;
/// Above these, a tag holds one more than the index of a long edge.
const INDEX_SHIFT: u32 = 8;
const NEVER: i64 = (IMPOSSIBLE as i64) << (TAG_BITS + 16);

pub(super) struct Path {
    /// The best score up to each cut, without a tag.
    best: [i64; CAPACITY],
    /// The tag of the best edge into each cut.
    tags: [u32; CAPACITY],
    /// The cuts of the best path after its start, last first.
    cuts: [u16; CAPACITY],
    /// How many of them are still to be read.
    unread: usize,
}

impl Path {
    pub fn new() -> Self {
        Self { best: [0; CAPACITY], tags: [0; CAPACITY], cuts: [0; CAPACITY], unread: 0 }
    }

    /// Finds the best path over the cells up to `end`.
    #[inline(always)]
    pub fn search(&mut self, edges: &mut Edges, cuts: &[i16; CAPACITY], end: usize) {
        edges.long.sort_unstable_by_key(|(edge, _)| edge.end);
        let edges = &*edges;
        let end = end.min(CAPACITY - 1);
        let scaled = |score: i16| i64::from(score) << TAG_BITS;
        let end_of = |index: usize| edges.long.get(index).map_or(0, |(edge, _)| edge.end);

        let (mut long, mut long_end) = (0, end_of(0));
        let (mut unknown, mut transliterated) = (NEVER, NEVER);
        // The best scores one, two, three and four cuts back.
        let mut back = [0, NEVER, NEVER, NEVER];
        for cell in FIRST..end {
            let cut = cell + 1;
            let short =
                |len: usize| back[len - 1] + scaled(edges.short[len - 1][cut - len]) + len as i64;
            let mut best = (unknown + scaled(edges.unknown.last[cell]) + 1)
                .max(transliterated + scaled(edges.transliterated.last[cell]) + 1)
                .max(short(4))
                .max(short(3))
                .max(short(2));
            while long_end == cut {
                let (edge, score) = edges.long[long];
                long += 1;
                let tag = (long << INDEX_SHIFT | edge.len()) as i64;
                best = best.max(self.best[edge.start] + (i64::from(score) << TAG_BITS) + tag);
                long_end = end_of(long);
            }
            best = best.max(short(1));

            unknown = (unknown + scaled(edges.unknown.inner[cell]) + 1)
                .max(back[3] + scaled(edges.unknown.head[cut - SHORT]) + SHORT as i64);
            transliterated = (transliterated + scaled(edges.transliterated.inner[cell]) + 1)
                .max(back[0] + scaled(edges.transliterated.head[cell]) + (TRANSLITERATED + 1));
            if (unknown | transliterated) & MAX_UNKNOWN as i64 != 0 {
                (unknown, transliterated) = drop_overlong(unknown, transliterated);
            }

            self.tags[cut] = best as u32;
            let score = (best & -1 << TAG_BITS) + scaled(cuts[cut]);
            self.best[cut] = score;
            back = [score, back[0], back[1], back[2]];
        }

        let (mut cut, mut count) = (end, 0);
        while cut > FIRST {
            self.cuts[count] = cut as u16;
            count += 1;
            cut -= self.tags[cut] as usize & LENGTH as usize;
        }
        self.unread = count;
    }

    /// The next edge of the path. If that starts at `limit` or later, the error is its start.
    #[inline(always)]
    pub fn next(&mut self, edges: &Edges, limit: usize) -> Result<Edge, usize> {
        let Some(index) = self.unread.checked_sub(1) else { return Err(limit) };
        let end = usize::from(self.cuts[index]);
        let tag = i64::from(self.tags[end]) & !(-1 << TAG_BITS);
        let len = (tag & LENGTH) as usize;
        let start = end - len;
        if start >= limit {
            return Err(start);
        }
        self.unread = index;
        Ok(if tag <= SHORT as i64 {
            let (kind, parts) = edges.labels[(len - 1) % SHORT][start];
            Edge { start, end, kind, parts: parts.into() }
        } else if let Some(index) = (tag as usize >> INDEX_SHIFT).checked_sub(1) {
            edges.long[index].0
        } else {
            Edge::whole(
                start,
                end,
                if tag & TRANSLITERATED != 0 { Kind::ForeignName } else { Kind::Word },
            )
        })
    }
}

/// Ends the chains that one more cell would take past [`MAX_UNKNOWN`], a power of two.
#[cold]
#[inline(never)]
fn drop_overlong(unknown: i64, transliterated: i64) -> (i64, i64) {
    let keep = |chain: i64| if chain & MAX_UNKNOWN as i64 == 0 { chain } else { NEVER };
    (keep(unknown), keep(transliterated))
}

const _: () = assert!(MAX_UNKNOWN.is_power_of_two() && MAX_UNKNOWN < LENGTH as usize);
