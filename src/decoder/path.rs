//! The best path through a window's edges.
//!
//! One vector holds the best scores found so far for the next eight cuts, relative to the last
//! settled one. A step settles the first of them and tries every short edge from there at once.
//! The low bits of a score hold the length of its last edge, so `max` keeps the back-pointer.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i16x8, u8x16};
use smallvec::SmallVec;

use super::compounds;
use super::hop::Hop;
use super::lattice::Edges;
use crate::candidates::{Edge, Evidence, SHORT};
use crate::dictionary::Tables;
use crate::kind::Kind;
use crate::normalize::{FIRST, MAX_END};
use crate::vector::{self, HALF, Row, Scores};

const LENGTH_BITS: u32 = SHORT.ilog2();
const LENGTH_MASK: i16 = SHORT as i16 - 1;
/// Scores saturate here, to leave room for the length.
const MAX_SCORE: i16 = i16::MAX >> LENGTH_BITS;

pub(super) struct Path {
    /// For each cut: how far its best score is above that of the cut before, with the length.
    steps: Row<i16>,
    /// The length of the best edge into each cut.
    lengths: Row<u8>,
    /// The best score of each cut up to `totalled`. Only long edges need them.
    totals: Row<i32>,
    totalled: usize,
    /// Each cut whose best edge is long, with the index of that edge, in order.
    long_winners: SmallVec<[(u16, u16); MAX_END]>,
    /// The edges of the best path, last first.
    hops: Row<Hop>,
    /// How many of them are still to be read.
    unread: usize,
    /// How many of those belong to the next window, or were joined to others.
    deferred: usize,
}

impl Path {
    pub fn new() -> Self {
        Self {
            steps: Row::filled(0),
            lengths: Row::filled(0),
            totals: Row::filled(0),
            totalled: FIRST,
            long_winners: SmallVec::new(),
            hops: Row::filled(Hop { start: 0, end: 0, kind: Kind::Word, parts: 0 }),
            unread: 0,
            deferred: 0,
        }
    }

    /// Finds the best path. It uses up the scores of `edges`.
    pub fn search(&mut self, edges: &mut Edges, evidence: &Evidence) {
        edges.long.sort_unstable_by_key(|(edge, score)| {
            (edge.end, *score, edge.start, edge.parts, edge.kind as u8)
        });
        self.totalled = FIRST;
        self.long_winners.clear();
        let end = evidence.end.min(MAX_END);
        dispatch!(evidence.level, simd => self.search_with(simd, edges, &evidence.cuts, end));

        // A score that saturated has lost its length, and must still not lead out of the window.
        for (len, most) in self.lengths.window_mut::<SHORT>(FIRST + 1).iter_mut().zip(1..) {
            *len = most.min(*len);
        }
        for &(cut, index) in &self.long_winners {
            self.lengths[usize::from(cut)] = edges.long[usize::from(index)].0.len() as u8;
        }
        let (mut end, mut count) = (end % MAX_END, 0);
        while end > FIRST {
            let len = usize::from(self.lengths[end]);
            let start = (end - len) % MAX_END;
            let (kind, parts) = edges.label(start, len);
            self.hops[count % MAX_END] = Hop { start: start as u16, end: end as u16, kind, parts };
            (end, count) = (start, count + 1);
        }
        (self.unread, self.deferred) = (count, 0);
    }

    pub fn join_compounds(&mut self, evidence: &Evidence, tables: &Tables) {
        self.deferred = compounds::join(&mut self.hops[..self.unread], &evidence.ids, tables);
    }

    /// Leaves the edges that start at `cell` or later to the next window.
    pub fn defer_from(&mut self, cell: usize) {
        let hops = &self.hops[self.deferred..self.unread];
        self.deferred += hops.partition_point(|hop| usize::from(hop.start) >= cell);
    }

