//! What a generator gives its edges to.

use super::edge::Edge;
use super::rules::{self, Rule};
use crate::dictionary::records::{Field, NAT};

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
