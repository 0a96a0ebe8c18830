//! Adds up the scores of many terms, a term at a time, over a stretch of documents.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x4};
use tantivy::{DocId, Score, TERMINATED};

use super::bitset::BitSet;
use super::blocks::BLOCK;
use super::summand::Summand;
use super::tally::{Hurdle, Tally};

/// The tallies of this many documents fit the fastest cache.
const DOCUMENTS: usize = 1024;

pub(super) struct Window {
    start: DocId,
    pub end: DocId,
    level: Level,
    documents: Box<Documents>,
}

/// A [`Tally`] for each document, in two parts that each take one instruction to add to.
#[repr(align(64))]
struct Documents {
    /// Its score, promise, worth and hope.
    sums: [[Score; 4]; DOCUMENTS],
    /// What it covers, and its flags in the high half.
    bits: [u64; DOCUMENTS],
    /// Whether it was wanted when the window was filled.
    wanted: BitSet<{ DOCUMENTS / 64 }>,
}

impl Window {
    pub fn new() -> Self {
        let documents =
            Box::new(Documents { sums: [[0.0; _]; _], bits: [0; _], wanted: BitSet::EMPTY });
        Self { start: 0, end: 0, level: Level::new(), documents }
    }

    /// Moves on to the first document from `target` that has one of `summands`.
    pub fn fill(&mut self, summands: &mut [Summand], target: DocId, hurdle: Hurdle) {
        let docs = summands.iter_mut().map(|summand| summand.postings.seek(target));
        let start = docs.min().unwrap_or(TERMINATED);
        (self.start, self.end) = (start, (start + DOCUMENTS as DocId).min(TERMINATED));
        let documents = &mut *self.documents;
        documents.sums.fill([0.0; _]);
        documents.bits.fill(0);
        let mut shares = [0.0; BLOCK];
        dispatch!(self.level, simd => {
            for Summand { worth, saturation, postings, .. } in summands {
                postings.drain(self.end, #[inline(always)] |docs, frequencies| {
                    saturation.shares(docs, frequencies, &mut shares);
                    documents.add(simd, start, *worth, docs, &shares);
                });
            }
            documents.sift(simd, hurdle);
        });
    }

    /// The first document from `target` that has a summand, and clears `hurdle`. That is no lower
    /// than when the window was filled.
    #[inline]
    pub fn find(&self, target: DocId, hurdle: Hurdle) -> Option<DocId> {
        let wanted = self.documents.wanted.iter_from(target.saturating_sub(self.start));
        wanted.map(|at| self.start + at).find(|&doc| hurdle.is_cleared(self.tally(doc)))
    }

    /// That of a document before the end.
    #[inline]
    pub fn tally(&self, doc: DocId) -> Tally {
        let Some(at) = doc.checked_sub(self.start) else { return Tally::default() };
        let [score, promise, worth, hope] = self.documents.sums[at as usize];
        let bits = self.documents.bits[at as usize];
        Tally { score, promise, worth, hope, covered: bits as u32, flags: (bits >> 32) as u32 }
    }
}

impl Documents {
    #[inline(always)]
    fn add<S: Simd>(
        &mut self,
        simd: S,
        start: DocId,
        term: Tally,
        docs: &[DocId],
        shares: &[Score],
    ) {
        let scaled = f32x4::load_array(simd, [term.score, term.promise, 0.0, 0.0]);
        let fixed = f32x4::load_array(simd, [0.0, 0.0, term.worth, term.hope]);
        let bits = u64::from(term.flags) << 32 | u64::from(term.covered);
        for (&doc, &share) in docs.iter().zip(shares) {
            let at = (doc - start) as usize % DOCUMENTS;
            let gain = scaled * share + fixed;
            (f32x4::load_array(simd, self.sums[at]) + gain).store_array(&mut self.sums[at]);
            self.bits[at] |= bits;
        }
    }

    #[inline(always)]
    fn sift<S: Simd>(&mut self, simd: S, hurdle: Hurdle) {
        if hurdle.is_cleared(Tally::default()) {
            for (wanted, bits) in self.wanted.0.iter_mut().zip(self.bits.as_chunks::<64>().0) {
                *wanted = bits.iter().rev().fold(0, |all, &it| all << 1 | u64::from(it != 0));
            }
            return;
        }
        for (wanted, sums) in self.wanted.0.iter_mut().zip(self.sums.as_chunks::<64>().0) {
            let mut passed = 0;
            for (index, eight) in sums.as_chunks::<8>().0.iter().enumerate() {
                let (low, high) = eight.as_flattened().split_at(16);
                let [a, b, c, d] = f32x4::load_four_interleaved(simd, low);
                let [e, f, g, h] = f32x4::load_four_interleaved(simd, high);
                let sums = [a.combine(e), b.combine(f), c.combine(g), d.combine(h)];
                passed |= hurdle.are_cleared(sums).to_bitmask() << (8 * index);
            }
            *wanted = passed;
        }
    }
}
