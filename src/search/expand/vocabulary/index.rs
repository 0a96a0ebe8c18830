//! The vocabulary of an index.
//!
//! What cannot be read counts as held where it can, so that the search for it reports the error.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::postings::TermInfo;
use tantivy::query::Weight;
use tantivy::schema::IndexRecordOption;
use tantivy::termdict::TermMerger;
use tantivy::{DocSet, InvertedIndexReader, SegmentReader, TERMINATED};

use super::intersection::{Intersection, seek};
use super::visible::Visible;
use super::{Gap, Limits, Nearby, Terms, Visit, Vocabulary, Wanted, grams, units};
use crate::search::field::FieldAnalyzers;

/// The terms of some texts of an index.
pub(in crate::search) struct IndexVocabulary {
    texts: Vec<Text>,
    hides_documents: bool,
}

/// The fields of one text, in each segment.
struct Text {
    words: Vec<Reader>,
    units: Vec<Reader>,
    has_pairs: bool,
}

/// One field in one segment.
struct Reader {
    index: Arc<InvertedIndexReader>,
    visible: Option<Rc<Visible>>,
    /// By where a term's postings start: how many are visible, and the limit of that count.
    counted: RefCell<FxHashMap<usize, (u64, u64)>>,
}

impl IndexVocabulary {
    /// It knows only the documents that are alive and pass the `filters`.
    pub fn new<'a>(
        segments: &[SegmentReader],
        texts: impl Iterator<Item = &'a FieldAnalyzers>,
        filters: &[Arc<dyn Weight>],
    ) -> tantivy::Result<Self> {
        let visible =
            Vec::from_iter(segments.iter().map(|it| Visible::new(it, filters).map(Rc::new)));
        let open = |field| -> tantivy::Result<Vec<_>> {
            let reader = |(segment, visible): (&SegmentReader, _)| {
                Ok(Reader {
                    index: segment.inverted_index(field)?,
                    visible,
                    counted: RefCell::default(),
                })
            };
            segments.iter().zip(visible.iter().cloned()).map(reader).collect()
        };
        let text = |it: &FieldAnalyzers| {
            Ok(Text {
                words: open(it.field())?,
                units: open(it.grams.field)?,
                has_pairs: it.layout.has_pairs(),
            })
        };
        let texts = texts.map(text).collect::<tantivy::Result<_>>()?;
        Ok(Self { texts, hides_documents: visible.iter().any(Option::is_some) })
    }

    fn readers(&self, terms: Terms) -> impl Iterator<Item = &Reader> {
        self.texts.iter().flat_map(move |text| text.readers(terms))
    }

    /// Whether a `term` of the dictionary is in a document that the search may see.
    fn is_visible(&self, terms: Terms, term: &str) -> bool {
        !self.hides_documents || self.has(terms, term)
    }
}

impl Text {
    fn readers(&self, terms: Terms) -> &[Reader] {
        match terms {
            Terms::Words => &self.words,
            Terms::Units => &self.units,
        }
    }

    fn max_doc_freq(&self, substring: &str, limit: u64) -> u64 {
        let mut grams = grams(substring, self.has_pairs).map(|(_, gram)| gram).peekable();
        let limit = if grams.peek().is_some() { limit } else { 0 };
        grams.fold(limit, |least, gram| doc_freq(&self.units, gram, least))
    }
}

impl Reader {
    fn doc_freq(&self, term: &str, limit: u64) -> u64 {
        match (self.index.terms().get(term), &self.visible) {
            (Ok(Some(info)), Some(visible)) => self.count_visible(&info, visible, limit),
            (Ok(info), _) => info.map_or(0, |info| limit.min(info.doc_freq.into())),
            (Err(_), _) => 1,
        }
    }

