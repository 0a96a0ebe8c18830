//! Loose spellings: the same words, inflected or written another way.

mod accents;
mod english;
mod inflection;
mod inside;
mod kana;
mod korean;
mod numerals;
mod okurigana;
mod ruby;
mod separators;
mod small_ke;
mod table;
mod unfinished;
mod voicing;

use super::speller::Speller;

/// The earlier kinds have the first call on the budget.
pub(super) const KINDS: &[&dyn Speller] = &[
    &inflection::Inflection,
    &kana::Kana,
    &okurigana::Okurigana,
    &english::English,
    &accents::Accents,
    &korean::Korean,
    &numerals::Numerals,
    &numerals::Zeros,
    &numerals::Roman,
    &small_ke::SmallKe,
    &separators::Separators,
    &voicing::Voicing,
    &ruby::Ruby,
    &inside::Inside,
    &unfinished::UnfinishedEnding,
];
