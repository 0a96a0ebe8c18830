//! Gathers the free words of a query into a [`Coverage`].

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tantivy::Score;
use tantivy::schema::Field;

use super::analyzed::AnalyzedQuery;
use super::context::{Context, Stretch};
use super::evidence::{self, Evidence, Mark, WeighedQuery, repeated_weight};
use super::slots::{FloorRule, Slot, SlotBits, slots};
use super::spellings;
use super::words::Words;
use crate::search::expand::Typed;
use crate::search::field::FieldAnalyzers;
use crate::search::plan::{ChunkMarks, Clause, Coverage, ExactMatch, Marks, Node, Slots};

pub(super) struct CoverageBuilder<'a> {
    /// Cuts the query into slots.
    query_analyzer: &'a FieldAnalyzers,
    rule: FloorRule,
    slots: Vec<Slot>,
    /// The slots of each content word, in order.
    content_words: Vec<Range<usize>>,
    clauses: Vec<PendingClause>,
    /// The index among `clauses` of each piece of evidence. The first to come gives the node.
    known: FxHashMap<EvidenceId, usize>,
    exact_matches: Vec<ExactMatch>,
    stretch_count: usize,
    marks: Marks,
}

/// What the pieces of evidence that make one clause have in common.
#[derive(PartialEq, Eq, Hash)]
struct EvidenceId {
    field: Field,
    term: String,
    is_early: bool,
}

/// Which bits a clause covers is known only once all the slots are.
struct PendingClause {
    node: Node,
    /// Each place where the query has it: the slots there, and its weight.
    occurrences: SmallVec<[(Range<usize>, Score); 1]>,
}

impl PendingClause {
    /// `covered` gives the bits of some slots.
    fn finish(mut self, covered: impl Fn(Range<usize>) -> Slots) -> Clause {
        self.occurrences.sort_by_key(|(slots, _)| (slots.start, slots.end));
        let (mut weight, mut covers) = (0.0, 0);
        for (times, same) in self.occurrences.chunk_by(|a, b| a.0 == b.0).enumerate() {
            // A pair may be a content word and a whole chunk too.
            let own = same.iter().map(|&(_, weight)| weight).fold(0.0, Score::max);
            weight = if times == 0 { own } else { repeated_weight(weight, own, times) };
            covers |= covered(same[0].0.clone());
        }
        Clause { node: self.node.boosted(weight), covers }
    }
}

