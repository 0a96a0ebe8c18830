//! The vocabulary of a commit, with that of a segment which came after it.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use super::{Gap, IndexVocabulary, Limits, Nearby, Terms, Visit, Vocabulary, Wanted};

/// Nothing tells whether the segment has new documents, or is a merge of committed ones. So each
/// count is the greater of the two, not their sum, and a merge changes no answer.
pub(in crate::search) struct OverlayVocabulary {
    pub committed: IndexVocabulary,
    pub later: IndexVocabulary,
    pub both: IndexVocabulary,
}

impl OverlayVocabulary {
    fn greater(&self, count: impl Fn(&IndexVocabulary) -> u64) -> u64 {
        count(&self.committed).max(count(&self.later))
    }
}

impl Vocabulary for OverlayVocabulary {
    fn is_collection(&self) -> bool {
        true
    }

    fn may_hold(&self, substring: &str) -> bool {
        self.both.may_hold(substring)
    }

    fn max_doc_freq(&self, substring: &str, limit: u64) -> u64 {
        self.greater(|it| it.max_doc_freq(substring, limit))
    }

    fn count(&self, substring: &str, limits: Limits) -> u64 {
        self.greater(|it| it.count(substring, limits))
    }

    /// Where the commit has too many candidates to tell, a part of it must not tell either.
    fn fillers(&self, gap: &Gap) -> BTreeSet<char> {
        self.committed.fillers(gap)
    }

    fn nearby(&self, terms: Terms, nearby: &Nearby) -> BTreeSet<String> {
        self.both.nearby(terms, nearby)
    }

    fn doc_freq(&self, terms: Terms, term: &str, limit: u64) -> u64 {
        self.greater(|it| it.doc_freq(terms, term, limit))
    }

    fn scan(
        &self,
        terms: Terms,
        range: Range<&str>,
        wanted: Wanted,
        visit: Visit,
    ) -> ControlFlow<()> {
        self.both.scan(terms, range, wanted, visit)
    }
}
