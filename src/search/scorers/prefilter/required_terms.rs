//! The terms that every match of a branch has, as an `AND` of `OR`s.

use smallvec::{SmallVec, smallvec};

use crate::search::scorers::postings::Cursor;

/// Beyond these, knowing more turns few more documents away.
const MAX_DISJUNCTIONS: usize = 8;
const MAX_KEYS_IN_DISJUNCTION: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search::scorers) struct RequiredKey {
    /// Its index among the shared cursors.
    pub cursor: usize,
    doc_freq: u64,
}

/// Keys of which a match has at least one.
pub(in crate::search::scorers) type Disjunction = SmallVec<[RequiredKey; 2]>;

/// Some of the disjunctions that every match satisfies, the rarest first. It may be none.
#[derive(Clone, Default)]
pub(in crate::search::scorers) struct RequiredTerms(pub Vec<Disjunction>);

impl RequiredTerms {
    pub fn new(disjunctions: impl IntoIterator<Item = Disjunction>) -> Self {
        let mut all = Vec::from_iter(disjunctions);
        all.sort_unstable_by_key(doc_freq);
        let mut kept = Vec::<Disjunction>::new();
        for keys in all {
            let is_implied =
                kept.iter().any(|narrower| narrower.iter().all(|it| keys.contains(it)));
            if !is_implied && kept.len() < MAX_DISJUNCTIONS {
                kept.push(keys);
            }
        }
        Self(kept)
    }

    /// The keys of the `cursors` with these `indexes`.
    pub fn all_of(indexes: &[usize], cursors: &[Cursor]) -> Self {
        Self::new(
            indexes
                .iter()
                .map(|&cursor| smallvec![RequiredKey { cursor, doc_freq: cursors[cursor].cost() }]),
        )
    }

    /// What a match of either has.
    pub fn or(&self, other: &Self) -> Self {
        let union = |a: &Disjunction, b: &Disjunction| {
            Disjunction::from_iter(a.iter().chain(b.iter().filter(|it| !a.contains(it))).copied())
        };
        let unions = self.0.iter().flat_map(|a| other.0.iter().map(move |b| union(a, b)));
        Self::new(unions.filter(|keys| keys.len() <= MAX_KEYS_IN_DISJUNCTION))
    }
}

/// No more documents than this satisfy it.
pub(super) fn doc_freq(keys: &Disjunction) -> u64 {
    keys.iter().map(|key| key.doc_freq).sum()
}
