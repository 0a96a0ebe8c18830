//! What speaks for a document that need not have every word, and how much.

use std::ops::Range;

use tantivy::Score;
use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use super::analyzed::AnalyzedQuery;
use super::slots::Slot;
use crate::normalize::Class;
use crate::query::WEIGHTS;
use crate::query::Words;
use crate::search::field::Analyzer;
use crate::search::plan::Node;
use crate::search::plan::pattern::Key;

/// One thing that a document may have in common with a query.
pub(super) struct Evidence {
    pub node: Node,
    pub weight: Score,
    pub id: EvidenceId,
    /// The part of the query that it stands for.
    pub bytes: Range<usize>,
    pub mark: Mark,
}

/// Evidence with the same ID is one clause, wherever the query has it and whatever the field.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct EvidenceId {
    pub source: Source,
    /// A word, or units with a space between each two.
    pub term: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Units,
    EarlyUnit,
    Word,
    ExactSpelling,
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
                Class::Hiragana => WEIGHTS.hiragana,
                Class::Letter | Class::Digit => WEIGHTS.alphanumeric,
                _ => 1.0,
            };
            let (node, weight) = (Node::Key(self.query.key(&unit.term)), word.weight * by_script);
            let mark = if self.is_marked(index) { Mark::Character } else { Mark::Never };
            let early = (word.is_content() && !unit.class.is_kana()).then(|| Evidence {
                node: node.clone().early(),
                weight: weight * WEIGHTS.early,
                id: EvidenceId { source: Source::EarlyUnit, term: unit.term.clone() },
                bytes: unit.bytes.clone(),
                mark: Mark::Never,
            });
            all.push(self.of_units(index..index + 1, node, weight, mark));
            all.extend(early);
        }
    }

    fn add_pairs(&self, compounds: &[Token], all: &mut Vec<Evidence>) {
        let Self { query, words, .. } = self;
        for first in (0..query.units.len().saturating_sub(1)).filter(|&it| query.is_pair(it)) {
            let pair = first..first + 2;
            let units = &query.units[pair.clone()];
            let [a, b] = [first, first + 1].map(|unit| words.of_unit(unit).weight);
            let mut weight = WEIGHTS.pair * (a.min(b) + WEIGHTS.pair_across_words * (a - b).abs());
            if units.iter().all(|unit| unit.class == Class::Hiragana) {
                weight *= WEIGHTS.hiragana_pair;
            }
            let is_piece = pair.clone().all(|unit| self.is_marked(unit))
                && units[1].is_joined
                && !units.iter().any(|unit| unit.class.is_kana());
            if is_piece || weight >= WEIGHTS.negligible_pair && words.sentence_share > 0.0 {
                let weight = weight * words.sentence_share;
                let mark = if is_piece { Mark::Piece } else { Mark::Never };
                all.push(self.of_units(pair, query.pair(first, compounds), weight, mark));
            }
        }
    }

    /// Most of these weigh nothing of their own, and serve the floor and the highlighter.
    fn add_phrases(&self, all: &mut Vec<Evidence>) {
        let kana = self.slots.iter().filter(|slot| slot.units.len() > 1);
        let kana = kana.filter(|slot| slot.weight > 0 || !self.words.has_content());
        let phrases = (kana.map(|slot| (&slot.bytes, 0.0, Mark::Never)))
            .chain(self.content_words.iter().map(|word| (word, 0.0, Mark::Piece)))
            .chain(self.chunks.iter().map(|chunk| (chunk, WEIGHTS.whole_chunk, Mark::WholeChunk)));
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
                ..=1 => WEIGHTS.one_unit_word,
                _ if self.is_whole_chunk(word) => WEIGHTS.word_typed_alone,
                _ => WEIGHTS.word,
            };
            // Only the full layout's words may have a filter, such as a stemmer. Others are marked by
            // their units, which spares the highlighter cutting each text into words.
            let is_piece = units.len() > 1
                && units.clone().all(|unit| self.is_marked(unit))
                && query.analyzers.compact_words.is_none();
            let mark = if is_piece { Mark::Piece } else { Mark::Never };
            all.push(of_token(Source::Word, field, word, weight * words.weight(units), mark));
        }
        all.extend(
            query
                .symbols
                .iter()
                .map(|it| of_token(Source::Word, field, it, WEIGHTS.symbols, Mark::Always)),
        );
        if let Some(exact) = &query.analyzers.exact {
            exact.for_each_token(query.source, |token| {
                let weight = WEIGHTS.exact_spelling * words.weight(units_of(token));
                all.push(of_token(Source::ExactSpelling, exact.field, token, weight, Mark::Never));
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
        let id = EvidenceId { source: Source::Units, term: terms.join(" ") };
        // That a text repeats mere wording tells nothing, and to count the repeats of のは, the
        // positions of most texts would be read.
        let is_counted = self.words.has_content() || matches!(node, Node::Key(_));
        let node = if is_counted { node } else { node.constant() };
        Evidence { node, weight, id, bytes: self.query.bytes(units), mark }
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
        Evidence { bytes, ..of_token(Source::Units, analyzer.field, token, 1.0, Mark::Never) }
    };
    tokens.iter().enumerate().map(evidence).collect()
}

fn of_token(source: Source, field: Field, token: &Token, weight: Score, mark: Mark) -> Evidence {
    let node = Node::Key(Key::text(field, &token.text));
    let bytes = token.offset_from..token.offset_to;
    Evidence { node, weight, id: EvidenceId { source, term: token.text.clone() }, bytes, mark }
}
