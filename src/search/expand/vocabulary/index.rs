//! The vocabulary of an index.
//!
//! What cannot be read counts as held where it can, so that the search for it reports the error.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use tantivy::schema::Field;
use tantivy::termdict::TermMerger;
use tantivy::{InvertedIndexReader, SegmentReader};

use super::intersection::Intersection;
use super::{Gap, Limits, Nearby, Terms, Visit, Vocabulary, grams, units};

/// The tantivy fields of one searched text.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Fields {
    pub words: Field,
    pub units: Field,
    /// Whether `units` has each two neighbouring CJK units too.
    pub has_pairs: bool,
}

/// The terms of some texts of an index.
pub(in crate::search) struct IndexVocabulary {
    texts: Vec<Text>,
}

/// The fields of one text, in each segment.
struct Text {
    words: Vec<Arc<InvertedIndexReader>>,
    units: Vec<Arc<InvertedIndexReader>>,
    has_pairs: bool,
}

impl IndexVocabulary {
    pub fn new(segments: &[SegmentReader], texts: &[Fields]) -> tantivy::Result<Self> {
        let open = |field| -> tantivy::Result<Vec<_>> {
            segments.iter().map(|segment| segment.inverted_index(field)).collect()
        };
        let text = |&Fields { words, units, has_pairs }| {
            Ok(Text { words: open(words)?, units: open(units)?, has_pairs })
        };
        Ok(Self { texts: texts.iter().map(text).collect::<tantivy::Result<_>>()? })
    }

    fn readers(&self, terms: Terms) -> impl Iterator<Item = &Arc<InvertedIndexReader>> {
        self.texts.iter().flat_map(move |text| text.readers(terms))
    }
}

impl Text {
    fn readers(&self, terms: Terms) -> &[Arc<InvertedIndexReader>] {
        match terms {
            Terms::Words => &self.words,
            Terms::Units => &self.units,
        }
    }

    fn has(&self, terms: Terms, term: &str) -> bool {
        self.readers(terms).iter().any(|it| !matches!(it.terms().term_ord(term), Ok(None)))
    }

    fn doc_freq(&self, terms: Terms, term: &str) -> u64 {
        let infos = self.readers(terms).iter().filter_map(|it| it.terms().get(term).ok()?);
        infos.map(|info| u64::from(info.doc_freq)).sum()
    }

    fn max_doc_freq(&self, substring: &str) -> u64 {
        let mut least = None;
        for (_, gram) in grams(substring, self.has_pairs) {
            match self.doc_freq(Terms::Units, gram) {
                0 => return 0,
                doc_freq => least = Some(doc_freq.min(least.unwrap_or(doc_freq))),
            }
        }
        least.unwrap_or(0)
    }
}

impl Vocabulary for IndexVocabulary {
    fn is_collection(&self) -> bool {
        true
    }

    fn may_hold(&self, substring: &str) -> bool {
        // Each gram may be in another segment: after a merge, nothing would tell.
        let has_all = |text: &Text| {
            grams(substring, text.has_pairs).all(|(_, gram)| text.has(Terms::Units, gram))
        };
        self.texts.iter().any(has_all)
    }

    fn max_doc_freq(&self, substring: &str) -> u64 {
        self.texts.iter().map(|text| text.max_doc_freq(substring)).sum()
    }

    fn count(&self, substring: &str, limits: Limits) -> u64 {
        let (mut matches, mut candidates) = (0, 0);
        for text in &self.texts {
            if grams(substring, text.has_pairs).nth(1).is_none() {
                matches += text.max_doc_freq(substring);
                continue;
            }
            for reader in &text.units {
                let Ok(mut docs) = Intersection::open(reader, grams(substring, text.has_pairs))
                else {
                    return limits.matches;
                };
                while docs.advance().is_some() {
                    candidates += 1;
                    matches += u64::from(!docs.starts().is_empty());
                    // Both give one answer, so it does not matter which comes first.
                    if matches >= limits.matches || candidates > limits.candidates {
                        return limits.matches;
                    }
                }
            }
        }
        matches.min(limits.matches)
    }

    fn fillers(&self, gap: &Gap) -> BTreeSet<char> {
        let (mut fillers, mut candidates) = (BTreeSet::new(), 0);
        let position = units(gap.before).count() as u32;
        for text in &self.texts {
            for reader in &text.units {
                let after = grams(gap.after, text.has_pairs);
                let after = after.map(|(at, gram)| (position + 1 + at, gram));
                let around = grams(gap.before, text.has_pairs).chain(after);
                let Ok(mut docs) = Intersection::open(reader, around) else { continue };
                let mut places = Vec::new();
                while let Some(doc) = docs.advance() {
                    candidates += 1;
                    if candidates > gap.max_candidates {
                        return BTreeSet::new();
                    }
                    places.extend(docs.starts().iter().map(|start| (doc, start + position)));
                }
                let is_there = |filler: &char| {
                    let unit = filler.to_string();
                    Intersection::open(reader, [(0, &*unit)])
                        .is_ok_and(|docs| docs.starts_at_any(&places))
                };
                if !places.is_empty() {
                    fillers.extend(gap.fillers.clone().filter(is_there));
                }
            }
        }
        fillers
    }

    fn doc_freq(&self, terms: Terms, term: &str) -> u64 {
        self.texts.iter().map(|text| text.doc_freq(terms, term)).sum()
    }

    fn has(&self, terms: Terms, term: &str) -> bool {
        self.texts.iter().any(|text| text.has(terms, term))
    }

    fn scan(&self, terms: Terms, range: Range<&str>, visit: Visit) -> ControlFlow<()> {
        let streams = self.readers(terms).filter_map(|reader| {
            reader.terms().range().ge(range.start).lt(range.end).into_stream().ok()
        });
        let mut visit =
            |term: &[u8]| str::from_utf8(term).map_or(ControlFlow::Continue(()), &mut *visit);
        match <[_; 1]>::try_from(Vec::from_iter(streams)) {
            // A merger copies each term.
            Ok([mut stream]) => {
                while stream.advance() {
                    visit(stream.key())?;
                }
            }
            Err(streams) => {
                let mut merger = TermMerger::new(streams);
                while merger.advance() {
                    visit(merger.key())?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn nearby(&self, terms: Terms, nearby: &Nearby) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        for reader in self.readers(terms) {
            let search = reader.terms().search(nearby).ge(nearby.range.start).lt(nearby.range.end);
            let Ok(mut stream) = search.into_stream() else { continue };
            while stream.advance() {
                found.extend(str::from_utf8(stream.key()).map(str::to_owned));
            }
        }
        found
    }
}
