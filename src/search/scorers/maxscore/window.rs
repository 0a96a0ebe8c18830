//! Adds up the essential terms of a range of documents, a term at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};
use tantivy::{DocId, Score, TERMINATED};

use super::partial_score::{PartialScore, PruningBound};
use super::term_clause::TermClause;
use crate::search::scorers::bitset::BitSet;
use crate::search::scorers::postings::BLOCK;

/// The partial scores of this many documents fit the fastest cache.
pub(super) const LENGTH: usize = 1024;
/// With up to this many postings, visiting their documents is faster than a pass over all.
const MAX_SPARSE_POSTINGS: usize = 128;

pub(super) struct Window {
    pub start: DocId,
    pub end: DocId,
    level: Level,
    accumulators: Box<Accumulators>,
    /// How many postings were added, and their documents while they are few.
    posting_count: usize,
    touched: Vec<DocId>,
}

/// A [`PartialScore`] for each document, in two parts that each take one instruction to add to.
#[repr(align(64))]
struct Accumulators {
    /// Its score, phrase bound, matched idf and expansion bound.
    sums: [[Score; 4]; LENGTH],
    /// Its [`PartialScore::bits`].
    bits: [u64; LENGTH],
    /// Those that may be hits, and were competitive when the window was filled.
    candidates: BitSet<{ LENGTH / 64 }>,
}

impl Window {
    pub fn new() -> Self {
        let accumulators =
            Box::new(Accumulators { sums: [[0.0; _]; _], bits: [0; _], candidates: BitSet::EMPTY });
        let touched = Vec::with_capacity(MAX_SPARSE_POSTINGS);
        Self { start: 0, end: 0, level: Level::new(), accumulators, posting_count: 0, touched }
    }

    /// Empties it, and moves it to the documents from `start` on.
    pub fn reset(&mut self, start: DocId) {
        let Accumulators { sums, bits, candidates } = &mut *self.accumulators;
        if self.posting_count <= MAX_SPARSE_POSTINGS {
            for at in self.touched.iter().map(|doc| (doc - self.start) as usize) {
                (sums[at], bits[at]) = ([0.0; _], 0);
            }
        } else {
            sums.fill([0.0; _]);
            bits.fill(0);
        }
        *candidates = BitSet::EMPTY;
        self.touched.clear();
        self.posting_count = 0;
        (self.start, self.end) = (start, (start + LENGTH as DocId).min(TERMINATED));
    }

    /// Adds each of `terms` to the documents that have it.
    pub fn add(&mut self, terms: &mut [TermClause]) {
        let Self { start, end, level, accumulators, posting_count, touched } = self;
        let mut shares = [0.0; BLOCK];
        dispatch!(*level, simd => {
            for TermClause { max, saturation, postings, .. } in terms {
                postings.seek(*start);
                postings.drain(*end, #[inline(always)] |docs, frequencies| {
                    saturation.shares(docs, frequencies, &mut shares);
                    accumulators.add(simd, *start, *max, docs, &shares);
                    *posting_count += docs.len();
                    if *posting_count <= MAX_SPARSE_POSTINGS {
                        touched.extend_from_slice(docs);
                    }
                });
            }
        });
    }

    /// Makes candidates of the documents that have a term so far. It may leave out those that are
    /// not competitive.
    pub fn select_candidates(&mut self, bound: PruningBound) {
        let accumulators = &mut *self.accumulators;
        if self.posting_count <= MAX_SPARSE_POSTINGS {
            self.touched.iter().for_each(|doc| accumulators.candidates.insert(doc - self.start));
        } else {
            dispatch!(self.level, simd => accumulators.select_candidates(simd, bound));
        }
    }

    /// Drops the candidates that `keep` refuses, and counts the rest.
    #[inline]
    pub fn retain(&mut self, mut keep: impl FnMut(DocId, PartialScore) -> bool) -> u32 {
        let mut candidates = std::mem::replace(&mut self.accumulators.candidates, BitSet::EMPTY);
        candidates.retain(|at| keep(self.start + at, self.partial_score(self.start + at)));
        self.accumulators.candidates = candidates;
        self.accumulators.candidates.len()
    }

    /// The first candidate from `target` on that is still competitive. The threshold of
    /// `bound` is no lower than when the window was filled.
    #[inline]
    pub fn find(&self, target: DocId, bound: PruningBound) -> Option<DocId> {
        let offsets = self.accumulators.candidates.iter_from(target.saturating_sub(self.start));
        offsets.map(|at| self.start + at).find(|&doc| bound.is_competitive(self.partial_score(doc)))
    }

    /// That of one of its documents.
    #[inline]
    pub fn partial_score(&self, doc: DocId) -> PartialScore {
        debug_assert!((self.start..self.end).contains(&doc));
        let at = (doc - self.start) as usize % LENGTH;
        let [score, phrase_bound, matched_idf, expansion_bound] = self.accumulators.sums[at];
        let bits = self.accumulators.bits[at];
        let (covered, flags) = (bits as u32, (bits >> u32::BITS) as u32);
        PartialScore { score, phrase_bound, matched_idf, expansion_bound, covered, flags }
    }
}

impl Accumulators {
    /// Adds `term` to the `docs`, in each of which it earns one of the `shares`.
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        start: DocId,
        term: PartialScore,
        docs: &[DocId],
        shares: &[Score],
    ) {
        let saturating = f32x4::load_array(simd, [term.score, term.phrase_bound, 0.0, 0.0]);
        let fixed = f32x4::load_array(simd, [0.0, 0.0, term.matched_idf, term.expansion_bound]);
        let bits = term.bits();
        for (&doc, &share) in docs.iter().zip(shares) {
            // The remainder changes nothing, and spares a bounds check.
            let at = (doc - start) as usize % LENGTH;
            let gain = saturating * share + fixed;
            (f32x4::load_array(simd, self.sums[at]) + gain).store_array(&mut self.sums[at]);
            self.bits[at] |= bits;
        }
    }

    #[inline(always)]
    fn select_candidates<S: Simd>(&mut self, simd: S, bound: PruningBound) {
        // Until the page is full any score will do, and only the flags tell who has a term.
        if bound.is_competitive(PartialScore::default()) {
            for (word, bits) in self.candidates.0.iter_mut().zip(self.bits.as_chunks::<64>().0) {
                *word = bits.iter().rev().fold(0, |all, &it| all << 1 | u64::from(it != 0));
            }
            return;
        }
        for (word, sums) in self.candidates.0.iter_mut().zip(self.sums.as_chunks::<64>().0) {
            let mut competitive = 0;
            for (index, eight) in sums.as_chunks::<8>().0.iter().enumerate() {
                // From four sums for each of eight documents, to eight documents for each sum.
                let (low, high) = eight.as_flattened().split_at(16);
                let [a, b, c, d] = f32x4::load_four_interleaved(simd, low);
                let [e, f, g, h] = f32x4::load_four_interleaved(simd, high);
                let sums = [a.combine(e), b.combine(f), c.combine(g), d.combine(h)];
                competitive |= bound.are_competitive(sums).to_bitmask() << (8 * index);
            }
            *word = competitive;
        }
    }
}
