//! Finds the keys and patterns of a plan in the values of one document.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxBuildHasher, FxHashMap};
use tantivy::schema::{Field, Schema};

use super::postings::{Postings, QueryKeys, Values};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::{Node, Plan};
use crate::snippet::{Span, outermost};

/// A question has about this many that are marked.
const USUAL_LEAVES: usize = 28;
/// Room for this many is not worth giving back.
const FEW_MATCHES: usize = 16;

/// A plan, with what all the texts of a page share.
pub(super) struct PreparedPlan {
    pub plan: Arc<Plan>,
    /// Those in each field of the schema.
    keys: Vec<OnceLock<Box<QueryKeys>>>,
}

impl PreparedPlan {
    pub fn new(plan: Arc<Plan>, schema: &Schema) -> Self {
        let keys = schema.fields().map(|_| OnceLock::new()).collect();
        Self { plan, keys }
    }
}

/// The index of a list of matches among those of [`Leaves`].
pub(super) type MatchesId = usize;

pub(super) struct Leaves<'a> {
    prepared: &'a PreparedPlan,
    field: &'a FieldAnalyzers,
    values: &'a Values<'a>,
    /// Each is read when it is first needed. Most keywords need no words.
    postings: [Option<Postings<'a>>; 2],
    /// A query may repeat itself, and neither time nor spans must grow with that.
    known: FxHashMap<&'a Node, MatchesId>,
    matches: Vec<Vec<Range<usize>>>,
}

impl<'a> Leaves<'a> {
    pub fn new(prepared: &'a PreparedPlan, field: &'a FieldAnalyzers, values: &'a Values) -> Self {
        let known = FxHashMap::with_capacity_and_hasher(USUAL_LEAVES, FxBuildHasher);
        let (postings, matches) = (Default::default(), Vec::with_capacity(USUAL_LEAVES));
        Self { prepared, field, values, postings, known, matches }
    }

    /// The matches of a key or a pattern. `None` if it is of another field.
    pub fn find(&mut self, leaf: &'a Node) -> Option<MatchesId> {
        if let Some(&id) = self.known.get(leaf) {
            return Some(id);
        }
        let mut ranges = match leaf {
            Node::Key(key) => self.postings(key.field())?.find_key(key),
            Node::Pattern(pattern) | Node::Pair(pattern, _) => {
                self.postings(pattern.keys().all[0].field())?.find_pattern(&**pattern)
            }
            _ => return None,
        };
        ranges.sort_unstable_by_key(|range| range.start);
        // Matches of 哈哈 in 哈哈哈… would outnumber the characters, phrase after phrase.
        ranges.dedup_by(|next, kept| {
            let overlaps = next.start < kept.end;
            kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
            overlaps
        });
        ranges.shrink_to(FEW_MATCHES);
        self.known.insert(leaf, self.matches.len());
        Some(self.add(ranges))
    }

    pub fn add(&mut self, matches: Vec<Range<usize>>) -> MatchesId {
        self.matches.push(matches);
        self.matches.len() - 1
    }

    pub fn is_empty(&self, id: MatchesId) -> bool {
        self.matches[id].is_empty()
    }

    /// All the matches of `ids`, as [`outermost`] gives them.
    pub fn spans(&self, mut ids: Vec<MatchesId>) -> Vec<Span> {
        ids.sort_unstable();
        ids.dedup();
        let spans = ids.into_iter().enumerate().flat_map(|(phrase, id)| {
            self.matches[id].iter().map(move |bytes| Span { bytes: bytes.clone(), phrase })
        });
        outermost(spans.collect())
    }

    /// The offsets at which words start, in order.
    pub fn word_starts(&self) -> Vec<usize> {
        let mut starts = Vec::new();
        for &(offset, value) in self.values {
            self.field.words.for_each_token(value, |word| starts.push(offset + word.offset_from));
        }
        starts
    }

    fn postings(&mut self, field: Field) -> Option<&Postings<'a>> {
        let analyzers = [&self.field.grams, &self.field.words];
        let index = analyzers.iter().position(|analyzer| analyzer.field == field)?;
        let PreparedPlan { plan, keys } = self.prepared;
        let keys = keys[field.field_id() as usize]
            .get_or_init(|| QueryKeys::new(&plan.root, field).into());
        Some(
            self.postings[index]
                .get_or_insert_with(|| Postings::new(keys, analyzers[index], self.values)),
        )
    }
}
