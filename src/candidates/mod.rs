//! The edges of the lattice: dictionary words, names and expressions.
//!
//! A generator describes each edge as a sum of [`Term`]s. The decoder adds up their weights and
//! the learner differentiates them, so both run the same generators.

mod block;
mod chinese;
mod edge;
mod evidence;
pub(crate) mod expressions;
mod foreign;
mod gate;
mod gather;
mod japanese;
pub(crate) mod kana;
mod katakana;
mod lattice;
pub(crate) mod lexicon;
#[cfg(any(test, feature = "train"))]
pub(crate) mod plain;
pub(crate) mod rules;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod user;

pub(crate) use block::Block;
pub(crate) use edge::{Edge, MAX_EDGE, MAX_WORD, SHORT};
pub(crate) use evidence::Evidence;
pub(crate) use gate::Passed;
pub(crate) use lattice::{Lattice, Term};

use fearless_simd::{Simd, dispatch};

use crate::normalize::Cells;

/// Joins modules that each have a type `Starts`, a vector function `note` that fills it, and a
/// function `generate` that offers the edges from there.
macro_rules! generators {
    ($($generator:ident),*) => {
        /// The cells of a window where each generator may find something.
        #[derive(Default)]
        pub(crate) struct Starts {
            $($generator: $generator::Starts,)*
        }

        impl Starts {
            #[inline(always)]
            fn note<S: Simd>(&mut self, block: Block<S>) {
                $($generator::note(&mut self.$generator, block);)*
            }

            #[inline(always)]
            fn offer(&self, cells: &Cells, evidence: &Evidence, lattice: &mut impl Lattice) {
                $($generator::generate(cells, evidence, &self.$generator, lattice);)*
            }
        }
    };
}

generators!(katakana, expressions, chinese, japanese);

impl Starts {
    fn find(&mut self, evidence: &Evidence) {
        dispatch!(evidence.level, simd => {
            for block in evidence.blocks(simd) {
                self.note(block);
            }
        });
    }

    #[cfg(test)]
    fn of(evidence: &Evidence) -> Self {
        let mut starts = Self::default();
        starts.find(evidence);
        starts
    }
}

/// Offers every name and expression in the window, and its long runs of katakana.
#[inline(never)]
pub(crate) fn generate(
    cells: &Cells,
    evidence: &Evidence,
    starts: &mut Starts,
    lattice: &mut impl Lattice,
) {
    starts.find(evidence);
    starts.offer(cells, evidence, lattice);
}

/// The [`Marks`](crate::dictionary::records::Marks) of a character.
#[cfg(feature = "train")]
pub(crate) fn marks(c: char) -> u8 {
    expressions::marks(c) | chinese::marks(c)
}
