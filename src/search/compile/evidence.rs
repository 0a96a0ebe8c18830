//! What speaks for a document that need not have every word, and how much.
//!
//! The weights were chosen on half the queries of seven sets: see `docs/comparison.md`.

use std::ops::Range;

use tantivy::Score;
use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use super::analyzed::AnalyzedQuery;
use super::slots::Slot;
use super::words::Words;
use crate::normalize::Class;
use crate::search::field::Analyzer;
use crate::search::plan::Node;
use crate::search::plan::pattern::Key;

/// Each weight is a multiple of that of a Han character.
const KATAKANA: Score = 0.5;
const HIRAGANA: Score = 0.1;
const HIRAGANA_IN_CONTENT_WORD: Score = 0.3;
const ALPHANUMERIC: Score = 1.5;
/// What a unit gains at the very start of a text, as a share of its score.
const EARLY: Score = 0.45;
/// Two neighbouring units. Short queries are abbreviated and reordered, where questions quote.
const PAIR_IN_SHORT_QUERY: Score = 0.05;
const PAIR_IN_LONG_QUERY: Score = 0.7;
/// A pair across two words weighs as the one that tells less, and this share of the difference.
const PAIR_ACROSS_WORDS: Score = 0.15;
/// What is left of a pair of hiragana.
const HIRAGANA_PAIR: Score = 0.4;
/// A pair that weighs less is left out, unless the highlighter needs it.
const NEGLIGIBLE: Score = 0.02;
const NEGLIGIBLE_IN_LONG_QUERY: Score = 0.2;
/// The kana of one word, as a phrase.
const KANA_WORD: Score = 0.1;
/// A term of the word field.
const WORD: Score = 0.3;
/// One that is a whole chunk. The user has then shown where it ends, so 华为 is not in 中华为何.
const WORD_TYPED_ALONE: Score = 1.3;
const ONE_UNIT_WORD: Score = 0.2;
/// A run with its symbols, as in C++.
const SYMBOLS: Score = 1.5;
/// A term of the exact field, which holds characters as they were written.
const EXACT_SPELLING: Score = 0.3;
/// A whole chunk as a phrase, whose idf is the sum of those of its units.
const WHOLE_CHUNK: Score = 0.5;
/// What the second occurrence in a query adds. People repeat the subject of a long question.
const REPEAT: Score = 0.6;

/// One thing that a document may have in common with a query.
pub(super) struct Evidence {
    pub node: Node,
    pub weight: Score,
    /// Evidence with the same field and term is one clause, unless only one is [`Node::Early`].
    pub field: Field,
    pub term: String,
    /// The part of the query that it stands for.
    pub bytes: Range<usize>,
    pub mark: Mark,
}

/// Its place among the [`Marks`](crate::search::plan::Marks).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    WholeChunk,
    Piece,
    Always,
    Character,
    Never,
}

impl Evidence {
    pub fn is_early(&self) -> bool {
        matches!(self.node, Node::Early(_))
    }
}

/// The weight of evidence that a query has had `times` already, once it has it `again`.
pub(super) fn repeated_weight(so_far: Score, again: Score, times: usize) -> Score {
    so_far.max(again) + REPEAT * so_far.min(again) / times as Score
}

/// A stretch of a query as one field analyzes it, and what is known of its words.
pub(super) struct WeighedQuery<'a> {
    pub query: &'a AnalyzedQuery<'a>,
    pub words: &'a Words,
    /// Each in bytes.
    pub chunks: &'a [Range<usize>],
    pub content_words: &'a [Range<usize>],
    pub slots: &'a [Slot],
}

