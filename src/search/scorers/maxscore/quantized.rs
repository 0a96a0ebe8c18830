//! Rough upper bounds on the scores of a whole window, a byte for each document.
//!
//! A term earns `ratio / (ratio + 1)` of its weight, where the ratio is its frequency over the norm
//! of the document. On a logarithmic scale that division is a subtraction, and its result is one
//! of 16 *levels*. One instruction looks up what 32 or 64 levels score. Every step rounds up.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16, u8x16, u8x64};
use smallvec::SmallVec;
use tantivy::{DocId, Score};

use super::clauses::{Bound, Clauses, TermIndexes};
use crate::search::scorers::bm25::Saturation;
use crate::search::scorers::postings::{ColumnBytes, ColumnSet};

/// From one level to the next, the ratio grows by the cube root of 2.
const STEP: Score = 1.259_922;
const LEVELS: usize = 16;
/// It stands for any higher ratio too.
const TOP_LEVEL: u8 = LEVELS as u8 - 1;
/// How many steps the norms of long documents are followed for.
const LENGTH_STEPS: usize = 8;
/// For each frequency, its level in the shortest document: `9 + 3 × log2(frequency)`, rounded up.
/// Level 0 is for a term that is missing.
const FREQUENCY_LEVELS: [u8; LEVELS] =
    [0, 9, 12, 14, 15, 16, 17, 18, 18, 19, 19, 20, 20, 21, 21, u8::MAX];
/// What the threshold is scaled to. A sum that passes it may be cut off at 255.
const THRESHOLD: u8 = 250;

pub(super) struct QuantizedBounds {
    fields: Vec<FieldLevels>,
    /// How many of the first terms `groups` was made for.
    read_terms: usize,
    groups: Vec<Group>,
    /// The most that the clauses score of which those terms tell nothing.
    unread: Score,
}

struct FieldLevels {
    /// The last code of a length before the norm is one step higher, two steps, and so on.
    steps: [u8; LENGTH_STEPS],
    /// The most that a term earns at each level.
    shares: [Score; LEVELS],
    /// For each document of the window, how many steps its norm is above the least.
    lengths: Box<ColumnBytes>,
}

/// The clauses that depend on the same terms in the same way.
struct Group {
    bound: Bound,
    terms: TermIndexes,
    max_score: Score,
}

impl QuantizedBounds {
    pub fn new(clauses: &Clauses) -> Self {
        let fields = clauses.fields.iter().map(|(_, it)| FieldLevels::new(it)).collect();
        Self { fields, read_terms: 0, groups: Vec::new(), unread: Score::MAX }
    }

    /// Drops `candidates` that cannot beat `threshold`, by the columns of the first `read_terms`.
    pub fn retain(
        &mut self,
        candidates: &mut ColumnSet,
        start: DocId,
        clauses: &Clauses,
        read_terms: usize,
        threshold: Score,
    ) {
        if self.read_terms != read_terms {
            self.regroup(clauses, read_terms);
        }
        if threshold <= self.unread {
            return;
        }
        let scale = Score::from(THRESHOLD) / (threshold - self.unread);
        let chunks = candidates.0.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let mut sums = ColumnBytes::default();
        let sums = &mut sums.0[..chunks];
        dispatch!(Level::new(), simd => {
            for (levels, (_, saturation)) in self.fields.iter_mut().zip(&clauses.fields) {
                levels.measure(simd, saturation, start, chunks);
            }
            for group in &self.groups {
                let field = &self.fields[clauses.terms[group.terms[0]].field];
                group.add_to(simd, sums, clauses, field, scale);
            }
            for (word, sums) in candidates.0.iter_mut().zip(sums) {
                *word &= u8x64::load_array_ref(simd, sums).simd_ge(THRESHOLD).to_bitmask();
            }
        });
    }

    fn regroup(&mut self, clauses: &Clauses, read_terms: usize) {
        let Self { groups, unread, .. } = self;
        (self.read_terms, *unread) = (read_terms, 0.0);
        groups.clear();
        let mut add = |bound, terms: &[usize], max_score| {
            let read = &terms[..terms.partition_point(|&term| term < read_terms)];
            if read.is_empty() || (bound == Bound::AnyPresent && read.len() < terms.len()) {
                *unread += max_score;
            } else if max_score > 0.0 {
                groups.push(Group { bound, terms: read.into(), max_score });
            }
        };
        for (index, term) in clauses.terms.iter().enumerate() {
            add(Bound::LeastFrequent, &[index], term.weight);
        }
        for clause in clauses.deferred.iter().chain(&clauses.expansions) {
            add(clause.bound, &clause.terms, clause.branch.max_score);
        }
        groups.sort_unstable_by(|a, b| (a.bound, &a.terms).cmp(&(b.bound, &b.terms)));
        groups.dedup_by(|later, kept| {
            let is_same = later.bound == kept.bound && later.terms == kept.terms;
            kept.max_score += if is_same { later.max_score } else { 0.0 };
            is_same
        });
    }
}

