//! What speaks for a document that need not have every word, and how much.
//!
//! The weights were chosen on half the queries of five sets: see `docs/ranking.md`.

use std::ops::Range;

use tantivy::Score;
use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use super::reading::{Reading, Unit};
use super::slots::Slot;
use crate::search::field::Analyzer;
use crate::search::pattern::Key;
use crate::search::scorers::Node;

/// Each weight is beside that of a Han character.
const KANA: Score = 0.5;
const RUN: Score = 1.5;
/// Two neighbouring units. Short queries are abbreviated and reordered, where questions quote.
const PAIR_IN_SHORT_QUERY: Score = 0.05;
const PAIR_IN_LONG_QUERY: Score = 0.9;
const SHORT_QUERY_UNITS: Score = 7.0;
const LONG_QUERY_UNITS: Score = 18.0;
const KANA_WORD: Score = 0.1;
const WORD: Score = 0.3;
const ONE_UNIT_WORD: Score = 0.1;
const SYMBOLS: Score = 0.5;
const EXACT_SPELLING: Score = 0.3;
/// A whole run between spaces, beside the sum of its units.
const WHOLE_RUN: Score = 0.5;

/// One thing that a document may have in common with a query.
pub(super) struct Evidence {
    pub node: Node,
    pub weight: Score,
    /// Evidence with the same field and term counts once.
    pub field: Field,
    pub term: String,
    /// The part of the query that it stands for.
    pub bytes: Range<usize>,
}

/// The units, pairs, words and runs of a query of `query_units` in all.
pub(super) fn in_text(
    reading: &Reading,
    runs: &[Range<usize>],
    slots: &[Slot],
    query_units: usize,
) -> Vec<Evidence> {
    let Reading { text, units, source, .. } = reading;
    let of_units = |range: Range<usize>, node: Node, weight| Evidence {
        node,
        weight,
        field: text.grams.field,
        term: Vec::from_iter(units[range.clone()].iter().map(|it| &*it.term)).join(" "),
        bytes: units[range.start].bytes.start..units[range.end - 1].bytes.end,
    };
    let mut all = Vec::new();
    for (index, unit) in units.iter().enumerate() {
        let weight = match unit.class {
            class if class.is_kana() => KANA,
            class if class.is_run() => RUN,
            _ => 1.0,
        };
        all.push(of_units(index..index + 1, Node::Key(reading.key(&unit.term)), weight));
    }
    for (index, pair) in units.windows(2).enumerate().filter(|(_, it)| is_pair(source, it)) {
        let word = || Key::text(text.field(), &[&*pair[0].term, &pair[1].term].concat());
        let node = match reading.substring(index..index + 2).into() {
            Node::Pattern(pattern) => Node::Pair(pattern, word()),
            term => term,
        };
        all.push(of_units(index..index + 2, node, pair_weight(query_units)));
    }
    let kana =
        slots.iter().filter(|slot| slot.units.len() > 1).map(|slot| (&slot.bytes, KANA_WORD));
    for (bytes, weight) in kana.chain(runs.iter().map(|run| (run, WHOLE_RUN))) {
        let range = reading.units_in(bytes);
        if range.len() > 1 {
            all.push(of_units(range.clone(), reading.in_one_piece(range).into(), weight));
        }
    }

    for word in reading.words.iter().filter(|word| text.indexes(word)).chain(&reading.compounds()) {
        let range = reading.units_in(&(word.offset_from..word.offset_to));
        all.push(of_token(text.field(), word, if range.len() > 1 { WORD } else { ONE_UNIT_WORD }));
    }
    all.extend(reading.symbols.iter().map(|it| of_token(text.field(), it, SYMBOLS)));
    if let Some(exact) = &text.exact {
        exact.for_each_token(source, |it| all.push(of_token(exact.field, it, EXACT_SPELLING)));
    }
    all
}

/// The terms of a piece of a query in an ordinary field. Each stands for what follows it too, so
/// that they cover what a filter dropped.
pub(super) fn in_ordinary(analyzer: &Analyzer, source: &str, piece: Range<usize>) -> Vec<Evidence> {
    let tokens = analyzer.tokens(&source[piece.clone()]);
    let evidence = |(index, token): (usize, &Token)| {
        let start = if index == 0 { 0 } else { token.offset_from };
        let next = tokens.get(index + 1).map_or(piece.len(), |next| next.offset_from);
        let bytes = piece.start + start..piece.start + token.offset_to.max(next);
        Evidence { bytes, ..of_token(analyzer.field, token, 1.0) }
    };
    tokens.iter().enumerate().map(evidence).collect()
}

fn of_token(field: Field, token: &Token, weight: Score) -> Evidence {
    let (node, bytes) =
        (Node::Key(Key::text(field, &token.text)), token.offset_from..token.offset_to);
    Evidence { node, weight, field, term: token.text.clone(), bytes }
}

/// 1998年, New York and Wi-Fi are pairs too, though no index has them as terms.
fn is_pair(source: &str, units: &[Unit]) -> bool {
    let [first, second] = units else { return false };
    let gap = source.get(first.bytes.end..second.bytes.start).unwrap_or_default();
    second.is_joined
        || first.class.is_run() && second.class.is_run()
        || !(first.class.is_cjk() && second.class.is_cjk()) && gap.trim().is_empty()
}

fn pair_weight(query_units: usize) -> Score {
    let (short, long) = (SHORT_QUERY_UNITS, LONG_QUERY_UNITS);
    let length = ((query_units as Score - short) / (long - short)).clamp(0.0, 1.0);
    PAIR_IN_SHORT_QUERY * (1.0 - length) + PAIR_IN_LONG_QUERY * length
}