impl WeighedQuery<'_> {
    /// Its units, pairs, phrases and words.
    pub fn evidence(&self) -> Vec<Evidence> {
        let compounds = self.query.compounds();
        let mut all = Vec::new();
        self.add_units(&mut all);
        self.add_pairs(&compounds, &mut all);
        self.add_phrases(&mut all);
        self.add_words(&compounds, &mut all);
        all
    }

    fn add_units(&self, all: &mut Vec<Evidence>) {
        for (index, unit) in self.query.units.iter().enumerate() {
            let word = self.words.of_unit(index);
            let by_script = match unit.class {
                Class::Hiragana if word.is_content() => HIRAGANA_IN_CONTENT_WORD,
                Class::Hiragana => HIRAGANA,
                Class::Katakana => KATAKANA,
                Class::Letter | Class::Digit => ALPHANUMERIC,
                _ => 1.0,
            };
            let (node, weight) = (Node::Key(self.query.key(&unit.term)), word.weight * by_script);
            let early = node.early().filter(|_| word.is_content() && !unit.class.is_kana());
            let mark = if self.is_marked(index) { Mark::Character } else { Mark::Never };
            all.push(self.of_units(index..index + 1, node, weight, mark));
            all.extend(
                early.map(|it| self.of_units(index..index + 1, it, weight * EARLY, Mark::Never)),
            );
        }
    }

    fn add_pairs(&self, compounds: &[Token], all: &mut Vec<Evidence>) {
        let Self { query, words, .. } = self;
        let by_length =
            PAIR_IN_SHORT_QUERY + (PAIR_IN_LONG_QUERY - PAIR_IN_SHORT_QUERY) * words.sentence_share;
        let negligible = NEGLIGIBLE.max(NEGLIGIBLE_IN_LONG_QUERY * words.sentence_share);
        for first in (0..query.units.len().saturating_sub(1)).filter(|&it| query.is_pair(it)) {
            let pair = first..first + 2;
            let units = &query.units[pair.clone()];
            let [a, b] = [first, first + 1].map(|unit| words.of_unit(unit).weight);
            let mut weight = by_length * (a.min(b) + PAIR_ACROSS_WORDS * (a - b).abs());
            if units.iter().all(|unit| unit.class == Class::Hiragana) {
                weight *= HIRAGANA_PAIR;
            }
            let is_piece = pair.clone().all(|unit| self.is_marked(unit))
                && units[1].is_joined
                && !units.iter().any(|unit| unit.class.is_kana());
            if is_piece || weight >= negligible {
                let mark = if is_piece { Mark::Piece } else { Mark::Never };
                all.push(self.of_units(pair, query.pair(first, compounds), weight, mark));
            }
        }
    }

    /// Most of these weigh nothing of their own, and serve the floor and the highlighter.
    fn add_phrases(&self, all: &mut Vec<Evidence>) {
        let kana = self.slots.iter().filter(|slot| slot.units.len() > 1);
        let kana = kana.filter(|slot| slot.weight > 0 || !self.words.has_content());
        let phrases = (kana.map(|slot| (&slot.bytes, KANA_WORD, Mark::Never)))
            .chain(self.content_words.iter().map(|word| (word, 0.0, Mark::Piece)))
            .chain(self.chunks.iter().map(|chunk| (chunk, WHOLE_CHUNK, Mark::WholeChunk)));
        for (bytes, weight, mark) in phrases {
            let units = self.query.units_in(bytes);
            if !units.is_empty() {
                let node = self.query.in_one_piece(units.clone()).into();
                let weight = if units.len() > 1 { weight } else { 0.0 };
                all.push(self.of_units(
                    units.clone(),
                    node,
                    weight * self.words.weight(units),
                    mark,
                ));
            }
        }
    }

    fn add_words(&self, compounds: &[Token], all: &mut Vec<Evidence>) {
        let Self { query, words, .. } = self;
        let units_of = |token: &Token| query.units_in(&(token.offset_from..token.offset_to));
        let field = query.analyzers.field();
        for word in query.words.iter().filter(|word| query.analyzers.indexes(word)).chain(compounds)
        {
            let units = units_of(word);
            let weight = match units.len() {
                ..=1 => ONE_UNIT_WORD,
                _ if self.is_whole_chunk(word) => WORD_TYPED_ALONE,
                _ => WORD,
            };
            // Only the word field knows that 辯護 is 弁護. Other words are marked by their units,
            // which spares the highlighter cutting each text into words.
            let is_piece = units.len() > 1
                && units.clone().all(|unit| self.is_marked(unit))
                && query.analyzers.may_have_variants(word);
            let mark = if is_piece { Mark::Piece } else { Mark::Never };
            all.push(of_token(field, word, weight * words.weight(units), mark));
        }
        all.extend(query.symbols.iter().map(|it| of_token(field, it, SYMBOLS, Mark::Always)));
        if let Some(exact) = &query.analyzers.exact {
            exact.for_each_token(query.source, |token| {
                let weight = EXACT_SPELLING * words.weight(units_of(token));
                all.push(of_token(exact.field, token, weight, Mark::Never));
            });
        }
    }

    fn is_whole_chunk(&self, word: &Token) -> bool {
        let chunk = self.chunks.get(self.chunks.partition_point(|it| it.end <= word.offset_from));
        let units = self.query.units_in(&(word.offset_from..word.offset_to));
        chunk.is_some_and(|chunk| self.query.units_in(chunk) == units)
    }

    /// Wording is marked only in a query that has nothing else.
    fn is_marked(&self, unit: usize) -> bool {
        self.words.of_unit(unit).is_content() || !self.words.has_content()
    }

    fn of_units(&self, units: Range<usize>, node: Node, weight: Score, mark: Mark) -> Evidence {
        let terms = Vec::from_iter(self.query.units[units.clone()].iter().map(|it| &*it.term));
        let (field, bytes) = (self.query.analyzers.grams.field, self.query.bytes(units));
        // That a text repeats mere wording tells nothing, and to count the repeats of のは, the
        // positions of most texts would be read.
        let node = if self.words.has_content() { node } else { node.constant() };
        Evidence { node, weight, field, term: terms.join(" "), bytes, mark }
    }
}

/// The terms of a piece of a query in an ordinary field. Each stands for what follows it too, so
/// that they cover what a filter dropped.
pub(super) fn in_ordinary(analyzer: &Analyzer, source: &str, piece: Range<usize>) -> Vec<Evidence> {
    let tokens = analyzer.tokens(&source[piece.clone()]);
    let evidence = |(index, token): (usize, &Token)| {
        let start = if index == 0 { 0 } else { token.offset_from };
        let next = tokens.get(index + 1).map_or(piece.len(), |next| next.offset_from);
        let bytes = piece.start + start..piece.start + token.offset_to.max(next);
        Evidence { bytes, ..of_token(analyzer.field, token, 1.0, Mark::Never) }
    };
    tokens.iter().enumerate().map(evidence).collect()
}

fn of_token(field: Field, token: &Token, weight: Score, mark: Mark) -> Evidence {
    let node = Node::Key(Key::text(field, &token.text));
    let bytes = token.offset_from..token.offset_to;
    Evidence { node, weight, field, term: token.text.clone(), bytes, mark }
}