impl FieldLevels {
    fn new(saturation: &Saturation) -> Self {
        let least_norm = saturation.norms[0];
        let norm_after = |steps: usize| least_norm * STEP.powi(steps as i32);
        let first_code = |norm: Score| saturation.norms.partition_point(|&it| it < norm);
        let share = |level: usize| match level as u8 {
            0 => 0.0,
            TOP_LEVEL => 1.0,
            _ => {
                let ratio = STEP.powi(level as i32) / norm_after(FREQUENCY_LEVELS[1].into());
                ratio / (ratio + 1.0)
            }
        };
        Self {
            steps: std::array::from_fn(|step| (first_code(norm_after(step + 1)) - 1) as u8),
            shares: std::array::from_fn(share),
            lengths: Box::default(),
        }
    }

    /// Sets the first `chunks` of `lengths`, for the window from `start`.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, saturation: &Saturation, start: DocId, chunks: usize) {
        let ids = saturation.fieldnorm_ids.get(start as usize..).unwrap_or_default();
        let mut ids = ids.as_chunks::<64>().0.iter();
        for lengths in &mut self.lengths.0[..chunks] {
            // The last few documents of a segment count as short.
            let ids = u8x64::load_array_ref(simd, ids.next().unwrap_or(&[0; _]));
            let mut sum = u8x64::splat(simd, 0);
            for last_below in self.steps {
                sum += ids.saturating_sub(last_below).min(1);
            }
            sum.store_array(lengths);
        }
    }
}

impl Group {
    #[inline(always)]
    fn add_to<S: Simd>(
        &self,
        simd: S,
        sums: &mut [[u8; 64]],
        clauses: &Clauses,
        field: &FieldLevels,
        scale: Score,
    ) {
        let mut columns = SmallVec::<[_; 8]>::new();
        for &term in &self.terms {
            match clauses.terms[term].column.bytes() {
                Some(bytes) => columns.push(&bytes.0),
                None if self.bound != Bound::AnyPresent => return,
                None => {}
            }
        }
        let mut shares = f32x16::load_array_ref(simd, &field.shares);
        if self.bound != Bound::LeastFrequent {
            shares = shares.ceil();
        }
        let gains = shares * (self.max_score * scale).min(Score::MAX);
        let gains: i32x16<S> = gains.min(Score::from(u8::MAX)).ceil().to_int();
        let gains = u8x16::from_fn(
            simd,
            #[inline(always)]
            |level| gains[level] as u8,
        );
        let Some((first, others)) = columns.split_first() else { return };
        match self.bound {
            Bound::LeastFrequent | Bound::AllPresent => {
                let levels = u8x64::block_splat(u8x16::load_array(simd, FREQUENCY_LEVELS));
                let gains = u8x64::block_splat(gains);
                let documents = sums.iter_mut().zip(*first).zip(&field.lengths.0);
                for (chunk, ((sums, first), lengths)) in documents.enumerate() {
                    let mut least = u8x64::load_array_ref(simd, first).min(TOP_LEVEL);
                    for other in others {
                        least = least.min(u8x64::load_array_ref(simd, &other[chunk]));
                    }
                    let level = (levels.swizzle_dyn_within_blocks(least))
                        .saturating_sub(u8x64::load_array_ref(simd, lengths));
                    let gain = gains.swizzle_dyn_within_blocks(level.min(TOP_LEVEL));
                    u8x64::load_array_ref(simd, sums).saturating_add(gain).store_array(sums);
                }
            }
            Bound::AnyPresent => {
                let (gain, nothing) =
                    (u8x64::splat(simd, gains[LEVELS - 1]), u8x64::splat(simd, 0));
                for (chunk, (sums, first)) in sums.iter_mut().zip(*first).enumerate() {
                    let mut any = u8x64::load_array_ref(simd, first);
                    for other in others {
                        any |= u8x64::load_array_ref(simd, &other[chunk]);
                    }
                    let gain = any.simd_eq(0).select(nothing, gain);
                    u8x64::load_array_ref(simd, sums).saturating_add(gain).store_array(sums);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use tantivy::directory::OwnedBytes;
    use tantivy::fieldnorm::FieldNormReader;

    use super::*;
    use crate::search::scorers::matcher::MARGIN;

    #[test]
    fn a_level_is_worth_at_least_the_exact_share_and_not_much_more() {
        for mean in [2.0, 30.0, 500.0, 1e6] {
            let length = |id: usize| FieldNormReader::id_to_fieldnorm(id as u8) as Score;
            let norms = Arc::new(std::array::from_fn(|id| 0.25 + 0.9 * length(id) / mean));
            let fieldnorm_ids = OwnedBytes::new(Vec::from_iter(0..=u8::MAX));
            let saturation = Saturation { norms, fieldnorm_ids };
            let mut field = FieldLevels::new(&saturation);
            dispatch!(Level::new(), simd => field.measure(simd, &saturation, 0, 4));
            for (doc, &steps) in (0..256).zip(field.lengths.0.as_flattened()) {
                for frequency in 1..300 {
                    let level = FREQUENCY_LEVELS[frequency.min(LEVELS - 1)] - steps;
                    let bound = field.shares[usize::from(level.min(TOP_LEVEL))];
                    let exact = saturation.share(doc, frequency as u32);
                    assert!(bound * MARGIN >= exact, "{mean} {doc} {frequency}");
                    let is_followed = usize::from(steps) < LENGTH_STEPS;
                    assert!(!is_followed || bound < exact * 1.3, "{mean} {doc} {frequency}");
                }
            }
        }
    }
}
