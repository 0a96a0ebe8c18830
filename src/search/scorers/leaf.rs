//! Matches a key or a pattern.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};
use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::bm25::Saturation;
use super::cursors::Cursor;
use super::matcher::{Branch, MARGIN, Matcher, Shared};
use super::sieve::Needs;
use crate::search::pattern::{Key, Pattern, Positions};

pub(super) enum Sought {
    Key(Key),
    /// With the cursor of each of its keys that the segment has.
    Pattern(Arc<dyn Pattern>, Vec<Option<usize>>),
}

pub(super) struct Leaf {
    sought: Sought,
    /// The cursors that every match is in, rarest first.
    needed: SmallVec<[usize; 6]>,
    weight: Score,
    saturation: Saturation,
    need: Score,
}

impl Leaf {
    pub fn branch(
        sought: Sought,
        mut needed: SmallVec<[usize; 6]>,
        weight: Score,
        saturation: Saturation,
        cursors: &[Cursor],
    ) -> Branch {
        needed.sort_unstable_by_key(|&cursor| (cursors[cursor].cost(), cursor));
        needed.dedup();
        let cost = cursors[needed[0]].cost();
        let listed = needed.iter().filter(|&&cursor| cursors[cursor].is_listed);
        let needs = Needs::new(listed.map(|&cursor| smallvec![(cursors[cursor].cost(), cursor)]));
        let leaf = Self { sought, needed, weight, saturation, need: Score::MIN };
        Branch::new(leaf, weight, cost).needing(needs)
    }

    /// That of the needed key that `doc` has least often.
    #[inline]
    fn least_frequency(&self, doc: DocId, cursors: &mut [Cursor]) -> Option<u32> {
        let mut frequencies = self.needed.iter().map(|&cursor| cursors[cursor].frequency(doc));
        frequencies.try_fold(u32::MAX, |least, frequency| Some(least.min(frequency?)))
    }

    #[inline]
    fn score_at(&self, doc: DocId, frequency: u32) -> Score {
        self.weight * self.saturation.share(doc, frequency)
    }

    fn frequency(&self, doc: DocId, shared: &mut Shared) -> Option<u32> {
        let most = self.least_frequency(doc, &mut shared.cursors)?;
        let Sought::Pattern(pattern, keys) = &self.sought else { return Some(most) };
        if self.need > 0.0 && self.score_at(doc, most) * MARGIN <= self.need {
            return None;
        }
        pattern.find(&mut Document { doc, keys, cursors: &mut shared.cursors }, &mut shared.places);
        (!shared.places.is_empty()).then(|| most.min(shared.places.len() as u32))
    }
}

impl Matcher for Leaf {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        let mut docs = self.needed.iter().map(|&cursor| shared.cursors[cursor].next(target));
        docs.find(|&doc| doc > target).unwrap_or(target)
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        Some(self.score_at(doc, self.frequency(doc, shared)?))
    }

    fn estimate(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let most = self.least_frequency(doc, &mut shared.cursors);
        Some(most.map_or(0.0, |most| self.score_at(doc, most)))
    }

    fn narrow(&mut self, need: Score) {
        self.need = need;
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let keys = match &self.sought {
            Sought::Key(key) => std::slice::from_ref(key),
            Sought::Pattern(pattern, _) => pattern.keys().needed(),
        };
        explain_bm25(keys, score, self.weight, self.frequency(doc, shared).unwrap_or(0))
    }
}

pub(super) fn explain_bm25(
    keys: &[Key],
    score: Score,
    weight: Score,
    frequency: u32,
) -> Explanation {
    let describe = |key: &Key| {
        let terms =
            key.terms().iter().map(|it| String::from_utf8_lossy(it.serialized_value_bytes()));
        Vec::from_iter(terms).join("|") + if matches!(key, Key::Prefix(_)) { "*" } else { "" }
    };
    let terms = Vec::from_iter(keys.iter().map(describe)).join(" ");
    let description = format!("BM25 of {terms:?} in field {}", keys[0].field().field_id());
    let mut explanation = Explanation::new_with_string(description, score);
    explanation.add_const("weight × idf × 2.2", weight);
    explanation.add_const("frequency", frequency as Score);
    explanation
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
