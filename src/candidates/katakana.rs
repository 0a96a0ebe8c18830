//! Runs of katakana that are too long to be among the edges that every cell has.

use fearless_simd::Simd;

use super::{Block, Edge, Evidence, Lattice, MAX_WORD, Passed, SHORT};
use crate::kind::Kind;
use crate::normalize::{Cells, Class};
use crate::vector::Flags;

pub(super) type Starts = Passed;

#[inline(always)]
pub(super) fn note<S: Simd>(starts: &mut Starts, block: Block<S>) {
    starts.note(block, gate(block));
}

#[inline(always)]
pub(super) fn generate(cells: &Cells, _: &Evidence, starts: &Starts, lattice: &mut impl Lattice) {
    starts.for_each(|start| offer(cells, start, lattice));
}

/// Offers the run that starts at `start`, if it is long, but no longer than any word.
fn offer(cells: &Cells, start: usize, lattice: &mut impl Lattice) {
    let run = cells.classes[start..cells.end].iter().take_while(|&&class| class == Class::Katakana);
    let end = start + run.take(MAX_WORD + 1).count();
    if (SHORT + 1..=MAX_WORD).contains(&(end - start)) {
        lattice.plain(start, end);
        lattice.finish(Edge::whole(start, end, Kind::Word));
    }
}

#[inline(always)]
fn gate<S: Simd>(block: Block<S>) -> Flags<S> {
    !block.before().is(Class::Katakana, 0)
        & block.is(Class::Katakana, 0)
        & block.is(Class::Katakana, SHORT / 2)
        & block.is(Class::Katakana, SHORT)
}
