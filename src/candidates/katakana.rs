//! Runs of katakana that are too long to be among the edges that every cell has.

use fearless_simd::Simd;

use super::{Block, Edge, Evidence, Gate, Lattice, MAX_WORD, Passed, SHORT};
use crate::Kind;
use crate::normalize::{Cells, Class};
use crate::vector::Flags;

#[inline(never)]
pub(super) fn generate(
    cells: &Cells,
    evidence: &Evidence,
    passed: &mut Passed,
    lattice: &mut impl Lattice,
) {
    for start in passed.find::<StartsLongRun>(evidence) {
        let run =
            cells.classes[start..cells.end].iter().take_while(|&&class| class == Class::Katakana);
        let end = start + run.take(MAX_WORD + 1).count();
        if end <= start + MAX_WORD {
            lattice.plain(start, end);
            lattice.finish(Edge::whole(start, end, Kind::Word));
        }
    }
}

struct StartsLongRun;

impl Gate for StartsLongRun {
    #[inline(always)]
    fn test<S: Simd>(block: Block<S>) -> Flags<S> {
        let mut passes = !block.before().is(Class::Katakana, 0);
        for offset in 0..=SHORT {
            passes &= block.is(Class::Katakana, offset);
        }
        passes
    }
}
