//! The documents of a segment that a search may see: those that are alive and pass its filters.

use std::cell::RefCell;
use std::sync::Arc;

use tantivy::query::{AllScorer, Scorer, Weight};
use tantivy::{COLLECT_BLOCK_BUFFER_LEN, DocId, SegmentReader};

pub(super) struct Visible {
    segment: SegmentReader,
    filters: RefCell<Vec<Filter>>,
}

/// A document this far past those that were read is sought instead.
const NEAR: DocId = 256;
/// Some filters do all their work in making a scorer, so only so many are made to seek with.
const MAX_PROBES: usize = 6;

/// A scorer only goes forward. One reads the first documents, in which most terms are seen, and
/// keeps them. The few documents of a rare term are sought with another.
struct Filter {
    weight: Arc<dyn Weight>,
    scorer: Option<Box<dyn Scorer>>,
    passed: Vec<u64>,
    /// With the last document that it sought.
    probe: Option<(Box<dyn Scorer>, DocId)>,
    probes: usize,
}

impl Visible {
    /// `None` if all documents are.
    pub fn new(segment: &SegmentReader, filters: &[Arc<dyn Weight>]) -> Option<Self> {
        let filter = |weight: &Arc<_>| Filter {
            weight: Arc::clone(weight),
            scorer: None,
            passed: Vec::new(),
            probe: None,
            probes: 0,
        };
        (segment.has_deletes() || !filters.is_empty()).then(|| Self {
            segment: segment.clone(),
            filters: RefCell::new(filters.iter().map(filter).collect()),
        })
    }

    /// `doc` if it is visible, or else a later document before which none is.
    pub fn next(&self, doc: DocId) -> DocId {
        let mut filters = self.filters.borrow_mut();
        let mut docs = filters.iter_mut().map(|filter| filter.next(doc, &self.segment));
        docs.find(|&next| next > doc)
            .unwrap_or_else(|| doc + DocId::from(self.segment.is_deleted(doc)))
    }
}

impl Filter {
    fn next(&mut self, doc: DocId, segment: &SegmentReader) -> DocId {
        // The search itself reports the error.
        let all = |_| Box::new(AllScorer::new(segment.max_doc())) as _;
        let open = || self.weight.scorer(segment, 1.0).unwrap_or_else(all);
        if doc.saturating_sub(NEAR) > self.scorer.as_ref().map_or(0, |it| it.doc()) {
            self.probe.take_if(|(_, sought)| *sought > doc);
            if self.probe.is_none() && self.probes < MAX_PROBES {
                (self.probe, self.probes) = (Some((open(), doc)), self.probes + 1);
            }
            if let Some((probe, sought)) = &mut self.probe {
                *sought = doc;
                return if probe.doc() < doc { probe.seek(doc) } else { probe.doc() };
            }
        }
        let scorer = self.scorer.get_or_insert_with(open);
        self.passed.resize(segment.max_doc().div_ceil(64) as usize, 0);
        while scorer.doc() <= doc {
            let mut buffer = [0; COLLECT_BLOCK_BUFFER_LEN];
            let count = scorer.fill_buffer(&mut buffer);
            buffer[..count].iter().for_each(|&it| self.passed[it as usize / 64] |= 1 << (it % 64));
        }
        let (word, unread) = (doc as usize / 64, scorer.doc());
        let rest = self.passed[word + 1..].iter().take((unread - doc) as usize / 64 + 1);
        let words = [self.passed[word] & u64::MAX << (doc % 64)].into_iter().chain(rest.copied());
        let found = (word..).zip(words).find(|&(_, bits)| bits != 0);
        found.map_or(unread, |(word, bits)| 64 * word as DocId + bits.trailing_zeros())
    }
}
