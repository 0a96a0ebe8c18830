//! Loose spellings: the same words, inflected or written another way.

mod accents;
mod characters;
mod company;
mod drawn_out;
mod english;
mod inflection;
mod inside;
mod kana;
mod korean;
mod lexicon;
mod look_alikes;
mod roman;
mod ruby;
mod separators;
mod small_kana;
mod substitution;
mod unfinished;
mod values;
mod voicing;

use super::speller::Speller;

/// The earlier kinds have the first call on the budget.
pub(super) const KINDS: &[&dyn Speller] = &[
    &values::Values,
    &inflection::Inflection,
    &lexicon::Lexicon,
    &kana::Kana,
    &characters::RareCharacters,
    &english::English,
    &accents::Accents,
    &korean::Korean,
    &roman::Roman,
    &small_kana::SmallKana,
    &company::CompanyForms,
    &separators::Separators,
    &voicing::Voicing,
    &drawn_out::DrawnOut,
    &look_alikes::KanaAndHan,
    &look_alikes::Alphabets,
    &ruby::Ruby,
    &inside::Inside,
    &unfinished::UnfinishedEnding,
];
