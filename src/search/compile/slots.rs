//! The parts of a query that the floor weighs.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::reading::Reading;
use crate::normalize::Class;
use crate::search::field::is_stop_word;
use crate::search::scorers::{Floor, Slots};

/// The weight of a Han character, a Hangul syllable or an emoji.
const CHARACTER: u16 = 4;
/// That of a run of letters or digits.
const RUN: u16 = 4;
/// That of each kana of a word, and the most that count.
const KANA: u16 = 2;
const MOST_KANA: usize = 4;

/// A unit, or the kana that follow each other in a word. One kana says next to nothing.
pub(super) struct Slot {
    pub units: Range<usize>,
    pub bytes: Range<usize>,
    pub term: String,
    /// None for a function word.
    pub weight: u16,
}

pub(super) fn slots(reading: &Reading) -> Vec<Slot> {
    let mut word_of = vec![None; reading.units.len()];
    let mut is_content = vec![false; reading.units.len()];
    for (index, bytes) in reading.word_ranges().iter().enumerate() {
        let units = reading.units_in(bytes);
        let term = String::from_iter(reading.units[units.clone()].iter().map(|unit| &*unit.term));
        word_of[units.clone()].fill(Some(index));
        is_content[units].fill(!is_stop_word(&term));
    }
    let indexes = Vec::from_iter(reading.all());
    let is_kana = |index: usize| reading.units[index].class.is_kana();
    let are_one = |&a: &usize, &b: &usize| is_kana(a) && is_kana(b) && word_of[a] == word_of[b];
    let slot = |indexes: &[usize]| {
        let range = indexes[0]..indexes[0] + indexes.len();
        let units = &reading.units[range.clone()];
        let weight = match units[0].class {
            _ if !is_content[range.start] => 0,
            Class::Hiragana if units.len() == 1 => 0,
            Class::Hiragana | Class::Katakana => KANA * units.len().min(MOST_KANA) as u16,
            Class::Letter | Class::Digit => RUN,
            _ => CHARACTER,
        };
        let bytes = units[0].bytes.start..units[units.len() - 1].bytes.end;
        Slot { units: range, bytes, term: units.iter().map(|unit| &*unit.term).collect(), weight }
    };
    indexes.chunk_by(are_one).map(slot).collect()
}

/// The floor of a query, and the bit that stands for each of its slots.
pub(super) struct Scale {
    pub floor: Floor,
    /// Whether the rest of the query reaches the floor alone.
    pub is_reached: bool,
    bits: Vec<Slots>,
}

impl Scale {
    /// `given` is the weight of what every hit has anyway, beside the `slots`.
    ///
    /// Slots with one term count once. Of more than there are bits for, an even sample counts.
    pub fn new(slots: &[Slot], share: f32, given: u32) -> Self {
        let has_content = slots.iter().any(|slot| slot.weight > 0);
        let mut indexes = FxHashMap::default();
        let mut weights = Vec::new();
        for slot in slots.iter().filter(|slot| slot.weight > 0 || !has_content) {
            indexes.entry(&slot.term).or_insert_with(|| {
                weights.push(slot.weight.max(1));
                weights.len() - 1
            });
        }
        let stride = weights.len().div_ceil(Slots::BITS as usize).max(1);
        let mut floor = Floor::default();
        floor.weights.iter_mut().zip(weights.iter().step_by(stride)).for_each(|(to, it)| *to = *it);
        let total: u32 = floor.weights.iter().copied().map(u32::from).sum();
        let given = given.div_ceil(stride as u32);
        // Function words alone say little unless they are all there.
        let share = if has_content || given > 0 { share } else { share.ceil() };
        // The allowance keeps 0.3 of 40 from being rounded up to 13.
        let least = (share * (total + given) as f32 - 1e-3).ceil() as u32;
        floor.least = least.saturating_sub(given);
        let bit = |slot: &Slot| match indexes.get(&slot.term) {
            Some(index) if index % stride == 0 => 1 << (index / stride),
            _ => 0,
        };
        let bits = slots.iter().map(bit).collect();
        Self { is_reached: given > 0 && floor.least == 0, floor, bits }
    }

    pub fn bits(&self, slots: Range<usize>) -> Slots {
        self.bits[slots].iter().fold(0, |all, bit| all | bit)
    }
}
