//! Whether characters can be read as they were sounded.

use tantivy_han_readings::POLYPHONES;

use super::syllables::{self, Key};
use crate::search::expand::sound::lattice::{Demand, Sound};
use crate::search::expand::sound::table::Table;

/// The longest word of the table of polyphones.
const LONGEST_POLYPHONE: usize = 4;

pub(super) fn meets_demand(character: char, sound: &Sound) -> bool {
    match sound.demand {
        Demand::Nothing => true,
        Demand::Tone(tone) => syllables::has_tone(character, &sound.key, tone),
        Demand::Character(typed) => typed == character,
    }
}

/// False if the last few `characters` are a word that is read otherwise: 銀行 is not yin xing.
pub(super) fn keeps_reading(characters: &[(char, Key)]) -> bool {
    (2..=characters.len().min(LONGEST_POLYPHONE)).all(|length| {
        let last = &characters[characters.len() - length..];
        if !last.iter().any(|&(character, _)| syllables::is_polyphone(character)) {
            return true;
        }
        let (word, key): (String, String) = last.iter().copied().unzip();
        Table::new(POLYPHONES).get(&word).is_none_or(|keys| keys.split(' ').any(|it| it == key))
    })
}
