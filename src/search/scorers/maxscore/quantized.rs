//! Rough upper bounds on a sum for a whole window, a byte for each document.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16, i32x16, u8x16, u8x64};
use smallvec::SmallVec;
use tantivy::{DocId, Score};

use super::bound::{Bound, Summand};
use super::clauses::Clauses;
use super::levels::{FieldLevels, LEVELS};
use super::summands;
use crate::search::scorers::postings::{ColumnBytes, ColumnChunks, ColumnSet};
use crate::vector;

/// What the threshold is scaled to. A sum that passes it may be cut off at 255.
const THRESHOLD: u8 = 250;

pub(super) struct QuantizedSum {
    summands: Vec<Summand>,
    /// For each field, unless no summand depends on a frequency.
    levels: Vec<FieldLevels>,
    /// How many of the first terms `known` was made for.
    read_terms: usize,
    /// The summands that those terms bound.
    known: Vec<Summand>,
    /// The most that the others add.
    unknown: Score,
}

impl QuantizedSum {
    pub fn new(mut summands: Vec<Summand>, clauses: &Clauses) -> Self {
        summands::sort(&mut summands);
        let needs_levels = summands.iter().any(|it| it.bound == Bound::LeastFrequent);
        let fields = clauses.fields.iter().filter(|_| needs_levels);
        let levels = fields.map(|(_, saturation)| FieldLevels::new(saturation)).collect();
        Self { summands, levels, read_terms: 0, known: Vec::new(), unknown: Score::MAX }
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
            self.read_terms = read_terms;
            (self.known, self.unknown) = summands::known_from(&self.summands, read_terms);
        }
        if threshold <= self.unknown {
            return;
        }
        let scale = Score::from(THRESHOLD) / (threshold - self.unknown);
        let (chunks, mut sums) = (ColumnChunks::of(candidates), ColumnBytes::default());
        dispatch!(vector::level(), simd => {
            for (field, levels) in self.levels.iter_mut().enumerate() {
                let terms = clauses.terms[..read_terms].iter().flat_map(|it| &it.postings);
                let terms = terms.filter(|it| it.field == field);
                let with_terms = terms.fold(0, |all, term| all | term.column.chunks().0);
                levels.measure(simd, &clauses.fields[field].1, start, ColumnChunks(chunks.0 & with_terms));
            }
            for summand in &self.known {
                self.add(simd, summand, scale, clauses, chunks, &mut sums);
            }
            for chunk in chunks {
                let sums = u8x64::load_array_ref(simd, &sums.0[chunk]);
                candidates.0[chunk] &= sums.simd_ge(THRESHOLD).to_bitmask();
            }
        });
    }

    #[inline(always)]
    fn add<S: Simd>(
        &self,
        simd: S,
        summand: &Summand,
        scale: Score,
        clauses: &Clauses,
        wanted: ColumnChunks,
        sums: &mut ColumnBytes,
    ) {
        let postings = |&term: &usize| &clauses.terms[term].postings;
        let all = || {
            let all = summand.terms.iter().flat_map(postings);
            all.filter(|it| it.field == summand.field).map(|it| &it.column)
        };
        let one_of = || summand.one_of.iter().flat_map(postings).map(|it| &it.column);
        let any_chunks = one_of().map(|it| it.chunks().0).reduce(|a, b| a | b);
        let chunks = all().map(|it| it.chunks().0).chain(any_chunks);
        let chunks = ColumnChunks(chunks.fold(wanted.0, |a, b| a & b));
        if chunks == ColumnChunks::NONE {
            return;
        }
        let all = SmallVec::<[_; 8]>::from_iter(all().filter_map(|it| it.bytes()));
        let one_of = SmallVec::<[_; 8]>::from_iter(one_of().filter_map(|it| it.bytes()));
        let max = (summand.max * scale).min(Score::MAX);
        let load =
            |column: &ColumnBytes, chunk: usize| u8x64::load_array_ref(simd, &column.0[chunk]);
        let (nothing, most) = (u8x64::splat(simd, 0), u8x64::splat(simd, u8::MAX));
        if summand.bound == Bound::LeastFrequent {
            let levels = &self.levels[summand.field];
            let gains = u8x64::block_splat(gains(simd, &levels.shares, max));
            let Some((first, others)) = all.split_first() else { return };
            for chunk in chunks {
                let mut least = load(first, chunk);
                for column in others {
                    least = least.min(load(column, chunk));
                }
                let gain = gains.swizzle_dyn_within_blocks(levels.of(least, chunk));
                load(sums, chunk).saturating_add(gain).store_array(&mut sums.0[chunk]);
            }
        } else {
            let gain = u8x64::splat(simd, max.ceil() as u8);
            for chunk in chunks {
                let mut least = if one_of.is_empty() { most } else { nothing };
                for column in &one_of {
                    least = least.max(load(column, chunk));
                }
                for column in &all {
                    least = least.min(load(column, chunk));
                }
                let gain = least.simd_eq(0).select(nothing, gain);
                load(sums, chunk).saturating_add(gain).store_array(&mut sums.0[chunk]);
            }
        }
    }
}

/// What each level adds, of a summand that may add `max`.
#[inline(always)]
fn gains<S: Simd>(simd: S, shares: &[Score; LEVELS], max: Score) -> u8x16<S> {
    let gains = (f32x16::load_array_ref(simd, shares) * max).min(Score::from(u8::MAX));
    let gains: i32x16<S> = gains.ceil().to_int();
    u8x16::from_fn(
        simd,
        #[inline(always)]
        |level| gains[level] as u8,
    )
}
