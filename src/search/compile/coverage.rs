//! Gathers the free words of a query into a [`Coverage`].

use std::ops::Range;

use tantivy::Score;

use super::analyzed::AnalyzedQuery;
use super::clauses::{Clauses, Placements};
use super::context::Context;
use super::evidence::{self, Mark, WeighedQuery};
use super::settings::Settings;
use super::slots::{FloorRule, Slot, SlotBits, slots};
use super::stretch::Stretch;
use super::substitutes::{alternatives, substitute};
use super::whole::{InOrdinary, WholeBuilder, WholeStretch};
use crate::query::WEIGHTS;
use crate::query::Words;
use crate::search::expand::Typed;
use crate::search::field::FieldAnalyzers;
use crate::search::plan::{ChunkMarks, ClauseKind, Coverage, ExactMatch, Marks, Node, Substitute};

pub(super) struct CoverageBuilder<'a> {
    /// Cuts the query into slots.
    query_analyzer: &'a FieldAnalyzers,
    rule: FloorRule,
    has_several_fields: bool,
    slots: Vec<Slot>,
    /// The slots of each word, and of each content word, in order.
    words: Vec<Range<usize>>,
    content_words: Vec<Range<usize>>,
    clauses: Clauses,
    /// Each with its slots, whose bits are known only once all the slots are.
    substitutes: Vec<(Substitute, Range<usize>)>,
    whole: WholeBuilder,
    exact_matches: Vec<ExactMatch>,
    stretch_count: usize,
    marks: Marks,
}

