//! Words of the index that no table has, such as names, read character by character.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::fit::{keeps_reading, meets_demand};
use super::syllables::{self, Key};
use crate::search::expand::sound::lattice::{Fit, Lattice, Piece, Pieces};
use crate::search::expand::sound::table::{self, Table};
use crate::search::expand::speller::Offers;
use crate::search::expand::vocabulary::Terms;

/// How many characters are tried as a word's first, and under how many the index is read.
const TRIES: usize = 256;
const MAX_SCANS: usize = 32;
/// The cost of a word as rare as the rarest that are listed.
const COST: u32 = 25;

/// Adds the words of the index that sound like the lattice from `from` on.
pub(super) fn add(lattice: &Lattice, from: usize, pieces: &mut Pieces, offers: &mut Offers) {
    let mut scans = 0;
    for first in first_characters(lattice, from).into_iter().take(TRIES) {
        if scans == MAX_SCANS {
            break;
        } else if !offers.has(Terms::Units, first) {
            continue;
        }
        scans += 1;
        let mut path = Vec::new();
        offers.scan_prefix(Terms::Words, first, |term| {
            hear(lattice, from, term, &mut path, &mut |end, path| {
                let known = pieces.entry(end).or_default();
                let is_new = path.len() > 1 && known.iter().all(|piece| piece.text != term);
                if is_new && (2..=path.len()).all(|end| keeps_reading(&path[..end])) {
                    known.push(Piece::unlisted(term.into(), COST, Fit::Exact));
                }
            });
            ControlFlow::Continue(())
        });
    }
}

/// The characters that have a sound at `from` with another after it, the commonest first.
fn first_characters(lattice: &Lattice, from: usize) -> Vec<&'static str> {
    let mut characters = Vec::new();
    let sounds = lattice.sounds_at(from).iter().filter(|sound| sound.fit != Fit::Fuzzy);
    for sound in sounds.filter(|sound| !lattice.sounds_at(sound.to).is_empty()) {
        let values = Table::new(tantivy_han_readings::MANDARIN).get(&sound.key).unwrap_or("");
        let fits = |(text, _): &(&str, u32)| text.chars().all(|c| meets_demand(c, sound));
        characters
            .extend(table::words(values).filter(fits).map(|(it, cost)| (cost + sound.cost, it)));
    }
    characters.sort_unstable();
    let mut seen = HashSet::new();
    characters.into_iter().map(|it| it.1).filter(|&it| seen.insert(it)).take(TRIES).collect()
}

/// Passes `found` each place where all of `text` has been heard from `from`, and its reading.
fn hear(
    lattice: &Lattice,
    from: usize,
    text: &str,
    path: &mut Vec<(char, Key)>,
    found: &mut impl FnMut(usize, &[(char, Key)]),
) {
    let mut rest = text.chars();
    let Some(character) = rest.next() else { return found(from, path) };
    let sounds = lattice.sounds_at(from);
    if sounds.is_empty() {
        return;
    }
    for readings in syllables::of(character).chunk_by(|a, b| a.key == b.key) {
        let key = readings[0].key;
        let first = sounds.partition_point(|sound| *sound.key < *key);
        for sound in sounds[first..].iter().take_while(|sound| sound.key == key) {
            if sound.fit != Fit::Fuzzy && meets_demand(character, sound) {
                path.push((character, key));
                hear(lattice, sound.to, rest.as_str(), path, found);
                path.pop();
            }
        }
    }
}
