//! The edges of the lattice: dictionary words, names and expressions.
//!
//! A generator describes each edge as a sum of [`Term`]s. The decoder adds up their weights and
//! the learner differentiates them, so both run the same generators.

mod chinese;
mod evidence;
pub(crate) mod expressions;
mod foreign;
mod gate;
mod japanese;
pub(crate) mod kana;
mod katakana;
pub(crate) mod lexicon;
#[cfg(any(test, feature = "train"))]
pub(crate) mod plain;
pub(crate) mod rules;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod user;

pub(crate) use evidence::Evidence;
pub(crate) use gate::{Block, Passed};

use fearless_simd::{Simd, dispatch};

use self::rules::Rule;
use crate::dictionary::records::{Field, NAT};
use crate::kind::Kind;
use crate::normalize::{Cells, FIRST};

/// The most cells in an edge: its cuts fit a `u64`, and its length six bits.
pub(crate) const MAX_EDGE: usize = 63;
/// The most cells in a word of the lexicon.
pub(crate) const MAX_WORD: usize = 16;
/// Every span up to this long is a candidate, as a word built from its characters.
pub(crate) const SHORT: usize = 8;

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
    /// Some terms, added up.
    type Sum: Copy + Default;

    fn add(&mut self, term: Term);
    fn finish(&mut self, edge: Edge);
    /// Takes the terms so far out, for several edges to share.
    fn set_aside(&mut self) -> Self::Sum;
    fn add_sum(&mut self, sum: Self::Sum);

    #[inline(always)]
    fn rule(&mut self, rule: Rule) {
        self.add(Term::Rule(rule, NAT));
    }

    /// Finishes `edge`, and also the same with `other_parts`, which `habit` speaks for.
    fn finish_either(&mut self, edge: Edge, habit: Rule, other_parts: u64) {
        let sum = self.set_aside();
        self.add_sum(sum);
        self.finish(edge);
        self.add_sum(sum);
        self.rule(habit);
        self.finish(Edge { parts: other_parts, ..edge });
    }

    /// Adds `field` of each cell in `start..end`.
    #[inline(always)]
    fn each(&mut self, field: Field, start: usize, end: usize) {
        (start..end).for_each(|cell| self.add(Term::Field(field, cell)));
    }

    /// Adds the score of `start..end` as an ordinary word. Beyond two cells, that is the score
    /// of an unknown word, to which the lexicon adds a bonus.
    #[inline(always)]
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

    /// Adds the transition from the words before `start` to a name.
    #[inline(always)]
    fn before_name(&mut self, start: usize) {
        self.add(Term::Field(Field::PairBeforeName, start - 2));
        self.add(Term::Field(Field::BeforeName, start - 1));
    }

    /// Adds the transition from a name to the words at `end`.
    #[inline(always)]
    fn after_name(&mut self, end: usize) {
        self.add(Term::Field(Field::AfterName, end));
        self.add(Term::Field(Field::PairAfterName, end));
    }

    #[inline(always)]
    fn finish_name(&mut self, edge: Edge) {
        self.before_name(edge.start);
        self.after_name(edge.end);
        self.finish(edge);
    }
}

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
    // Without a block, `starts` would still be those of the window before.
    if cells.end > FIRST {
        starts.find(evidence);
        starts.offer(cells, evidence, lattice);
    }
}

/// The [`Marks`](crate::dictionary::records::Marks) of a character.
#[cfg(feature = "train")]
pub(crate) fn marks(c: char) -> u8 {
    expressions::marks(c) | chinese::marks(c)
}