impl<'a> CoverageBuilder<'a> {
    pub fn new(query_analyzer: &'a FieldAnalyzers, settings: &Settings) -> Self {
        let (slots, words, content_words, clauses, substitutes) = Default::default();
        let (whole, exact_matches, stretch_count, marks) = Default::default();
        Self {
            query_analyzer,
            rule: settings.floor,
            has_several_fields: settings.default_fields.len() > 1,
            slots,
            words,
            content_words,
            clauses,
            substitutes,
            whole,
            exact_matches,
            stretch_count,
            marks,
        }
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// Adds a clause that covers `slots`, and gives its index.
    pub fn add_clause(&mut self, node: Node, weight: Score, slots: Range<usize>) -> usize {
        self.clauses.add_other(node, weight, slots)
    }

    /// Adds `source` as something that only `node` matches, all or nothing.
    pub fn add_indivisible(&mut self, source: &str, node: Option<Node>, weight: Score) {
        let (query, first) = (AnalyzedQuery::new(self.query_analyzer, source), self.slot_count());
        self.add_slots(&query, &query.weighed_words());
        if let Some(node) = node {
            self.whole.add_condition(node.clone());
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
        let (settings, chunks) = (context.settings, &stretch.chunks[..]);
        let analyze = |field| {
            let query = AnalyzedQuery::of_chunks(field, &stretch.text, chunks.iter().cloned());
            (query.weighed_words(), query)
        };
        let (first, first_chunk) = (self.slot_count(), self.marks.chunks.len());
        self.marks.chunks.extend(chunks.iter().map(|_| ChunkMarks::default()));
        // The first field is the query's analyzer. Another may have another filter, and other words.
        let fields = settings.han_fields(None);
        let analyzers = [self.query_analyzer].into_iter().chain(fields.iter().copied().skip(1));
        let analyzed = Vec::from_iter(analyzers.map(analyze));
        let ((words, query), in_fields) = (&analyzed[0], &analyzed[..fields.len()]);
        let content_words = self.add_slots(query, words);

        let word_ranges = query.word_ranges();
        let typed = Typed::new(&stretch.text, &word_ranges);
        let mut spellings = settings.word_variants.spellings(query, &typed);
        spellings.extend(context.expansions.of(stretch, &typed, &fields));
        let mut alternatives = alternatives(spellings, &typed, query, words, &fields);
        if self.rule == FloorRule::Default {
            alternatives.retain(|it| words.is_worth_respelling(&query.units, it.units.clone()));
        }
        let values = Vec::from_iter(alternatives.iter().filter(|it| it.is_value()));

        let mut added = Vec::new();
        for (field, (words, query)) in in_fields.iter().enumerate() {
            let (content_words, slots) = (&content_words[..], &self.slots[first..]);
            self.clauses.set_field(field);
            for evidence in (WeighedQuery { query, words, chunks, content_words, slots }).evidence()
            {
                let (bytes, mark, source) =
                    (evidence.bytes.clone(), evidence.mark, evidence.id.source);
                let units = query.units_in(&bytes);
                let is_in_value = values.iter().any(|value| value.has(&units));
                let boost = if is_in_value { boost * WEIGHTS.part_of_value } else { boost };
                let clause =
                    self.clauses.add_evidence(evidence, boost, self.slots_within(first, &bytes));
                self.add_mark(clause, mark, stretch.chunks_over(&bytes), first_chunk);
                added.push((units, clause, source));
            }
            if settings.boost(query.analyzers.field()) > 0.0 {
                self.exact_matches.extend(query.exact_match());
            }
        }
        let placements = &Placements::new(added, &self.clauses);
        self.clauses.add_requirements(query, placements);
        let in_ordinary = &self.add_ordinary_fields(settings, stretch, first, boost);

        for same in alternatives.chunk_by(|a, b| a.units == b.units) {
            let bytes = query.bytes(same[0].units.clone());
            for chunk in &mut self.marks.chunks[first_chunk..][stretch.chunks_over(&bytes)] {
                chunk.substitutes.push(self.substitutes.len());
            }
            let slots = self.slots_within(first, &bytes);
            self.substitutes.push((substitute(same, query, placements), slots));
        }

        let prominence = |query: &AnalyzedQuery| settings.prominence(query.analyzers.field());
        self.whole.add_stretch(&WholeStretch {
            fields: in_fields.iter().map(|(_, query)| (query, prominence(query))).collect(),
            alternatives: alternatives.iter().filter(|it| it.is_faithful).collect(),
            query,
            chunks,
            placements,
            in_ordinary,
        });
        chunks.iter().map(|chunk| self.slots_within(first, chunk)).collect()
    }

    /// The node, unless there is nothing to search for. Every hit has the `required_points` of the
    /// floor, from the rest of the query.
    pub fn finish(mut self, required_points: u32) -> Option<Node> {
        let bits = SlotBits::new(&self.slots, self.rule, required_points);
        let covered = |slots: Range<usize>| {
            let next = self.content_words.partition_point(|word| word.start < slots.start);
            let has_word = self.content_words.get(next).is_some_and(|word| word.end <= slots.end);
            bits.of(slots) | if has_word { bits.whole_word } else { 0 }
        };
        let mut clauses = Some(self.clauses.finish(covered)).filter(|it| !it.is_empty())?;
        let substitutes = self.substitutes.into_iter();
        let substitutes =
            substitutes.map(|(it, slots)| Substitute { covers: covered(slots), ..it });
        // A slot that several words have is the first one's.
        let mut taken = 0;
        let words = self.words.into_iter().map(|slots| {
            let own = bits.of(slots) & !taken;
            taken |= own;
            own
        });
        let words = Vec::from_iter(words.filter(|slots| slots.count_ones() > 1));
        // Only terms tell which field has a part of a word.
        for clause in clauses.iter_mut().filter(|it| it.kind != ClauseKind::Term) {
            let partial = words.iter().filter(|&&word| clause.covers & word != word);
            clause.covers &= !partial.fold(0, |all, word| all | word);
        }
        let mut marks = self.marks;
        marks.dedup();
        self.exact_matches.retain(|_| self.stretch_count == 1);
        let node = Node::Coverage(Box::new(Coverage {
            clauses,
            substitutes: substitutes.collect(),
            whole_matches: self.whole.finish(),
            exact_matches: self.exact_matches,
            floor: bits.floor,
            words,
            marks,
        }));
        let are_required_enough = required_points > 0 && bits.floor.is_reached(0);
        Some(if are_required_enough { node.optional() } else { node })
    }

    /// Gives the bytes of each content word.
    fn add_slots(&mut self, query: &AnalyzedQuery, words: &Words) -> Vec<Range<usize>> {
        let first = self.slot_count();
        self.stretch_count += 1;
        self.slots.extend(slots(query, words, self.rule));
        for word in words.iter().filter(|_| self.has_several_fields) {
            self.words.push(self.slots_within(first, &query.bytes(word.units.clone())));
        }
        let found = words.content_words(&query.units).into_iter().map(|units| query.bytes(units));
        let found = Vec::from_iter(found);
        for bytes in &found {
            self.content_words.push(self.slots_within(first, bytes));
        }
        found
    }

    fn add_ordinary_fields(
        &mut self,
        settings: &Settings,
        stretch: &Stretch,
        first: usize,
        boost: Score,
    ) -> Vec<InOrdinary> {
        let mut all = Vec::new();
        let analyzers = settings.ordinary_defaults.iter().filter_map(|it| it.1.as_ref());
        for (field, analyzer) in (settings.han_fields.len()..).zip(analyzers) {
            self.clauses.set_field(field);
            // An untokenized field may hold a chunk, or all of them.
            let whole = (stretch.chunks.len() > 1).then_some(0..stretch.text.len());
            for bytes in stretch.chunks.iter().cloned().chain(whole) {
                let (mut terms, mut first_clause) = (Vec::new(), None);
                for evidence in evidence::in_ordinary(analyzer, &stretch.text, bytes.clone()) {
                    terms.push(evidence.node.clone());
                    let slots = self.slots_touching(first, &evidence.bytes);
                    first_clause =
                        first_clause.or(Some(self.clauses.add_evidence(evidence, boost, slots)));
                }
                let prominence = settings.prominence(analyzer.field);
                all.extend(first_clause.map(|first_clause| InOrdinary {
                    bytes,
                    terms,
                    first_clause,
                    prominence,
                }));
            }
        }
        all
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
