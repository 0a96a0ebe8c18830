//! The postings of a set of terms, as those of one.

use std::io;

use tantivy::postings::{Postings, TermInfo};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocId, DocSet, InvertedIndexReader, TERMINATED};

use crate::search::plan::pattern::Key;

/// Reading the terms one after another keeps only one of them open, so a set may be any size.
pub(in crate::search::scorers) struct Merged {
    /// Each occurrence, as its document and position, in order.
    occurrences: Vec<(DocId, u32)>,
    passed: usize,
}

impl Merged {
    pub fn read(
        index: &InvertedIndexReader,
        key: &Key,
        record: IndexRecordOption,
    ) -> io::Result<Self> {
        // Without positions, each document has the set once.
        let (mut occurrences, mut positions) = (Vec::new(), vec![0]);
        let mut add = |info: &TermInfo| -> io::Result<()> {
            let mut postings = index.read_postings_from_terminfo(info, record)?;
            while postings.doc() != TERMINATED {
                if record.has_positions() {
                    postings.positions(&mut positions);
                }
                occurrences.extend(positions.iter().map(|&at| (postings.doc(), at)));
                postings.advance();
            }
            Ok(())
        };
        if let Key::Prefix(prefix) = key {
            let prefix = prefix.serialized_value_bytes();
            let mut terms = index.terms().range().ge(prefix).into_stream()?;
            while terms.advance() && terms.key().starts_with(prefix) {
                add(terms.value())?;
            }
        } else {
            for term in key.terms() {
                index.get_term_info(term)?.iter().try_for_each(&mut add)?;
            }
        }
        occurrences.sort_unstable();
        occurrences.dedup();
        Ok(Self { occurrences, passed: 0 })
    }

    pub fn len(&self) -> usize {
        self.occurrences.len()
    }

    pub fn documents(&self) -> Vec<DocId> {
        self.occurrences.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0).collect()
    }

    pub fn seek(&mut self, target: DocId) -> DocId {
        while self.occurrences.get(self.passed).is_some_and(|&(doc, _)| doc < target) {
            self.passed += 1;
        }
        self.occurrences.get(self.passed).map_or(TERMINATED, |&(doc, _)| doc)
    }

    /// Those in the current document.
    pub fn positions(&self) -> impl Iterator<Item = u32> {
        let rest = &self.occurrences[self.passed..];
        rest.iter().take_while(|(doc, _)| *doc == rest[0].0).map(|&(_, at)| at)
    }
}
