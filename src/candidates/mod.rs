//! The edges of the lattice: dictionary words, names and expressions.
//!
//! A generator describes each edge as a sum of [`Term`]s. The decoder adds up their weights and
//! the learner differentiates them, so both run the same generators.

mod chinese;
mod evidence;
pub(crate) mod expressions;
mod foreign;
mod japanese;
pub(crate) mod lexicon;
#[cfg(any(test, feature = "train"))]
pub(crate) mod plain;
pub(crate) mod rules;
mod transpose;
pub(crate) mod user;

pub(crate) use evidence::{BLOCK, Evidence, window};

use self::rules::Rule;
use crate::Kind;
use crate::dictionary::records::{Field, NAT};
use crate::normalize::Cells;

/// The most cells in an edge: its cuts fit a `u64`, and its length six bits.
pub(crate) const MAX_EDGE: usize = 63;
/// The most cells in a word that is built from its characters.
pub(crate) const MAX_UNKNOWN: usize = 16;

/// A candidate word over the cells `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub start: usize,
    pub end: usize,
    pub kind: Kind,
    /// Bit `n` is set if a part starts `n` cells after `start`, for `n > 0`.
    pub parts: u64,
}

impl Edge {
    pub fn whole(start: usize, end: usize, kind: Kind) -> Self {
        Self { start, end, kind, parts: 0 }
    }

    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Removes the first part and returns its cells. The edge is empty after the last.
    #[inline]
    pub fn take_part(&mut self) -> std::ops::Range<usize> {
        let len = (self.parts.trailing_zeros() as usize).min(self.len());
        self.start += len;
        self.parts = self.parts >> len & !1;
        self.start - len..self.start
    }
}

/// One summand of an edge's score.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    /// A weight of a cell.
    Field(Field, usize),
    /// The score of a cut before a cell.
    Cut(usize),
    /// The score of a cell as a word by itself.
    Alone(usize),
    /// A rule's weight times a value, which counts in [`NAT`]s.
    Rule(Rule, i32),
    /// A score that is not learned.
    Fixed(i32),
}

/// Receives edges. Each is scored by the terms added since the one before.
pub(crate) trait Lattice {
    fn add(&mut self, term: Term);
    fn finish(&mut self, edge: Edge);

    #[inline]
    fn rule(&mut self, rule: Rule) {
        self.add(Term::Rule(rule, NAT));
    }

    /// Adds `field` of each cell in `start..end`.
    #[inline]
    fn each(&mut self, field: Field, start: usize, end: usize) {
        (start..end).for_each(|cell| self.add(Term::Field(field, cell)));
    }

    /// Adds the score of `start..end` as an ordinary word. Beyond two cells, that is the score
    /// of an unknown word, to which the lexicon adds a bonus.
    #[inline]
    fn plain(&mut self, start: usize, end: usize) {
        match end - start {
            1 => self.add(Term::Alone(start)),
            2 => {
                self.add(Term::Field(Field::FirstOfTwo, start));
                self.add(Term::Field(Field::PairWord, start));
                self.add(Term::Field(Field::LastOfTwo, start + 1));
                self.add(Term::Field(Field::ContextLastOfTwo, start + 1));
            }
            len => {
                self.rule(rules::word_length(len));
                self.add(Term::Field(Field::First, start));
                self.add(Term::Field(Field::ContextFirst, start));
                self.each(Field::Inner, start + 1, end - 1);
                self.add(Term::Field(Field::Last, end - 1));
            }
        }
    }

    /// Finishes a name, with the transitions from and to its neighbours.
    #[inline]
    fn finish_name(&mut self, edge: Edge) {
        self.add(Term::Field(Field::PairBeforeName, edge.start - 2));
        self.add(Term::Field(Field::BeforeName, edge.start - 1));
        self.add(Term::Field(Field::AfterName, edge.end));
        self.add(Term::Field(Field::PairAfterName, edge.end));
        self.finish(edge);
    }
}

/// Offers every name and expression in the window.
#[inline]
pub(crate) fn generate(cells: &Cells, evidence: &Evidence, lattice: &mut impl Lattice) {
    expressions::generate(cells, evidence, lattice);
    chinese::generate(cells, evidence, lattice);
    japanese::generate(cells, evidence, lattice);
}

/// Calls `action` with each cell of the window that `gate` flags.
///
/// `gate` judges a [`BLOCK`] of cells from the one given, in a loop that compiles to vector
/// instructions. Most cells start nothing, and cost no branch this way.
#[inline(always)]
fn for_each_flagged(
    cells: &Cells,
    gate: impl Fn(usize) -> [bool; BLOCK],
    mut action: impl FnMut(usize),
) {
    for block in (crate::normalize::FIRST..cells.end).step_by(BLOCK) {
        let flags = gate(block).map(u8::from);
        let mut mask = 0;
        for (index, &eight) in flags.as_chunks().0.iter().enumerate() {
            let packed = u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            mask |= packed << (8 * index);
        }
        mask &= u64::MAX >> BLOCK.saturating_sub(cells.end - block);
        while mask != 0 {
            action(block + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
}
