//! The scored edges of a window, kept so that the path search needs no branch for most of them.

use std::array::from_fn;

use crate::Kind;
use crate::candidates::rules::{self, Rule};
use crate::candidates::{BLOCK, Edge, Evidence, Lattice, Term, window};
use crate::dictionary::Tables;
use crate::dictionary::records::{ABSENT, Field, NAT, RULE_NAT, Role};
use crate::normalize::{CAPACITY, Cells, FIRST};

/// Edges up to this long have a slot at every cell.
pub(super) const SHORT: usize = 4;
/// The score of an edge that does not exist. Adding weights to it neither wraps nor helps.
pub(super) const IMPOSSIBLE: i16 = -16_000;
/// Further long edges of a window are dropped, so that memory stays bounded.
const MAX_LONG_EDGES: usize = 4096;

pub(super) struct Edges {
    /// By length less one and start: the score of the best edge.
    pub short: [[i16; CAPACITY]; SHORT],
    /// That edge's kind and parts.
    pub labels: [[(Kind, u8); CAPACITY]; SHORT],
    pub long: Vec<(Edge, i32)>,
    /// The score of each cell as an ordinary word.
    alone: [i16; CAPACITY],
    /// Longer unknown words are a chain: four cells from a start, more cells, and a last cell.
    pub unknown: Chain,
    /// So are transliterated names: one cell from a start, more cells, and a last cell.
    pub transliterated: Chain,
}

/// Scores by cell for an edge of any length.
pub(super) struct Chain {
    pub head: [i16; CAPACITY],
    pub inner: [i16; CAPACITY],
    pub last: [i16; CAPACITY],
}

impl Edges {
    pub fn new() -> Self {
        let chain = || Chain { head: [0; CAPACITY], inner: [0; CAPACITY], last: [0; CAPACITY] };
        Self {
            short: [[0; CAPACITY]; SHORT],
            labels: [[(Kind::Word, 0); CAPACITY]; SHORT],
            long: Vec::with_capacity(MAX_LONG_EDGES),
            alone: [0; CAPACITY],
            unknown: chain(),
            transliterated: chain(),
        }
    }

    /// Starts a window with the edges that every cell has. It computes [`Lattice::plain`] in
    /// vector loops.
    #[inline(always)]
    pub fn reset(&mut self, cells: &Cells, evidence: &Evidence, tables: &Tables) {
        self.long.clear();
        let [three, four, longer] =
            [3, 4, 5].map(|len| weigh(tables, rules::word_length(len), NAT) as i16);
        for start in (FIRST..cells.end).step_by(BLOCK) {
            let classes: &[_; BLOCK + SHORT] = window(&cells.classes, start);
            let joins: [bool; BLOCK + SHORT] = from_fn(|at| classes[at].joins());
            let field = |field, offset| {
                let block = evidence.block(field, start + offset);
                move |at: usize| i16::from(block[at])
            };
            let if_joined = |len: usize, at: usize, score: i16| {
                let joined = (0..len).fold(true, |all, offset| all & joins[at + offset]);
                if joined { score } else { IMPOSSIBLE }
            };

            let alone = evidence.sum(&Field::ALONE, start);
            store(&mut self.alone, start, |at| alone[at]);
            store(&mut self.short[0], start, |at| alone[at]);

            let (first, last) = (field(Field::FirstOfTwo, 0), field(Field::LastOfTwo, 1));
            let (word, context) = (field(Field::PairWord, 0), field(Field::ContextLastOfTwo, 1));
            store(&mut self.short[1], start, |at| {
                if_joined(2, at, first(at) + last(at) + word(at) + context(at))
            });

            let (first, context) = (field(Field::First, 0), field(Field::ContextFirst, 0));
            let inner = [0, 1, 2, 3].map(|offset| field(Field::Inner, offset));
            let last = [0, 1, 2, 3].map(|offset| field(Field::Last, offset));
            let two = |at| first(at) + context(at) + inner[1](at);
            store(&mut self.short[2], start, |at| if_joined(3, at, two(at) + last[2](at) + three));
            store(&mut self.short[3], start, |at| {
                if_joined(4, at, two(at) + inner[2](at) + last[3](at) + four)
            });
            store(&mut self.unknown.head, start, |at| {
                if_joined(4, at, two(at) + inner[2](at) + inner[3](at) + longer)
            });
            store(&mut self.unknown.inner, start, |at| if_joined(1, at, inner[0](at)));
            store(&mut self.unknown.last, start, |at| if_joined(1, at, last[0](at)));

            let (odds, weight) =
                (field(Field::TransliteratedOdds, 0), field(Field::Transliterated, 0));
            let inner = |at| if odds(at) == i16::from(ABSENT) { IMPOSSIBLE } else { weight(at) };
            let before = evidence.sum(&[(Field::BeforeName, 2), (Field::PairBeforeName, 3)], start);
            let after = evidence.sum(
                &[(Field::EndsTransliterated, 1), (Field::AfterName, 0), (Field::PairAfterName, 0)],
                start,
            );
            store(&mut self.transliterated.head, start, |at| inner(at) + before[at]);
            store(&mut self.transliterated.inner, start, inner);
            store(&mut self.transliterated.last, start, |at| inner(at) + after[at]);

            for labels in &mut self.labels {
                labels[start..][..BLOCK].fill((Kind::Word, 0));
            }
            let roles = evidence.block(Field::PairRoles, start);
            for (label, &roles) in self.labels[1][start..][..BLOCK].iter_mut().zip(roles) {
                let is_foreign = roles as u8 & Role::FOREIGN_NAME.mask as u8 != 0;
                *label = (if is_foreign { Kind::ForeignName } else { Kind::Word }, 0);
            }
        }
    }

