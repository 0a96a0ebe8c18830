//! The scored edges of a window. Every cell has a slot for the best edge of each short length.

use std::hint::select_unpredictable;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use crate::candidates::rules::{self, Rule};
use crate::candidates::{Block, Edge, Evidence, Lattice, SHORT, Term};
use crate::dictionary::Tables;
use crate::dictionary::records::{ABSENT, Field, NAT, RULE_NAT, Role};
use crate::kind::Kind;
use crate::normalize::{Class, FIRST, MAX_END};
use crate::vector::{self, HALF, Row, Scores};

/// The score of an edge that does not exist. Adding weights to it does not help.
const IMPOSSIBLE: i16 = -16_000;
/// Further long edges of a window are dropped, so that memory stays bounded.
const MAX_LONG_EDGES: usize = 4096;

/// The kind of an ordinary word of one cell, by its class modulo 16.
const KIND_OF_CLASS: [u8; 16] = {
    let mut kinds = [Kind::Word as u8; 16];
    kinds[Class::Punctuation as usize] = Kind::Punctuation as u8;
    kinds[Class::Digit as usize] = Kind::Number as u8;
    kinds[Class::Numeral as usize] = Kind::Number as u8;
    kinds[Class::Letter as usize] = Kind::OtherScript as u8;
    kinds[Class::Hangul as usize] = Kind::OtherScript as u8;
    kinds[Class::Emoji as usize] = Kind::Emoji as u8;
    kinds
};

/// What each cell adds to an edge over it: about [`IMPOSSIBLE`] if it can be in no such edge.
struct Pieces {
    /// Nothing else, in an ordinary word.
    joins: Row<i16>,
    /// Inside such a word, and at its end.
    inner: Row<i16>,
    last: Row<i16>,
    /// Inside a transliterated name, and at its end.
    sound: Row<i16>,
    ending: Row<i16>,
}

impl Pieces {
    fn new() -> Self {
        let [joins, inner, last, sound, ending] = [const { Row::filled(0) }; _];
        Self { joins, inner, last, sound, ending }
    }

    #[inline(always)]
    fn note<S: Simd>(&mut self, block: Block<S>) {
        let parts = !block.is_among(Class::Digit, Class::Katakana, 0);
        let joins = vector::widen(parts.to_vector()) & IMPOSSIBLE;
        let is_stranger = block.get(Field::TransliteratedOdds, 0).simd_eq(ABSENT);
        let sound = (vector::widen(is_stranger.to_vector()) & IMPOSSIBLE)
            + block.score(Field::Transliterated, 0);
        let after = block.sum(&[
            (Field::EndsTransliterated, 1),
            (Field::AfterName, 0),
            (Field::PairAfterName, 0),
        ]);
        joins.store_array(self.joins.window_mut(block.start));
        (joins + block.score(Field::Inner, 0)).store_array(self.inner.window_mut(block.start));
        (joins + block.score(Field::Last, 0)).store_array(self.last.window_mut(block.start));
        sound.store_array(self.sound.window_mut(block.start));
        (sound + after).store_array(self.ending.window_mut(block.start));
    }
}

pub(super) struct Edges {
    /// By length less one and start: the score of the best edge.
    pub scores: [Row<i16>; SHORT],
    /// That edge's kind, with its parts in the high byte.
    labels: [Row<i16>; SHORT],
    pub long: Vec<(Edge, i32)>,
    pieces: Pieces,
}

impl Edges {
    pub fn new() -> Self {
        Self {
            scores: [const { Row::filled(0) }; _],
            labels: [const { Row::filled(0) }; _],
            long: Vec::with_capacity(MAX_LONG_EDGES),
            pieces: Pieces::new(),
        }
    }

    /// Starts a window with the edges that every cell has, which `candidates::plain` spells out.
    pub fn reset(&mut self, evidence: &Evidence, tables: &Tables) {
        self.long.clear();
        let by_length = std::array::from_fn(|index| {
            weigh(tables, rules::word_length(index.max(2) + 1), NAT) as i16
        });
        let end = evidence.end.min(MAX_END);
        dispatch!(evidence.level, simd => {
            // An edge that starts in the window may end on any of the cells after it.
            for start in (FIRST..end + SHORT).step_by(HALF) {
                self.pieces.note(Block { simd, evidence, start });
            }
            for start in (FIRST..end).step_by(HALF) {
                self.reset_half(Block { simd, evidence, start }, &by_length);
            }
        });
    }

