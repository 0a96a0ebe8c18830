//! Matches a key or a pattern.

use std::sync::Arc;

use smallvec::SmallVec;
use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::bm25::{Saturation, earliness, explain_bm25};
use super::matcher::{Branch, MARGIN, Matcher, Shared};
use super::postings::Cursor;
use super::work::{Cost, POSITIONS, POSTING};
use crate::search::plan::pattern::{Key, Pattern, Positions};

/// What a leaf searches for. Cursors are given by their indexes among the shared ones.
pub(super) enum LeafTarget {
    Key(Key, usize),
    /// With the cursor of each of its keys that the segment has.
    Pattern(Arc<dyn Pattern>, Vec<Option<usize>>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Similarity {
    Bm25,
    /// BM25, times the [`earliness`] of the first match.
    EarlyBm25,
    /// The whole weight.
    Constant,
}

pub(super) struct Leaf {
    target: LeafTarget,
    similarity: Similarity,
    /// The cursors that every match is in, rarest first.
    required: SmallVec<[usize; 6]>,
    weight: Score,
    saturation: Saturation,
    threshold: Score,
}

/// The matches in one document.
struct Matches {
    frequency: u32,
    /// What the similarity multiplies BM25 by.
    factor: Score,
}

impl Leaf {
    pub fn branch(
        target: LeafTarget,
        similarity: Similarity,
        weight: Score,
        saturation: Saturation,
        cursors: &[Cursor],
        max_doc: DocId,
    ) -> Branch {
        let mut required: SmallVec<[usize; 6]> = match &target {
            LeafTarget::Key(_, cursor) => [*cursor].into_iter().collect(),
            LeafTarget::Pattern(pattern, all) => {
                all[..pattern.keys().required].iter().flatten().copied().collect()
            }
        };
        required.sort_unstable_by_key(|&cursor| (cursors[cursor].cost(), cursor));
        required.dedup();
        let costs = required.iter().map(|&it| Cost::of_list(cursors[it].cost(), max_doc, POSTING));
        // A phrase mostly fails at its second key.
        let mut cost = Cost::of_all(costs.clone().take(2));
        if let LeafTarget::Pattern(..) = target {
            let with_keys = costs.take(2).map(|it| it.visited).product::<f32>();
            cost.work += with_keys * 2.0 * POSITIONS;
            cost.matched /= 2.0;
        }
        let leaf = Self { target, similarity, required, weight, saturation, threshold: Score::MIN };
        Branch::new(leaf, weight, cost)
    }

    /// A pattern matches no more often than `doc` has the least frequent of its required keys.
    #[inline]
    fn max_frequency(&self, doc: DocId, cursors: &mut [Cursor]) -> Option<u32> {
        let mut frequencies = self.required.iter().map(|&cursor| cursors[cursor].frequency(doc));
        frequencies.try_fold(u32::MAX, |least, frequency| Some(least.min(frequency?)))
    }

    #[inline]
    fn score_at(&self, doc: DocId, frequency: u32) -> Score {
        match self.similarity {
            Similarity::Constant => self.weight,
            _ => self.weight * self.saturation.share(doc, frequency),
        }
    }

    fn matches(&self, doc: DocId, shared: &mut Shared) -> Option<Matches> {
        let Shared { cursors, places, .. } = shared;
        let is_early = self.similarity == Similarity::EarlyBm25;
        match &self.target {
            LeafTarget::Key(_, cursor) if !is_early => {
                Some(Matches { frequency: cursors[*cursor].frequency(doc)?, factor: 1.0 })
            }
            _ if !self.is_worth_positions(doc, cursors) => None,
            LeafTarget::Key(_, cursor) => {
                let positions = cursors[*cursor].positions(doc);
                let factor = earliness(*positions.first()?);
                Some(Matches { frequency: positions.len() as u32, factor })
            }
            LeafTarget::Pattern(pattern, keys) => {
                pattern.find(&mut Document { doc, keys, cursors }, places);
                let first = places.first()?.start;
                let frequency = match places.len() {
                    1 => 1,
                    count => self.max_frequency(doc, cursors)?.min(count as u32),
                };
                Some(Matches { frequency, factor: if is_early { earliness(first) } else { 1.0 } })
            }
        }
    }

    /// Positions are costly, and are not read for a score that cannot matter.
    #[inline]
    fn is_worth_positions(&self, doc: DocId, cursors: &mut [Cursor]) -> bool {
        if self.threshold > 0.0 {
            let max_frequency = self.max_frequency(doc, cursors);
            return max_frequency
                .is_some_and(|it| self.score_at(doc, it) * MARGIN > self.threshold);
        }
        // A long phrase mostly fails early, and then its commoner keys need not be sought.
        self.required.iter().take(2).all(|&cursor| cursors[cursor].next(doc) == doc)
    }
}

impl Matcher for Leaf {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let mut docs = self.required.iter().map(|&cursor| shared.cursors[cursor].next(target));
        docs.find(|&doc| doc > target).unwrap_or(target)
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let Matches { frequency, factor } = self.matches(doc, shared)?;
        Some(self.score_at(doc, frequency) * factor)
    }

    fn upper_bound(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let max_frequency = self.max_frequency(doc, &mut shared.cursors);
        Some(max_frequency.map_or(0.0, |frequency| self.score_at(doc, frequency)))
    }

    fn set_threshold(&mut self, threshold: Score) {
        self.threshold = threshold;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let keys = match &self.target {
            LeafTarget::Key(key, _) => std::slice::from_ref(key),
            LeafTarget::Pattern(pattern, _) => {
                &pattern.keys().all[..pattern.keys().required.max(1)]
            }
        };
        let matches = self.matches(doc, shared).unwrap_or(Matches { frequency: 0, factor: 0.0 });
        let mut explanation = explain_bm25(keys, score, self.weight, matches.frequency);
        match self.similarity {
            Similarity::Bm25 => {}
            Similarity::EarlyBm25 => {
                explanation.add_const("earliness of the first match", matches.factor);
            }
            Similarity::Constant => {
                explanation.add_const("share of the weight, at any frequency", 1.0)
            }
        }
        explanation
    }
}

struct Document<'a> {
    doc: DocId,
    keys: &'a [Option<usize>],
    cursors: &'a mut [Cursor],
}

impl Positions for Document<'_> {
    fn of(&mut self, key: usize) -> &[u32] {
        self.keys[key].map_or(&[], |cursor| self.cursors[cursor].positions(self.doc))
    }
}
