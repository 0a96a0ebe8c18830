//! The parts of a query that the floor counts, and the floor that they make.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::analyzed::AnalyzedQuery;
use crate::normalize::Class;
use crate::query::WEIGHTS;
use crate::query::{WordClass, Words};
use crate::search::plan::{Floor, Slots};

/// A slot's weight is in points of the floor, and is no part of any score.
/// This is that of a Han character, a Hangul syllable, an emoji, or a run of letters or digits.
const CHARACTER: u16 = 4;
/// That of each kana of a word, and the most kana that count.
const KANA: u16 = 2;
const MAX_KANA: usize = 4;
/// A query with more distinct slots is pasted text.
const MAX_SLOTS_OF_QUESTION: usize = 64;
/// Under the default floor the last bit is no slot, and says that a whole content word is covered.
const WHOLE_WORD_BIT: u32 = Slots::BITS - 1;

/// What a hit must have of the free words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search) enum FloorRule {
    /// A share of the content words, and either a whole one or most of their characters.
    Default,
    /// This share of all but the stop words.
    Share(f32),
}

/// A unit, or the kana that follow each other in a word. One kana says next to nothing.
pub(super) struct Slot {
    pub units: Range<usize>,
    pub bytes: Range<usize>,
    term: String,
    /// Both are 0 for a word that does not count.
    pub weight: u16,
    pub characters: u16,
}

pub(super) fn slots(query: &AnalyzedQuery, words: &Words, rule: FloorRule) -> Vec<Slot> {
    let is_kana = |unit: usize| query.units[unit].class.is_kana();
    let are_one_slot =
        |&a: &usize, &b: &usize| is_kana(a) && is_kana(b) && words.of_unit(a).units.contains(&b);
    let slot = |indexes: &[usize]| {
        let units = indexes[0]..indexes[0] + indexes.len();
        let counts = match words.of_unit(units.start).class {
            WordClass::Content => true,
            WordClass::Wording => rule != FloorRule::Default,
            WordClass::Stop => false,
        };
        let weight = match query.units[units.start].class {
            _ if !counts => 0,
            Class::Hiragana if units.len() == 1 => 0,
            Class::Hiragana | Class::Katakana => KANA * units.len().min(MAX_KANA) as u16,
            _ => CHARACTER,
        };
        let characters = if counts && rule == FloorRule::Default { units.len() as u16 } else { 0 };
        let (bytes, term) = (query.bytes(units.clone()), query.term(units.clone()));
        Slot { units, bytes, term, weight, characters }
    };
    Vec::from_iter(query.all()).chunk_by(are_one_slot).map(slot).collect()
}

/// The floor of a query, and the bit that stands for each of its slots.
pub(super) struct SlotBits {
    pub floor: Floor,
    bits: Vec<Slots>,
    /// What a clause covers, as well as slots, if it is a whole content word.
    pub whole_word: Slots,
}

impl SlotBits {
    /// Every hit has the `required_points` anyway, as the rest of the query requires their text.
    /// With any of those, a hit needs no whole word or share of the characters.
    ///
    /// Slots with one term count once. Of more than there are bits for, an even sample counts.
    pub fn new(slots: &[Slot], rule: FloorRule, required_points: u32) -> Self {
        let has_content = slots.iter().any(|slot| slot.weight > 0);
        let mut indexes = FxHashMap::default();
        let mut distinct = Vec::<(u16, u16)>::new();
        for slot in slots.iter().filter(|it| it.weight + it.characters > 0 || !has_content) {
            let index = *indexes.entry(&slot.term).or_insert(distinct.len());
            distinct.resize(indexes.len(), (0, slot.characters));
            let weight = if has_content { slot.weight } else { 1 };
            distinct[index].0 = distinct[index].0.max(weight);
        }
        let bit_count = if rule == FloorRule::Default { WHOLE_WORD_BIT } else { Slots::BITS };
        let stride = distinct.len().div_ceil(bit_count as usize).max(1);
        let mut floor = Floor::default();
        for (bit, &(weight, characters)) in distinct.iter().step_by(stride).enumerate() {
            (floor.weight.values[bit], floor.characters.values[bit]) = (weight, characters);
        }

        let required_points = required_points.div_ceil(stride as u32);
        let total = floor.weight.total() + required_points;
        let minimum = match rule {
            // Function words alone say little unless they are all there.
            _ if !has_content && required_points == 0 && rule != FloorRule::Share(0.0) => total,
            FloorRule::Share(share) => share_of(total, share),
            _ if distinct.len() > MAX_SLOTS_OF_QUESTION => {
                share_of(total, WEIGHTS.floor_of_pasted_text)
            }
            FloorRule::Default => share_of(total, WEIGHTS.floor),
        };
        floor.weight.minimum = minimum.saturating_sub(required_points);
        let mut whole_word = 0;
        if rule == FloorRule::Default && has_content && required_points == 0 {
            floor.characters.minimum = floor.characters.total() / 2 + 1;
            // So that a whole word meets this quota alone.
            floor.characters.values[WHOLE_WORD_BIT as usize] = u16::MAX;
            whole_word = 1 << WHOLE_WORD_BIT;
        }

        let bit = |slot: &Slot| match indexes.get(&slot.term) {
            Some(index) if index % stride == 0 => 1 << (index / stride),
            _ => 0,
        };
        Self { floor, bits: slots.iter().map(bit).collect(), whole_word }
    }

    pub fn of(&self, slots: Range<usize>) -> Slots {
        self.bits[slots].iter().fold(0, |all, bit| all | bit)
    }
}

/// Rounded up.
fn share_of(total: u32, share: f32) -> u32 {
    /// Keeps 0.3 of 40 from being rounded up to 13.
    const ALLOWANCE: f32 = 1e-3;
    (share * total as f32 - ALLOWANCE).ceil() as u32
}
