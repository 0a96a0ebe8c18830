//! The share of its weight that a term earns, as one of 16 *levels*.
//!
//! A term earns `ratio / (ratio + 1)`, where the ratio is its frequency times the norm of the
//! document. On a logarithmic scale that product is a difference, which vectors of bytes can take.
//! Every step rounds up.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64};
use tantivy::{DocId, Score};

use crate::search::scorers::bm25::{Saturation, saturate};
use crate::search::scorers::postings::{ColumnBytes, ColumnChunks};

/// From one level to the next, the ratio grows by the cube root of 2.
const STEP: Score = 1.259_922;
pub(super) const LEVELS: usize = 16;
/// It stands for any higher ratio too.
const TOP_LEVEL: u8 = LEVELS as u8 - 1;
/// How many steps the norms of long documents are followed for.
const LENGTH_STEPS: usize = 8;
/// For each frequency, its level in the shortest document: `9 + 3 × log2(frequency)`, rounded up.
/// Level 0 is for a term that is missing.
const FREQUENCY_LEVELS: [u8; LEVELS] =
    [0, 9, 12, 14, 15, 16, 17, 18, 18, 19, 19, 20, 20, 21, 21, u8::MAX];

pub(super) struct FieldLevels {
    /// The last fieldnorm ID before the norm is one step lower, two steps, and so on.
    last_ids: [u8; LENGTH_STEPS],
    /// The most that a term earns at each level.
    pub shares: [Score; LEVELS],
    /// For each document of the window, how many steps its norm is below the highest.
    norm_steps: Box<ColumnBytes>,
}

impl FieldLevels {
    pub fn new(saturation: &Saturation) -> Self {
        let norm_after = |steps: usize| saturation.norms[0] / STEP.powi(steps as i32);
        let first_code = |norm: Score| saturation.norms.partition_point(|&it| it > norm);
        let share = |level: usize| match level as u8 {
            0 => 0.0,
            TOP_LEVEL => 1.0,
            _ => saturate(STEP.powi(level as i32) * norm_after(FREQUENCY_LEVELS[1].into())),
        };
        Self {
            last_ids: std::array::from_fn(|step| (first_code(norm_after(step + 1)) - 1) as u8),
            shares: std::array::from_fn(share),
            norm_steps: Box::default(),
        }
    }

    /// Sets some `chunks` of `norm_steps`, for the window from `start`.
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        saturation: &Saturation,
        start: DocId,
        chunks: ColumnChunks,
    ) {
        let ids = saturation.fieldnorm_ids.get(start as usize..).unwrap_or_default();
        let ids = ids.as_chunks::<64>().0;
        for chunk in chunks {
            // The last few documents of a segment count as short.
            let ids = u8x64::load_array_ref(simd, ids.get(chunk).unwrap_or(&[0; _]));
            let mut sum = u8x64::splat(simd, 0);
            for last_below in self.last_ids {
                sum += ids.saturating_sub(last_below).min(1);
            }
            sum.store_array(&mut self.norm_steps.0[chunk]);
        }
    }

    /// The levels of the `frequencies` of one chunk that was measured.
    #[inline(always)]
    pub fn of<S: Simd>(&self, frequencies: u8x64<S>, chunk: usize) -> u8x64<S> {
        let simd = frequencies.simd;
        let table = u8x64::block_splat(u8x16::load_array(simd, FREQUENCY_LEVELS));
        let in_shortest = table.swizzle_dyn_within_blocks(frequencies.min(TOP_LEVEL));
        in_shortest
            .saturating_sub(u8x64::load_array_ref(simd, &self.norm_steps.0[chunk]))
            .min(TOP_LEVEL)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use fearless_simd::{Level, dispatch};
    use tantivy::directory::OwnedBytes;
    use tantivy::fieldnorm::FieldNormReader;

    use super::*;
    use crate::search::scorers::matcher::MARGIN;

    #[test]
    fn a_level_is_worth_at_least_the_exact_share_and_not_much_more() {
        for mean in [2.0, 30.0, 500.0, 1e6] {
            let length = |id: usize| FieldNormReader::id_to_fieldnorm(id as u8) as Score;
            let norms = Arc::new(std::array::from_fn(|id| 3.0 / (0.25 + 0.9 * length(id) / mean)));
            let fieldnorm_ids = OwnedBytes::new(Vec::from_iter(0..=u8::MAX));
            let saturation = Saturation { norms, fieldnorm_ids };
            let mut field = FieldLevels::new(&saturation);
            dispatch!(Level::new(), simd => field.measure(simd, &saturation, 0, ColumnChunks(0b1111)));
            for frequency in 1..300 {
                let byte = frequency.min(255) as u8;
                let levels = (0..4).flat_map(|chunk| {
                    dispatch!(Level::new(), simd => field.of(u8x64::splat(simd, byte), chunk).to_array())
                });
                for (doc, level) in (0..).zip(levels) {
                    let (bound, exact) =
                        (field.shares[usize::from(level)], saturation.share(doc, frequency));
                    assert!(bound * MARGIN >= exact, "{mean} {doc} {frequency}");
                    let is_followed = doc <= field.last_ids[LENGTH_STEPS - 1].into();
                    assert!(!is_followed || bound < exact * 1.3, "{mean} {doc} {frequency}");
                }
            }
        }
    }
}