    fn count_visible(&self, term: &TermInfo, visible: &Visible, limit: u64) -> u64 {
        let mut counted = self.counted.borrow_mut();
        let (count, known_limit) = counted.entry(term.postings_range.start).or_default();
        if count == known_limit && limit > *known_limit {
            let Ok(mut docs) =
                self.index.read_postings_from_terminfo(term, IndexRecordOption::Basic)
            else {
                return 1;
            };
            (*count, *known_limit) = (0, limit);
            while *count < limit && docs.doc() != TERMINATED {
                match visible.next(docs.doc()) {
                    next if next > docs.doc() => _ = seek(&mut docs, next),
                    _ => (*count, _) = (*count + 1, docs.advance()),
                }
            }
        }
        limit.min(*count)
    }
}

fn doc_freq<'a>(readers: impl IntoIterator<Item = &'a Reader>, term: &str, limit: u64) -> u64 {
    let add = |sum, reader: &Reader| {
        if sum < limit { sum + reader.doc_freq(term, limit - sum) } else { sum }
    };
    readers.into_iter().fold(0, add)
}

impl Vocabulary for IndexVocabulary {
    fn is_collection(&self) -> bool {
        true
    }

    fn may_hold(&self, substring: &str) -> bool {
        // Each gram may be in another segment: after a merge, nothing would tell.
        self.texts.iter().any(|text| {
            grams(substring, text.has_pairs).all(|(_, gram)| doc_freq(&text.units, gram, 1) > 0)
        })
    }

    fn max_doc_freq(&self, substring: &str, limit: u64) -> u64 {
        self.texts.iter().fold(0, |sum, text| sum + text.max_doc_freq(substring, limit - sum))
    }

    fn count(&self, substring: &str, limits: Limits) -> u64 {
        let (mut matches, mut candidates) = (0, 0);
        for text in &self.texts {
            if grams(substring, text.has_pairs).nth(1).is_none() {
                matches += text.max_doc_freq(substring, limits.matches);
                continue;
            }
            for reader in &text.units {
                let Ok(mut docs) =
                    Intersection::open(&reader.index, grams(substring, text.has_pairs))
                else {
                    return limits.matches;
                };
                while docs.advance(reader.visible.as_deref()).is_some() {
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
                let Ok(mut docs) = Intersection::open(&reader.index, around) else { continue };
                let mut places = Vec::new();
                while let Some(doc) = docs.advance(reader.visible.as_deref()) {
                    candidates += 1;
                    if candidates > gap.max_candidates {
                        return BTreeSet::new();
                    }
                    places.extend(docs.starts().iter().map(|start| (doc, start + position)));
                }
                let is_there = |filler: &char| {
                    let unit = filler.to_string();
                    Intersection::open(&reader.index, [(0, &*unit)])
                        .is_ok_and(|docs| docs.starts_at_any(&places))
                };
                if !places.is_empty() {
                    fillers.extend(gap.fillers.clone().filter(is_there));
                }
            }
        }
        fillers
    }

    fn doc_freq(&self, terms: Terms, term: &str, limit: u64) -> u64 {
        doc_freq(self.readers(terms), term, limit)
    }

    fn scan(
        &self,
        terms: Terms,
        range: Range<&str>,
        wanted: Wanted,
        visit: Visit,
    ) -> ControlFlow<()> {
        let streams = self.readers(terms).filter_map(|reader| {
            reader.index.terms().range().ge(range.start).lt(range.end).into_stream().ok()
        });
        let mut visit = |term: &[u8]| match str::from_utf8(term) {
            Ok(term) if wanted(term) && self.is_visible(terms, term) => visit(term),
            _ => ControlFlow::Continue(()),
        };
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
            let search =
                reader.index.terms().search(nearby).ge(nearby.range.start).lt(nearby.range.end);
            let Ok(mut stream) = search.into_stream() else { continue };
            while stream.advance() {
                found.extend(str::from_utf8(stream.key()).map(str::to_owned));
            }
        }
        found.retain(|term| self.is_visible(terms, term));
        found
    }
}