    #[inline(always)]
    fn reset_half<S: Simd>(&mut self, block: Block<S>, by_length: &[i16; SHORT]) {
        let Block { simd, start, .. } = block;
        let Pieces { joins, inner, last, sound, ending } = &self.pieces;
        *self.scores[0].window_mut::<HALF>(start) = *block.evidence.alone.window(start);
        vector::widen(vector::look_up(simd, KIND_OF_CLASS, block.classes(0)))
            .store_array(self.labels[0].window_mut(start));

        let foreign = Scores::splat(simd, Kind::ForeignName as i16);
        let ordinary = Scores::splat(simd, Kind::Word as i16);
        let first = block.scores(joins, 0);
        let mut word = first + block.sum(&[(Field::First, 1), (Field::ContextFirst, 1)]);
        let mut name = block.scores(sound, 0)
            + block.sum(&[(Field::PairBeforeName, 3), (Field::BeforeName, 2)]);
        for (at, &length_weight) in by_length.iter().enumerate().skip(1) {
            let (as_word, label) = if at == 1 {
                let is_listed = vector::widen_flags(block.has(Role::FOREIGN_NAME, 0, 2));
                let score = block.sum(&[
                    (Field::FirstOfTwo, 1),
                    (Field::PairWord, 1),
                    (Field::LastOfTwo, 0),
                    (Field::ContextLastOfTwo, 0),
                ]);
                (score + first.min(block.scores(joins, 1)), is_listed.select(foreign, ordinary))
            } else {
                (word.saturating_add(block.scores(last, at) + length_weight), ordinary)
            };
            let as_name = name.saturating_add(block.scores(ending, at));
            word = word.saturating_add(block.scores(inner, at));
            name = name.saturating_add(block.scores(sound, at));

            as_word.max(as_name).store_array(self.scores[at].window_mut(start));
            let label = as_name.simd_gt(as_word).select(foreign, label);
            label.store_array(self.labels[at].window_mut(start));
        }
    }

    /// Gives a word of the lexicon its bonus, which may be negative, over an unknown word.
    #[inline(always)]
    pub fn add_known(&mut self, edge: Edge, bonus: i32, evidence: &Evidence, tables: &Tables) {
        if let Some(labels) = self.labels.get(edge.len() - 1) {
            let slot = &mut self.scores[edge.len() - 1][edge.start];
            // The slot holds the unknown word, unless a transliterated name has beaten it.
            if labels[edge.start] == Kind::Word as i16 {
                *slot = slot.saturating_add(bonus as i16);
                self.labels[edge.len() - 1][edge.start] = label(edge);
                return;
            }
        }
        let mut scorer = Scorer { score: bonus, ..Scorer::new(self, evidence, tables) };
        scorer.plain(edge.start, edge.end);
        scorer.finish(edge);
    }

    #[inline(always)]
    pub fn insert(&mut self, edge: Edge, score: i32) {
        let index = edge.len() - 1;
        if index >= SHORT {
            if self.long.len() < MAX_LONG_EDGES {
                self.long.push((edge, score));
            }
            return;
        }
        let score = score.clamp(IMPOSSIBLE.into(), (-IMPOSSIBLE).into()) as i16;
        let (best, best_label) =
            (&mut self.scores[index][edge.start], &mut self.labels[index][edge.start]);
        *best_label = select_unpredictable(score >= *best, label(edge), *best_label);
        *best = score.max(*best);
    }

    /// The kind and parts of the best edge over a short span.
    #[inline(always)]
    pub fn label(&self, start: usize, len: usize) -> (Kind, u8) {
        let [kind, parts] = self.labels[len.wrapping_sub(1) % SHORT][start].to_le_bytes();
        (Kind::from_index(kind), parts)
    }
}

#[inline(always)]
fn label(edge: Edge) -> i16 {
    i16::from_le_bytes([edge.kind as u8, edge.parts as u8])
}

#[inline(always)]
fn weigh(tables: &Tables, rule: Rule, value: i32) -> i32 {
    (i32::from(i16::from_le_bytes(tables.rules[rule.0])) * value + RULE_NAT / 2) >> RULE_NAT.ilog2()
}

/// The weight of one term.
#[inline(always)]
pub(super) fn weight_of(term: Term, evidence: &Evidence, tables: &Tables) -> i32 {
    match term {
        Term::Field(field, cell) => evidence.get(field, cell),
        Term::Cut(cell) => evidence.cuts[cell].into(),
        Term::Alone(cell) => evidence.alone[cell].into(),
        Term::Rule(rule, value) => weigh(tables, rule, value),
        Term::Fixed(score) => score,
    }
}

/// Adds up the terms of generated edges, and inserts them.
pub(super) struct Scorer<'a> {
    edges: &'a mut Edges,
    evidence: &'a Evidence,
    tables: &'a Tables<'a>,
    score: i32,
}

impl<'a> Scorer<'a> {
    #[inline(always)]
    pub fn new(edges: &'a mut Edges, evidence: &'a Evidence, tables: &'a Tables) -> Self {
        Self { edges, evidence, tables, score: 0 }
    }
}

impl Lattice for Scorer<'_> {
    type Sum = i32;

    /// Only the better of the two can be on the best path.
    #[inline(always)]
    fn finish_either(&mut self, edge: Edge, habit: Rule, other_parts: u64) {
        let gain = weigh(self.tables, habit, NAT);
        self.score += gain.max(0);
        self.finish(Edge { parts: if gain > 0 { other_parts } else { edge.parts }, ..edge });
    }

    #[inline(always)]
    fn set_aside(&mut self) -> i32 {
        std::mem::take(&mut self.score)
    }

    #[inline(always)]
    fn add_sum(&mut self, sum: i32) {
        self.score += sum;
    }

    #[inline(always)]
    fn add(&mut self, term: Term) {
        self.score += weight_of(term, self.evidence, self.tables);
    }

    #[inline(always)]
    fn finish(&mut self, edge: Edge) {
        self.edges.insert(edge, std::mem::take(&mut self.score));
    }
}