    /// Inserts a word of the lexicon, in place of the same cells as an unknown word.
    #[inline(always)]
    pub fn replace(&mut self, edge: Edge, score: i32) {
        if let Some(scores) = self.short.get_mut(edge.len() - 1) {
            scores[edge.start] = IMPOSSIBLE;
        }
        self.insert(edge, score);
    }

    #[inline(always)]
    pub fn insert(&mut self, edge: Edge, score: i32) {
        if edge.len() > SHORT {
            if self.long.len() < MAX_LONG_EDGES {
                self.long.push((edge, score));
            }
            return;
        }
        let (index, score) = ((edge.len() - 1) % SHORT, score.clamp(-20_000, 20_000) as i16);
        let (best, label) =
            (&mut self.short[index][edge.start], &mut self.labels[index][edge.start]);
        *label =
            std::hint::select_unpredictable(score >= *best, (edge.kind, edge.parts as u8), *label);
        *best = score.max(*best);
    }
}

#[inline(always)]
fn store(scores: &mut [i16; CAPACITY], start: usize, score: impl Fn(usize) -> i16) {
    for (at, slot) in scores[start..][..BLOCK].iter_mut().enumerate() {
        *slot = score(at);
    }
}

#[inline(always)]
fn weigh(tables: &Tables, rule: Rule, value: i32) -> i32 {
    (i32::from(i16::from_le_bytes(tables.rules[rule.0])) * value + RULE_NAT / 2) >> RULE_NAT.ilog2()
}

/// Adds up the terms of generated edges, and inserts them.
pub(super) struct Scorer<'a> {
    pub edges: &'a mut Edges,
    pub evidence: &'a Evidence,
    pub tables: &'a Tables<'a>,
    pub score: i32,
}

impl Lattice for Scorer<'_> {
    #[inline(always)]
    fn add(&mut self, term: Term) {
        self.score += match term {
            Term::Field(field, cell) => self.evidence.get(field, cell),
            Term::Cut(cell) => self.evidence.cuts[cell].into(),
            Term::Alone(cell) => self.edges.alone[cell].into(),
            Term::Rule(rule, value) => weigh(self.tables, rule, value),
            Term::Fixed(score) => score,
        };
    }

    #[inline(always)]
    fn finish(&mut self, edge: Edge) {
        self.edges.insert(edge, std::mem::take(&mut self.score));
    }
}
