//! Matches the whole of a query: each chunk unbroken in some field, as typed or in any spelling.

use std::ops::Range;

use tantivy::Score;
use tantivy::schema::Field;

use super::analyzed::AnalyzedQuery;
use super::clauses::Placements;
use super::respelt::respelt;
use super::spellings;
use super::substitutes::Alternative;
use crate::query::WEIGHTS;
use crate::search::expand::Relation;
use crate::search::plan::pattern::Key;
use crate::search::plan::{ClauseIndexes, Node, WholeMatch};

/// Nobody expects a text to have all of a longer query, and each chunk costs time.
const MAX_CHUNKS: usize = 32;

/// A stretch, with all that is known of it.
pub(super) struct WholeStretch<'a> {
    /// As each default `HanField` analyzes it, with the prominence of that. All have the same units.
    pub fields: Vec<(&'a AnalyzedQuery<'a>, Score)>,
    pub query: &'a AnalyzedQuery<'a>,
    pub chunks: &'a [Range<usize>],
    pub placements: &'a Placements,
    pub alternatives: Vec<&'a Alternative>,
    pub in_ordinary: &'a [InOrdinary],
}

/// The terms of a chunk, or of all the chunks, in an ordinary field.
pub(super) struct InOrdinary {
    pub bytes: Range<usize>,
    pub terms: Vec<Node>,
    pub first_clause: usize,
    pub prominence: Score,
}

#[derive(Default)]
pub(super) struct WholeBuilder {
    as_typed: Parts,
    in_any_spelling: Parts,
    respelt: Vec<Node>,
    requires_one: ClauseIndexes,
    prominences: Vec<(Field, Score)>,
    chunk_count: usize,
}

#[derive(Default)]
struct Parts {
    /// In another spelling and the least prominent field, each scores 1 for each of its chunks.
    nodes: Vec<Node>,
    /// For each chunk.
    requires: Vec<ClauseIndexes>,
}

impl WholeBuilder {
    /// Adds something that a whole match must match too.
    pub fn add_condition(&mut self, node: Node) {
        self.as_typed.nodes.push(node.clone().condition());
        self.in_any_spelling.nodes.push(node.condition());
    }

    pub fn add_stretch(&mut self, stretch: &WholeStretch) {
        let WholeStretch { query, alternatives, .. } = stretch;
        let chunks = stretch.chunks.iter().filter(|chunk| !query.units_in(chunk).is_empty());
        let chunks = Vec::from_iter(chunks);
        let is_first = self.chunk_count == 0;
        self.chunk_count += chunks.len();
        if self.chunk_count > MAX_CHUNKS {
            return;
        }
        if let Some(first) = chunks.first().filter(|_| is_first) {
            let typed = stretch.placements.grams(query.units_in(first), false).take(1);
            let elsewhere = stretch.in_ordinary.iter().filter(|it| it.bytes.start <= first.start);
            self.requires_one.extend(typed.map(|it| it.clause));
            self.requires_one.extend(elsewhere.map(|it| it.first_clause));
            let fields = stretch.fields.iter();
            self.prominences.extend(fields.map(|it| (it.0.analyzers.grams.field, it.1)));
        }
        for chunk in &chunks {
            self.as_typed.requires.push(stretch.required_terms(chunk, &[]));
            self.in_any_spelling.requires.push(stretch.required_terms(chunk, alternatives));
        }

        let are_spanned = |_: &&Range<usize>, next: &&Range<usize>| {
            let unit = query.units_in(next).start;
            alternatives.iter().any(|it| it.units.start < unit && unit < it.units.end)
        };
        let (mut typed, mut mixed) = (Vec::new(), Vec::new());
        for group in chunks.chunk_by(are_spanned) {
            let each = Node::all(group.iter().map(|chunk| {
                typed.push(stretch.typed(chunk));
                let ways = typed.last().cloned().into_iter().chain(self.respelt(stretch, chunk));
                Node::DisMax(ways.collect())
            }));
            let bytes = group[0].start..group[group.len() - 1].end;
            let together = (group.len() > 1).then(|| self.respelt(stretch, &bytes)).flatten();
            let together = together.map(|node| node.boosted(group.len() as Score));
            mixed.extend(Node::dis_max(each.into_iter().chain(together)));
        }
        let untokenized = stretch.ordinary(0..query.source.len()).filter(|_| chunks.len() > 1);
        let untokenized = untokenized.map(|node| node.boosted(chunks.len() as Score));
        for (parts, own) in [(&mut self.as_typed, typed), (&mut self.in_any_spelling, mixed)] {
            parts
                .nodes
                .extend(Node::dis_max(Node::all(own).into_iter().chain(untokenized.clone())));
        }
    }

    fn respelt(&mut self, stretch: &WholeStretch, bytes: &Range<usize>) -> Option<Node> {
        let units = stretch.query.units_in(bytes);
        let in_field = |(field, &(query, prominence)): (usize, &(&AnalyzedQuery, Score))| {
            let within = stretch.alternatives_in(&units);
            let nodes = within.filter_map(|it| Some((it.units.clone(), it.nodes[field].as_ref()?)));
            Some(respelt(query, units.clone(), nodes)?.boosted(prominence))
        };
        let node = Node::dis_max(stretch.fields.iter().enumerate().filter_map(in_field))?;
        self.respelt.push(node.clone());
        Some(node)
    }

