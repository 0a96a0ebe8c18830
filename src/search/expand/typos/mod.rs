//! Corrections of words that the collection lacks, or nearly lacks.

mod dash;
mod katakana;
mod latin;

use std::ops::Range;

use super::speller::{Offers, Speller};
use super::spelling::{MatchRule, Relation};
use super::vocabulary::{Limits, Terms};
use crate::frequency::{Language, zipf};

/// Slips of the hand. They are loose spellings.
pub(super) const SLIPS: &[&dyn Speller] = &[&dash::Dash, &latin::Latin, &katakana::Katakana];

/// A shorter word has too many neighbours: form and from. A longer one is no word, nor a name in a program.
const LENGTHS: std::ops::RangeInclusive<usize> = 5..=64;
/// A word as common as this in the language is no slip, though the collection lacks it.
const WELL_KNOWN_ZIPF: f32 = 3.5;
/// Documents have typos too, so a word that no more than this many hold may yet be mistyped.
const FEW_DOCUMENTS: u64 = 2;
/// Its correction must then be in this many times as many.
const COMMONER: u64 = 25;
const MAX_CORRECTIONS: u8 = 4;
/// If documents hold the typed word, it takes so many ranks, to stay first even in a long text.
const RANKS_OF_TYPED: u8 = 2;

/// How many documents must hold a correction of `text`. `None` if it is not to be corrected.
pub(super) fn min_documents(text: &str, offers: &mut Offers) -> Option<u64> {
    if offers.doc_freq_up_to(Terms::Words, text, FEW_DOCUMENTS + 1) > FEW_DOCUMENTS {
        return None;
    }
    match offers.count(text, Limits { matches: FEW_DOCUMENTS + 1, candidates: u64::MAX }) {
        0 => Some(1),
        held @ ..=FEW_DOCUMENTS if frequency(text) == 0.0 => Some(held * COMMONER),
        _ => None,
    }
}

/// Offers the first few `corrections`, which come with the likeliest first. `least` is from
/// [`min_documents`].
pub(super) fn offer(
    words: Range<usize>,
    corrections: impl IntoIterator<Item = String>,
    least: u64,
    offers: &mut Offers,
) {
    let first = if least > 1 { RANKS_OF_TYPED } else { 0 };
    for (rank, text) in (first..first + MAX_CORRECTIONS).zip(corrections) {
        offers.add_as(Relation::Correction { rank }, words.clone(), MatchRule::Substring(text));
    }
}

/// Whether `text` is of a length, and rare enough in the language, to be taken for a slip.
fn may_be_slip(text: &str) -> bool {
    LENGTHS.contains(&text.chars().count()) && frequency(text) < WELL_KNOWN_ZIPF
}

fn frequency(text: &str) -> f32 {
    zipf(text, Language::Chinese).max(zipf(text, Language::Japanese))
}

/// Those `candidates` that at least `least` documents hold, the commonest first.
pub(super) fn commonest(
    candidates: impl IntoIterator<Item = (String, u64)>,
    least: u64,
) -> Vec<String> {
    let mut held = Vec::from_iter(candidates.into_iter().filter(|(_, count)| *count >= least));
    held.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    held.into_iter().map(|(text, _)| text).collect()
}
