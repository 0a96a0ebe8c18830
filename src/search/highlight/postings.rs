//! Where the keys of a plan are in the values of one document.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tantivy::schema::Field;

use crate::search::field::{Analyzer, WithoutSymbols};
use crate::search::plan::Node;
use crate::search::plan::pattern::{Key, Pattern, Positions};

/// tantivy leaves this many positions empty between two values.
const POSITION_GAP: usize = 1;

/// Room is made for this many positions at a time.
const USUAL_POSITIONS: usize = 256;

/// Each value of a field after its offset, as if they made one text.
pub(super) type Values<'a> = [(usize, &'a str)];

type KeysByBytes = FxHashMap<Box<[u8]>, SmallVec<[usize; 1]>>;

/// The keys that a plan has in one field, numbered. No other term of a text is kept.
#[derive(Default)]
pub(super) struct QueryKeys {
    ids: FxHashMap<Key, usize>,
    by_term: KeysByBytes,
    by_prefix: KeysByBytes,
    /// A Bloom filter of `by_term`, which most terms of a text fail.
    filter: [u64; 32],
    /// Those among `by_prefix`.
    prefix_lengths: Vec<usize>,
}

impl QueryKeys {
    pub fn new(root: &Node, field: Field) -> Self {
        let mut keys = Self::default();
        root.for_each_key(&mut |key, _| {
            if key.field() == field && !keys.ids.contains_key(key) {
                let id = keys.ids.len();
                keys.ids.insert(key.clone(), id);
                let is_prefix = matches!(key, Key::Prefix(_));
                let ids = if is_prefix { &mut keys.by_prefix } else { &mut keys.by_term };
                for term in key.terms() {
                    let bytes = term.serialized_value_bytes();
                    ids.entry(bytes.into()).or_default().push(id);
                    let (word, bit) = place_in_filter(bytes);
                    keys.filter[word] |= bit;
                }
            }
        });
        keys.prefix_lengths.extend(keys.by_prefix.keys().map(|prefix| prefix.len()));
        keys.prefix_lengths.sort_unstable();
        keys.prefix_lengths.dedup();
        keys
    }

    /// Visits the keys that stand for `term`.
    #[inline]
    fn for_each_of(&self, term: &[u8], mut visit: impl FnMut(usize)) {
        let (word, bit) = place_in_filter(term);
        if self.filter[word] & bit != 0 {
            self.by_term.get(term).into_iter().flatten().for_each(|&id| visit(id));
        }
        for prefix in self.prefix_lengths.iter().map_while(|&length| term.get(..length)) {
            self.by_prefix.get(prefix).into_iter().flatten().for_each(|&id| visit(id));
        }
    }
}

/// By the last two bytes, in which CJK characters differ most.
#[inline]
fn place_in_filter(term: &[u8]) -> (usize, u64) {
    let [before, last] = term.last_chunk().copied().unwrap_or_default();
    (usize::from(before % 32), 1 << (last % 64))
}

/// A short text has most keys only a few times.
#[derive(Clone, Default)]
struct Occurrences {
    positions: SmallVec<[u32; 4]>,
    bytes: SmallVec<[Range<usize>; 2]>,
}

pub(super) struct Postings<'a> {
    keys: &'a QueryKeys,
    /// Those of each key.
    occurrences: Vec<Occurrences>,
    /// For each position, the offset at which a key starts there, and that at which one ends.
    edges: Vec<(usize, usize)>,
}

impl<'a> Postings<'a> {
    pub fn new(keys: &'a QueryKeys, analyzer: &Analyzer, values: &Values) -> Self {
        let mut all = vec![Occurrences::default(); keys.ids.len()];
        let mut edges = vec![(0, 0); USUAL_POSITIONS];
        let mut next_position = 0;
        for &(offset, value) in values {
            let (first_position, mut is_word) = (next_position, WithoutSymbols::test());
            analyzer.for_each_token(value, |token| {
                let (start, is_word) = (first_position + token.position, is_word(token));
                let end = start + token.position_length;
                next_position = next_position.max(end + POSITION_GAP);
                keys.for_each_of(token.text.as_bytes(), |id| {
                    let bytes = offset + token.offset_from..offset + token.offset_to;
                    // A phrase that ends in C does not take in the signs of C++.
                    if is_word {
                        if edges.len() <= end {
                            edges.resize(end + USUAL_POSITIONS, (0, 0));
                        }
                        (edges[start].0, edges[end].1) = (bytes.start, bytes.end);
                    }
                    // Two terms of a set may share a position.
                    if all[id].positions.last() != Some(&(start as u32)) {
                        all[id].positions.push(start as u32);
                    }
                    all[id].bytes.push(bytes);
                });
            });
        }
        Self { keys, occurrences: all, edges }
    }

    /// The bytes of each occurrence.
    pub fn find_key(&self, key: &Key) -> Vec<Range<usize>> {
        self.of(key).bytes.to_vec()
    }

    /// The bytes of each match.
    pub fn find_pattern(&self, pattern: &dyn Pattern) -> Vec<Range<usize>> {
        let (keys, mut lists, mut places) = (pattern.keys(), Lists(SmallVec::new()), Vec::new());
        for (index, key) in keys.all.iter().enumerate() {
            let positions = &self.of(key).positions;
            if positions.is_empty() && index < keys.required {
                return Vec::new();
            }
            lists.0.push(positions);
        }
        pattern.find(&mut lists, &mut places);
        let edge = |position: u32| self.edges.get(position as usize).copied().unwrap_or_default();
        let ranges = places.iter().map(|place| edge(place.start).0..edge(place.end).1);
        ranges.filter(|bytes| !bytes.is_empty()).collect()
    }

    fn of(&self, key: &Key) -> &Occurrences {
        &self.occurrences[self.keys.ids[key]]
    }
}

/// The positions of each key of a pattern.
struct Lists<'a>(SmallVec<[&'a [u32]; 8]>);

impl Positions for Lists<'_> {
    fn of(&mut self, key: usize) -> &[u32] {
        self.0[key]
    }
}