    /// The match as typed is apart from the other, as it gains more and requires more terms.
    pub fn finish(self) -> Vec<WholeMatch> {
        let Self { as_typed, mut in_any_spelling, respelt, requires_one, prominences, chunk_count } =
            self;
        if !(1..=MAX_CHUNKS).contains(&chunk_count) {
            return Vec::new();
        }
        let is_one_chunk = chunk_count == 1 && as_typed.nodes.len() == 1;
        if is_one_chunk {
            in_any_spelling.nodes = respelt.clone();
        }
        let whole = |Parts { nodes, requires }, gain: Score, respelt| {
            let limits = prominences.iter().filter(|_| is_one_chunk);
            Some(WholeMatch {
                node: Node::all(nodes)?.boosted(1.0 / chunk_count as Score).constant(),
                respelt,
                requires,
                is_in_one_field: prominences.len() == 1,
                requires_one: requires_one.clone(),
                limits: limits.map(|&(field, prominence)| (field, prominence * gain)).collect(),
            })
        };
        let other = (!respelt.is_empty()).then(|| whole(in_any_spelling, 1.0, respelt)).flatten();
        whole(as_typed, WEIGHTS.whole_as_typed, Vec::new()).into_iter().chain(other).collect()
    }
}

impl WholeStretch<'_> {
    fn alternatives_in(&self, units: &Range<usize>) -> impl Iterator<Item = &&Alternative> {
        let all = self.alternatives.iter();
        all.filter(|it| units.start <= it.units.start && it.units.end <= units.end)
    }

    /// Matches `chunk` as it was typed, in any field.
    fn typed(&self, chunk: &Range<usize>) -> Node {
        // A dash is not indexed, so サ－バ－ as typed would be the whole of サバ.
        let units = self.query.units_in(chunk);
        let has_dash = self.alternatives.iter().any(|it| {
            it.spelling.relation == Relation::LongVowel && units.contains(&it.units.start)
        });
        let fields = self.fields.iter().enumerate().filter(|_| !has_dash);
        let typed = fields.filter_map(|(field, (query, prominence))| {
            // 十二月 has the characters of 二月, but not its value.
            let values = self.alternatives_in(&units).filter(|it| it.is_value());
            let values = values.filter_map(|it| Some(it.nodes[field].clone()?.condition()));
            Node::all([as_typed(query, chunk).boosted(*prominence)].into_iter().chain(values))
        });
        Node::dis_max(typed.chain(self.ordinary(chunk.clone()))).unwrap_or(Node::NOTHING)
    }

    /// Those that `chunk` has as typed, and with any of the `alternatives`.
    fn required_terms(&self, chunk: &Range<usize>, alternatives: &[&Alternative]) -> ClauseIndexes {
        if !self.in_ordinary.is_empty() {
            return ClauseIndexes::new();
        }
        let units = self.query.units_in(chunk);
        let has_pairs = alternatives.is_empty() && !self.query.may_lack_punctuation(units.clone());
        let is_kept = |unit: usize| {
            let mut over = alternatives.iter().filter(|it| it.units.contains(&unit));
            over.all(|it| spellings::holds(&it.spelling.rule, &self.query.units[unit].term))
        };
        let grams = self.placements.grams(units, has_pairs);
        grams.filter(|it| is_kept(it.units.start)).map(|it| it.clause).collect()
    }

    /// Matches where an ordinary field has all the terms of these `bytes`.
    fn ordinary(&self, bytes: Range<usize>) -> Option<Node> {
        Node::dis_max(self.in_ordinary.iter().filter(|it| it.bytes == bytes).filter_map(|it| {
            let weight = it.prominence * WEIGHTS.whole_as_typed / it.terms.len() as Score;
            Some(Node::all(it.terms.iter().cloned())?.boosted(weight))
        }))
    }
}

/// With other punctuation than was typed, a match counts as another spelling.
fn as_typed(query: &AnalyzedQuery, chunk: &Range<usize>) -> Node {
    let units = query.units_in(chunk);
    let substring = Node::from(query.substring(units.clone()));
    let mut nodes = match query.may_lack_punctuation(units.clone()) {
        true => {
            let rest = substring.boosted(WEIGHTS.whole_as_typed - 1.0);
            vec![query.unpunctuated(units).into(), rest.optional()]
        }
        false => vec![substring.boosted(WEIGHTS.whole_as_typed)],
    };
    let symbols = query.symbols.iter().filter(|it| chunk.contains(&it.offset_from));
    let key = |term: &str| Node::Key(Key::text(query.analyzers.field(), term));
    nodes.extend(symbols.map(|symbol| key(&symbol.text).condition()));
    Node::all(nodes).unwrap_or(Node::NOTHING)
}
