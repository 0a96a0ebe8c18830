//! Finds the documents that have the terms which every match needs, many at a time.
//!
//! Single characters are common, and leaping from one cursor's document to another's spends its
//! time on branches that cannot be predicted. Writing a byte for each posting is faster, and spares
//! the cursors their seeking.

use smallvec::SmallVec;
use tantivy::{DocId, TERMINATED};

use super::column::{DOCUMENTS, Stretch};
use super::cursors::Cursor;

const MOST_CLAUSES: usize = 8;
const MOST_KEYS_IN_CLAUSE: usize = 8;
/// A wider clause turns too few documents away to be worth reading.
const MOST_SIFTED_KEYS: usize = 4;

/// Keys of which a match has at least one, each as its number of documents and its cursor.
pub(super) type Clause = SmallVec<[(u64, usize); 2]>;

/// Some of the clauses that every match satisfies, the rarest first.
#[derive(Clone, Default)]
pub(super) struct Needs(pub Vec<Clause>);

impl Needs {
    pub fn new(clauses: impl IntoIterator<Item = Clause>) -> Self {
        let mut all = Vec::from_iter(clauses);
        all.sort_unstable_by_key(size);
        let mut kept = Vec::<Clause>::new();
        for clause in all {
            let is_implied = kept.iter().any(|it| it.iter().all(|term| clause.contains(term)));
            if !is_implied && kept.len() < MOST_CLAUSES {
                kept.push(clause);
            }
        }
        Self(kept)
    }

    /// What a match of either has.
    pub fn or(&self, other: &Self) -> Self {
        let union = |a: &Clause, b: &Clause| {
            Clause::from_iter(a.iter().chain(b.iter().filter(|term| !a.contains(term))).copied())
        };
        let unions = self.0.iter().flat_map(|a| other.0.iter().map(move |b| union(a, b)));
        Self::new(unions.filter(|clause| clause.len() <= MOST_KEYS_IN_CLAUSE))
    }

    /// The clauses that a sieve is to read, if any. Leaping is as fast for a rare key, or a lone one.
    pub fn worth_sifting(&self, is_term: impl Fn(usize) -> bool) -> Option<Self> {
        let is_readable = |clause: &&Clause| {
            clause.len() <= MOST_SIFTED_KEYS && clause.iter().all(|&(_, cursor)| is_term(cursor))
        };
        let readable = Vec::from_iter(self.0.iter().filter(is_readable).cloned());
        (readable.len() > 1 && size(&self.0[0]) >= 128).then_some(Self(readable))
    }
}

fn size(clause: &Clause) -> u64 {
    clause.iter().map(|&(cost, _)| cost).sum()
}

pub(super) struct Sieve {
    /// The cursors of these have columns.
    needs: Needs,
    start: DocId,
    end: DocId,
    passed: Stretch,
}

impl Sieve {
    pub fn new(needs: Needs) -> Self {
        Self { needs, start: 0, end: 0, passed: Stretch::EMPTY }
    }

    /// The first document from `target` on that satisfies every clause.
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
        let rarest = self.needs.0[0].iter();
        let docs = rarest.filter_map(|&(_, at)| Some(cursors[at].column.as_mut()?.seek(target)));
        let start = docs.min().unwrap_or(TERMINATED);
        (self.start, self.end) = (start, (start + DOCUMENTS as DocId).min(TERMINATED));
        self.passed = Stretch::FULL;
        for clause in &self.needs.0 {
            if start == TERMINATED || self.passed.is_empty() {
                return;
            }
            let mut found = Stretch::EMPTY;
            for &(_, cursor) in clause {
                if let Some(column) = &mut cursors[cursor].column {
                    column.fill(start, &self.passed);
                    column.add_to(&mut found);
                }
            }
            self.passed.intersect(&found);
        }
    }
}
