//! Makes one clause of the same evidence, in all fields and wherever the query has it.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use tantivy::Score;

use super::analyzed::AnalyzedQuery;
use super::evidence::{Evidence, EvidenceId, Source};
use crate::query::WEIGHTS;
use crate::search::plan::{Clause, ClauseIndexes, ClauseKind, Node, Slots};

#[derive(Default)]
pub(super) struct Clauses {
    pending: Vec<Pending>,
    known: FxHashMap<EvidenceId, usize>,
    /// The index of the field whose evidence is being added.
    field: usize,
}

/// Which bits a clause covers is known only once all the slots are.
struct Pending {
    /// One for each field, from the first evidence in it.
    nodes: SmallVec<[(usize, Node); 1]>,
    kind: ClauseKind,
    occurrences: SmallVec<[Occurrence; 1]>,
    requires: ClauseIndexes,
}

/// A place where the query has a clause, and its weight there.
type Occurrence = (Range<usize>, Score);

impl Clauses {
    /// The evidence that follows is in the field with this index.
    pub fn set_field(&mut self, field: usize) {
        self.field = field;
    }

    /// Gives the index of the clause, which is at `place` in the query.
    pub fn add_other(&mut self, node: Node, weight: Score, place: Range<usize>) -> usize {
        self.pending.push(Pending {
            nodes: smallvec![(self.field, node)],
            kind: ClauseKind::Other,
            occurrences: smallvec![(place, weight)],
            requires: ClauseIndexes::new(),
        });
        self.pending.len() - 1
    }

    /// Gives the index of its clause, which is at `place` in the query.
    pub fn add_evidence(&mut self, evidence: Evidence, boost: Score, place: Range<usize>) -> usize {
        let Evidence { node, weight, id, .. } = evidence;
        let kind = match node {
            Node::Key(_) => ClauseKind::Term,
            _ if id.source == Source::EarlyUnit => ClauseKind::Early,
            _ => ClauseKind::Phrase,
        };
        let index = *self.known.entry(id).or_insert(self.pending.len());
        let Some(known) = self.pending.get_mut(index) else {
            self.add_other(node, weight * boost, place);
            self.pending[index].kind = kind;
            return index;
        };
        known.occurrences.push((place, weight * boost));
        if known.nodes.iter().all(|&(field, _)| field != self.field) {
            known.nodes.push((self.field, node));
            // A pair is a term in one layout, and a phrase in the other.
            if kind != ClauseKind::Term {
                known.kind = kind;
            }
        }
        index
    }

    /// Notes the terms that each clause which needs positions requires.
    pub fn add_requirements(&mut self, query: &AnalyzedQuery, placements: &Placements) {
        for Placement { units, clause, .. } in &placements.0 {
            let Pending { kind, requires, .. } = &mut self.pending[*clause];
            if *kind != ClauseKind::Term && requires.is_empty() {
                let has_pairs = !query.may_lack_punctuation(units.clone());
                requires.extend(placements.grams(units.clone(), has_pairs).map(|it| it.clause));
            }
        }
    }

    /// `covered` gives the bits of a place.
    pub fn finish(self, covered: impl Fn(Range<usize>) -> Slots) -> Vec<Clause> {
        self.pending.into_iter().map(|clause| clause.finish(&covered)).collect()
    }
}

impl Pending {
    fn finish(self, covered: impl Fn(Range<usize>) -> Slots) -> Clause {
        let Self { mut nodes, kind, mut occurrences, requires } = self;
        occurrences.sort_by_key(|(place, _)| (place.start, place.end));
        let (mut weight, mut covers) = (0.0 as Score, 0);
        let mut times = 0;
        for same in occurrences.chunk_by(|a, b| a.0 == b.0) {
            // A pair may be a content word and a whole chunk too.
            let own = same.iter().map(|&(_, weight)| weight).fold(0.0, Score::max);
            weight = weight.max(own) + WEIGHTS.repeat * weight.min(own) / times.max(1) as Score;
            times += usize::from(own > 0.0);
            covers |= covered(same[0].0.clone());
        }
        let node = match nodes.len() {
            1 => nodes.remove(0).1,
            _ => Node::DisMax(nodes.into_iter().map(|(_, node)| node).collect()),
        };
        Clause { node, kind, weight: weight.min(Score::MAX), covers, requires }
    }
}

/// Where in a stretch a clause is.
pub(super) struct Placement {
    pub units: Range<usize>,
    pub clause: usize,
    pub source: Source,
    /// Whether it is a unit or a pair that every field has as a term.
    is_gram: bool,
}

/// Those of a stretch, in order of their units.
pub(super) struct Placements(Vec<Placement>);

impl Placements {
    /// Takes the units, index and source of each piece of evidence that was added to `clauses`.
    pub fn new(mut added: Vec<(Range<usize>, usize, Source)>, clauses: &Clauses) -> Self {
        added.sort_unstable_by_key(|(units, clause, _)| (units.start, units.end, *clause));
        added.dedup();
        let placement = |(units, clause, source): (_, usize, _)| {
            let is_gram =
                source == Source::Units && clauses.pending[clause].kind == ClauseKind::Term;
            Placement { units, clause, source, is_gram }
        };
        Self(added.into_iter().filter(|it| !it.0.is_empty()).map(placement).collect())
    }

    pub fn within(&self, units: Range<usize>) -> impl Iterator<Item = &Placement> {
        let rest = &self.0[self.0.partition_point(|it| it.units.start < units.start)..];
        let starting = rest.iter().take_while(move |it| it.units.start < units.end);
        starting.filter(move |it| it.units.end <= units.end)
    }

    /// The terms of a phrase of these `units`. One that may have any punctuation needs no pairs.
    pub fn grams(&self, units: Range<usize>, has_pairs: bool) -> impl Iterator<Item = &Placement> {
        self.within(units).filter(move |it| it.is_gram && (has_pairs || it.units.len() == 1))
    }
}
