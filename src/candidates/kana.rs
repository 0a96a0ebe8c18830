//! Tells the Han characters of Japanese from those of Chinese, by the kana near them.
//!
//! The languages share their records, but not all their habits: 了 is a word in Chinese and 満了 is
//! one in Japanese. So a character and a pair each have a correction that counts only near kana.

use fearless_simd::prelude::*;

use super::{Block, Evidence};
use crate::dictionary::records::{Field, PairRecord};
use crate::normalize::{Class, FIRST};
use crate::vector::{BLOCK, Flags};

/// A window keeps no more context than this before its first cell.
const BEHIND: usize = FIRST;
/// A compound has its particle after it.
const AHEAD: usize = 8;

/// Whether the corrections count at `cell`.
#[cfg(any(test, feature = "train"))]
pub(crate) fn is_near(cells: &crate::normalize::Cells, cell: usize) -> bool {
    let near = cell.saturating_sub(BEHIND)..(cell + AHEAD + 1).min(cells.end);
    cells.classes[near].iter().any(|class| class.is_kana())
}

/// Corrects the weights of the block at `start`.
#[inline(always)]
pub(super) fn correct<S: Simd>(simd: S, evidence: &mut Evidence, start: usize) {
    let around = Block { simd, evidence, start: start - BEHIND };
    let low = around.is_among(Class::Hiragana, Class::Katakana, 0).to_bitmask();
    let high = around.is_among(Class::Hiragana, Class::Katakana, BLOCK).to_bitmask();
    let in_window = u64::MAX >> (64 - evidence.end.saturating_sub(around.start).clamp(1, 64));
    let kana = (low | high << BLOCK) & in_window;
    if kana == 0 {
        return;
    }
    // Each shift nearly doubles the cells that a bit stands for, up to all that are near.
    let near = [1, 2, 4, BEHIND + AHEAD - 7].iter().fold(kana, |near, shift| near | near >> shift);
    let near = Flags::from_bitmask(simd, near).to_vector();

    let block = Block { start, ..around };
    let of_char = block.get(Field::AloneNearKana, 0);
    let of_pair = PairRecord::near_kana_of(block.get(Field::PairMoreRoles, 0));
    let alone = block.get(Field::Alone, 0).saturating_add(of_char & near);
    let word = block.get(Field::PairWord, 0).saturating_add(of_pair & near);
    alone.store_array(evidence.fields[Field::Alone as usize].window_mut(start));
    word.store_array(evidence.fields[Field::PairWord as usize].window_mut(start));
}
