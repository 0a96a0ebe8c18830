//! The listed words whose readings go on from where the typing stopped: 東京 for とうきょ.
//!
//! Chinese needs none, as the start of a word is found as a substring.

use rustc_hash::FxHashMap;
use tantivy_han_readings::JAPANESE;

use crate::search::expand::sound::lattice::{Fit, Lattice, Piece, Pieces};
use crate::search::expand::sound::table::{self, Table};
use crate::search::expand::speller::Offers;
use crate::search::expand::vocabulary::Terms;

/// The bits that a word costs more for being unfinished.
const COST: u32 = 6;

pub(super) fn add(lattice: &Lattice, from: usize, pieces: &mut Pieces, offers: &mut Offers) {
    if !lattice.is_open() {
        return;
    }
    // A short start has thousands of words, and the commonest may all be missing from the index.
    let mut held = FxHashMap::default();
    lattice.walk(from, Table::new(JAPANESE), offers, &mut |sounds, table, offers| {
        let last = sounds[sounds.len() - 1];
        if !lattice.is_open_after(last) {
            return;
        }
        let doubt = COST + sounds.iter().map(|sound| sound.cost).sum::<u32>();
        for (key, values) in table.longer_lines() {
            if !offers.read_line() {
                return;
            }
            let mut is_held = |c: char| {
                *held
                    .entry(c)
                    .or_insert_with(|| offers.has(Terms::Units, c.encode_utf8(&mut [0; 4])))
            };
            let words = table::words(values).filter(|(word, _)| word.chars().all(&mut is_held));
            pieces.entry(last.to).or_default().extend(words.map(|(word, cost)| Piece {
                text: word.into(),
                key,
                cost: cost + doubt,
                fit: Fit::Unfinished,
                is_abbreviated: false,
            }));
        }
    });
}
