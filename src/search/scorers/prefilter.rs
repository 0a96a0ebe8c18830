//! Finds the documents that have the terms which every match requires, many at a time.
//!
//! Single characters are common, and leapfrogging from one cursor's document to another's spends
//! its time on branches that cannot be predicted. Writing a byte for each posting is faster, and
//! spares the cursors their seeking.

use tantivy::{DocId, TERMINATED};

use super::postings::{COLUMN_LENGTH, ColumnSet, Cursor};

pub(super) struct Prefilter {
    /// Indexes of cursors that have columns. A match has one of each list, and the rarest come first.
    disjunctions: Vec<Vec<usize>>,
    /// The documents that the columns hold now, and those of them that passed.
    start: DocId,
    end: DocId,
    passed: ColumnSet,
}

impl Prefilter {
    pub fn new(disjunctions: Vec<Vec<usize>>) -> Self {
        Self { disjunctions, start: 0, end: 0, passed: ColumnSet::EMPTY }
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
        let docs =
            rarest.filter_map(|&key| Some(cursors[key].column.as_mut()?.postings.seek(target)));
        let start = docs.min().unwrap_or(TERMINATED);
        (self.start, self.end) = (start, (start + COLUMN_LENGTH as DocId).min(TERMINATED));
        self.passed = ColumnSet::FULL;
        for keys in &self.disjunctions {
            if start == TERMINATED || self.passed.is_empty() {
                return;
            }
            let mut found = ColumnSet::EMPTY;
            for &key in keys {
                if let Some(column) = &mut cursors[key].column {
                    // The rarer come first, so that the commoner are read for few documents.
                    column.fill(start, &self.passed);
                    column.add_to(&mut found);
                }
            }
            self.passed.intersect(&found);
        }
    }
}