    #[inline(always)]
    fn search_with<S: Simd>(&mut self, simd: S, edges: &mut Edges, cuts: &Row<i16>, end: usize) {
        for start in (FIRST..end).step_by(HALF) {
            let cut = Scores::load_array_ref(simd, cuts.window(start));
            for (index, scores) in edges.scores.iter_mut().enumerate() {
                let score = Scores::load_array_ref(simd, scores.window(start)).saturating_add(cut);
                (score.clamp(-MAX_SCORE, MAX_SCORE) << LENGTH_BITS | index as i16)
                    .store_array(scores.window_mut(start));
            }
        }

        let first_lane = u8x16::from_fn(simd, |byte| byte as u8 % 2);
        let mut pending = i16x8::splat(simd, i16::MIN).shift_elements_right::<1>(0);
        let mut long = 0;
        let mut long_end = end_of(&edges.long, long);
        for start in (FIRST..end).step_by(SHORT) {
            let mut by_length = [pending; SHORT];
            for (scores, row) in by_length.iter_mut().zip(&edges.scores) {
                *scores = i16x8::load_array_ref(simd, row.window(start));
            }
            let by_start = vector::transpose(by_length);
            // Two loops, so that the usual one is unrolled and keeps its vectors in registers.
            if long_end > start + SHORT {
                for (step, scores) in
                    self.steps.window_mut::<SHORT>(start + 1).iter_mut().zip(by_start)
                {
                    pending = advance(pending, scores, first_lane);
                    *step = pending[0];
                }
                continue;
            }
            for (cut, scores) in (start + 1..).zip(by_start) {
                pending = advance(pending, scores, first_lane);
                self.steps[cut] = pending[0];
                if cut == long_end {
                    pending[0] = self.try_long_edges(&edges.long, &mut long, cuts);
                    long_end = end_of(&edges.long, long);
                }
            }
        }

        for start in (FIRST..end).step_by(HALF) {
            let (low, high) =
                (Scores::load_array_ref(simd, self.steps.window(start + 1)) & LENGTH_MASK).split();
            (low.narrow(high) + 1).cast_unsigned().store_array(self.lengths.window_mut(start + 1));
        }
    }

    /// Tries the long edges from `next` on that end at the same cut, and returns its step.
    #[inline(never)]
    fn try_long_edges(&mut self, long: &[(Edge, i32)], next: &mut usize, cuts: &Row<i16>) -> i16 {
        let cut = long[*next].0.end;
        for earlier in self.totalled..cut {
            self.totals[earlier + 1] =
                self.totals[earlier] + i32::from(self.steps[earlier + 1] >> LENGTH_BITS);
        }
        self.totalled = cut;
        let mut winner = None;
        while let Some((edge, score)) = long.get(*next).filter(|(edge, _)| edge.end == cut) {
            let total = self.totals[edge.start] + i32::from(cuts[edge.start]) + score;
            if total >= self.totals[cut] {
                (self.totals[cut], winner) = (total, Some(*next as u16));
            }
            *next += 1;
        }
        let Some(winner) = winner else { return self.steps[cut] };
        self.long_winners.push((cut as u16, winner));
        ((self.totals[cut] - self.totals[cut - 1]).min(MAX_SCORE.into()) as i16) << LENGTH_BITS
    }

    /// The cell where the next edge starts. There must be one, in this window or deferred.
    pub fn start(&self) -> usize {
        self.hop().start.into()
    }

    #[inline(always)]
    pub fn is_read(&self) -> bool {
        self.unread == self.deferred
    }

    #[inline(always)]
    pub fn peek(&self, edges: &Edges) -> Edge {
        self.peek_short().unwrap_or_else(|| self.long_edge(edges))
    }

    #[inline(always)]
    pub fn peek_short(&self) -> Option<Edge> {
        let &Hop { start, end, kind, parts } = self.hop();
        let [start, end] = [start, end].map(|cut| usize::from(cut) % MAX_END);
        (!self.is_read() && end.wrapping_sub(start + 1) < SHORT).then_some(Edge {
            start,
            end,
            kind,
            parts: parts.into(),
        })
    }

    #[inline(always)]
    pub fn skip(&mut self) {
        self.unread -= 1;
    }

    #[inline(always)]
    fn hop(&self) -> &Hop {
        &self.hops[self.unread.wrapping_sub(1) % MAX_END]
    }

    #[cold]
    fn long_edge(&self, edges: &Edges) -> Edge {
        let end = self.hop().end;
        let at = self.long_winners.partition_point(|&(cut, _)| cut < end);
        edges.long[usize::from(self.long_winners[at].1)].0
    }
}

/// Settles the first pending cut, and tries the edges that start there.
#[inline(always)]
fn advance<S: Simd>(pending: i16x8<S>, edges: i16x8<S>, first_lane: u8x16<S>) -> i16x8<S> {
    let settled = pending.swizzle_dyn_within_blocks(first_lane) & !LENGTH_MASK;
    pending.shift_elements_left::<1>(i16::MIN).saturating_sub(settled).max(edges)
}

fn end_of(long: &[(Edge, i32)], index: usize) -> usize {
    long.get(index).map_or(usize::MAX, |(edge, _)| edge.end)
}
