//! Finds the documents that have the terms which every match requires, many at a time.
//!
//! Single characters are common, and leapfrogging from one cursor's document to another's spends
//! its time on branches that cannot be predicted. Writing a byte for each posting is faster, and
//! spares the cursors their seeking.

mod required_terms;

use tantivy::{DocId, TERMINATED};

pub(super) use self::required_terms::RequiredTerms;
use self::required_terms::{Disjunction, doc_freq};
use super::postings::{COLUMN_LENGTH, ColumnSet, Cursor};

/// A wider disjunction turns too few documents away to be worth reading.
const MAX_KEYS: usize = 4;
/// Leapfrogging is as fast if a required key is rarer than this.
const MIN_DOC_FREQ: u64 = 128;

pub(super) struct Prefilter {
    /// Their cursors have columns.
    disjunctions: Vec<Disjunction>,
    /// The documents that the columns hold now, and those of them that passed.
    start: DocId,
    end: DocId,
    passed: ColumnSet,
}

impl Prefilter {
    /// `None` where it would not pay. It reads only the cursors that are of one term.
    pub fn new(required: &RequiredTerms, is_term: impl Fn(usize) -> bool) -> Option<Self> {
        let is_readable = |keys: &&Disjunction| {
            keys.len() <= MAX_KEYS && keys.iter().all(|key| is_term(key.cursor))
        };
        let disjunctions = Vec::from_iter(required.0.iter().filter(is_readable).cloned());
        let pays = disjunctions.len() > 1 && doc_freq(&required.0[0]) >= MIN_DOC_FREQ;
        pays.then_some(Self { disjunctions, start: 0, end: 0, passed: ColumnSet::EMPTY })
    }

    /// The cursors that must be given columns.
    pub fn cursors(&self) -> impl Iterator<Item = usize> {
        self.disjunctions.iter().flatten().map(|key| key.cursor)
    }

    /// The first document from `target` on that satisfies every disjunction.
    #[inline]
    pub fn next(&mut self, mut target: DocId, cursors: &mut [Cursor]) -> DocId {
        loop {
            if target >= self.end {
                self.fill(target, cursors);
            }
            if self.start == TERMINATED {
                return TERMINATED;
            }
            if let Some(index) = self.passed.iter_from(target.saturating_sub(self.start)).next() {
                return self.start + index;
            }
            target = self.end;
        }
    }

    fn fill(&mut self, target: DocId, cursors: &mut [Cursor]) {
        let rarest = self.disjunctions[0].iter();
        let docs = rarest
            .filter_map(|key| Some(cursors[key.cursor].column.as_mut()?.postings.seek(target)));
        let start = docs.min().unwrap_or(TERMINATED);
        (self.start, self.end) = (start, (start + COLUMN_LENGTH as DocId).min(TERMINATED));
        self.passed = ColumnSet::FULL;
        for keys in &self.disjunctions {
            if start == TERMINATED || self.passed.is_empty() {
                return;
            }
            let mut found = ColumnSet::EMPTY;
            for key in keys {
                if let Some(column) = &mut cursors[key.cursor].column {
                    // The rarer come first, so that the commoner are read for few documents.
                    column.fill(start, &self.passed);
                    column.add_to(&mut found);
                }
            }
            self.passed.intersect(&found);
        }
    }
}