impl<'a> CoverageBuilder<'a> {
    pub fn new(query_analyzer: &'a FieldAnalyzers, rule: FloorRule) -> Self {
        let (slots, content_words, clauses, known, exact_matches, marks) = Default::default();
        Self {
            query_analyzer,
            rule,
            slots,
            content_words,
            clauses,
            known,
            exact_matches,
            stretch_count: 0,
            marks,
        }
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// Adds a clause that covers `slots`, and gives its index.
    pub fn add_clause(&mut self, node: Node, weight: Score, slots: Range<usize>) -> usize {
        self.clauses.push(PendingClause { node, occurrences: [(slots, weight)].into() });
        self.clauses.len() - 1
    }

    /// Adds `source` as something that only `node` matches, all or nothing.
    pub fn add_indivisible(&mut self, source: &str, node: Option<Node>, weight: Score) {
        let (query, first) = (AnalyzedQuery::new(self.query_analyzer, source), self.slot_count());
        self.add_slots(&query, &Words::new(&query));
        if let Some(node) = node {
            let clause = self.add_clause(node, weight, first..self.slot_count());
            self.marks.always.push(clause);
        }
    }

    /// Adds what speaks for `stretch` in the default fields. Gives the slots of each of its chunks.
    pub fn add_stretch(
        &mut self,
        context: &mut Context,
        stretch: &Stretch,
        boost: Score,
    ) -> Vec<Range<usize>> {
        let analyze =
            |field| AnalyzedQuery::of_chunks(field, &stretch.text, stretch.chunks.clone());
        let (query, first) = (analyze(self.query_analyzer), self.slot_count());
        let words = Words::new(&query);
        let content_words = self.add_slots(&query, &words);
        let (fields, word_ranges) = (context.settings.han_fields(None), query.word_ranges());
        let typed = Typed::new(&stretch.text, &word_ranges);
        let spellings = context.expansions.of(&typed, &fields);
        let boosts = fields.iter().map(|field| context.settings.boost(field.field()));
        let max_boost = boosts.fold(Score::MIN_POSITIVE, Score::max);

        for &field in &fields {
            // Another field may have another dictionary or filter, and so other words.
            let own = (field.field() != self.query_analyzer.field()).then(|| {
                let query = analyze(field);
                (Words::new(&query), query)
            });
            let (words, query) = own.as_ref().map_or((&words, &query), |own| (&own.0, &own.1));
            let (chunks, slots) = (&stretch.chunks[..], &self.slots[first..]);
            let weighed =
                WeighedQuery { query, words, chunks, content_words: &content_words, slots };
            let evidence = weighed.evidence();
            let field_boost = context.settings.boost(field.field());
            self.exact_matches.extend(query.exact_match(field_boost / max_boost));

            let boost = boost * field_boost;
            let first_chunk = self.marks.chunks.len();
            self.marks.chunks.extend(chunks.iter().map(|_| ChunkMarks::default()));
            let is_grammar = |bytes| words.is_grammar(query, query.units_in(&bytes));
            for (bytes, node) in
                spellings::substitutes(field, &spellings, &typed, &evidence, is_grammar)
            {
                let units = query.units_in(&bytes);
                if self.rule == FloorRule::Default && !words.is_worth_respelling(query, units) {
                    continue;
                }
                let clause = self.add_clause(node, boost, self.slots_within(first, &bytes));
                self.add_mark(clause, Mark::Piece, stretch.chunks_over(&bytes), first_chunk);
            }
            for evidence in evidence {
                let (mark, chunks) = (evidence.mark, stretch.chunks_over(&evidence.bytes));
                let slots = self.slots_within(first, &evidence.bytes);
                let clause = self.add_evidence(evidence, boost, slots);
                self.add_mark(clause, mark, chunks, first_chunk);
            }
        }
        self.add_ordinary_fields(context, stretch, first, boost);
        stretch.chunks.iter().map(|chunk| self.slots_within(first, chunk)).collect()
    }

    /// The node, unless there is nothing to search for. Every hit has the `required_points` of the
    /// floor, from the rest of the query.
    pub fn finish(self, required_points: u32) -> Option<Node> {
        let bits = SlotBits::new(&self.slots, self.rule, required_points);
        let covered = |slots: Range<usize>| {
            let next = self.content_words.partition_point(|word| word.start < slots.start);
            let has_word = self.content_words.get(next).is_some_and(|word| word.end <= slots.end);
            bits.of(slots) | if has_word { bits.whole_word } else { 0 }
        };
        let clauses = Vec::from_iter(self.clauses.into_iter().map(|it| it.finish(covered)));
        if clauses.is_empty() {
            return None;
        }
        let exact_matches = if self.stretch_count == 1 { self.exact_matches } else { Vec::new() };
        let coverage = Coverage { clauses, floor: bits.floor, exact_matches, marks: self.marks };
        let node = Node::Coverage(Box::new(coverage));
        let are_required_enough = required_points > 0 && bits.floor.is_reached(0);
        Some(if are_required_enough { node.optional() } else { node })
    }

    /// Gives the bytes of each content word.
    fn add_slots(&mut self, query: &AnalyzedQuery, words: &Words) -> Vec<Range<usize>> {
        let first = self.slot_count();
        self.stretch_count += 1;
        self.slots.extend(slots(query, words, self.rule));
        let found = words.content_words(query).into_iter().map(|units| query.bytes(units));
        let found = Vec::from_iter(found);
        for bytes in &found {
            self.content_words.push(self.slots_within(first, bytes));
        }
        found
    }

    fn add_ordinary_fields(
        &mut self,
        context: &Context,
        stretch: &Stretch,
        first: usize,
        boost: Score,
    ) {
        let analyzers = context.settings.ordinary_defaults.iter().filter_map(|it| it.1.as_ref());
        for analyzer in analyzers {
            let boost = boost * context.settings.boost(analyzer.field);
            // An untokenized field may hold a chunk, or all of them.
            let whole = (stretch.chunks.len() > 1).then_some(0..stretch.text.len());
            for piece in stretch.chunks.iter().cloned().chain(whole) {
                for evidence in evidence::in_ordinary(analyzer, &stretch.text, piece) {
                    let slots = self.slots_touching(first, &evidence.bytes);
                    self.add_evidence(evidence, boost, slots);
                }
            }
        }
    }

    /// Gives the index of its clause, which repeated evidence shares.
    fn add_evidence(&mut self, evidence: Evidence, boost: Score, slots: Range<usize>) -> usize {
        let (is_early, weight) = (evidence.is_early(), evidence.weight * boost);
        let Evidence { node, field, term, .. } = evidence;
        match self.known.entry(EvidenceId { field, term, is_early }) {
            Entry::Occupied(known) => {
                self.clauses[*known.get()].occurrences.push((slots, weight));
                *known.get()
            }
            Entry::Vacant(new) => {
                new.insert(self.clauses.len());
                self.add_clause(node, weight, slots)
            }
        }
    }

    /// `chunks` count from the `first_chunk` of the marks.
    fn add_mark(&mut self, clause: usize, mark: Mark, chunks: Range<usize>, first_chunk: usize) {
        let chunks = self.marks.chunks[first_chunk..][chunks].iter_mut();
        match mark {
            Mark::WholeChunk => chunks.for_each(|chunk| chunk.whole = Some(clause)),
            Mark::Piece => chunks.for_each(|chunk| chunk.pieces.push(clause)),
            Mark::Always => self.marks.always.push(clause),
            Mark::Character => self.marks.characters.push(clause),
            Mark::Never => {}
        }
    }

    /// Of the slots from `first` on, those that lie within `bytes`.
    fn slots_within(&self, first: usize, bytes: &Range<usize>) -> Range<usize> {
        let start = self.slots[first..].partition_point(|slot| slot.bytes.start < bytes.start);
        let end = self.slots[first..].partition_point(|slot| slot.bytes.end <= bytes.end);
        first + start..first + end.max(start)
    }

    /// Of the slots from `first` on, those that overlap `bytes`.
    fn slots_touching(&self, first: usize, bytes: &Range<usize>) -> Range<usize> {
        let start = self.slots[first..].partition_point(|slot| slot.bytes.end <= bytes.start);
        let end = self.slots[first..].partition_point(|slot| slot.bytes.start < bytes.end);
        first + start..first + end.max(start)
    }
}
