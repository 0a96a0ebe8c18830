//! A word with a reading after some of its kanji: 取(と)り扱(あつか)い.
//!
//! No index holds brackets. A reading is known by the breaks at its ends, and the kana inside them.

use std::fmt;

use smallvec::SmallVec;
use tantivy::schema::Field;

use super::key::{Key, Keys, Pattern, Place, Positions};
use crate::normalize::Class;

/// The most kana in one reading.
const LONGEST_READING: u32 = 12;

fn kana() -> impl Iterator<Item = char> {
    ('ぁ'..='ん').chain('ァ'..='ヴ').chain(['ー'])
}

#[derive(PartialEq)]
pub(in crate::search) struct Annotated {
    word: String,
    /// Each unit, the key of a break if the field has one, each kana, and any pairs.
    keys: Keys,
    /// For each unit after the first.
    joints: Vec<Joint>,
    break_key: Option<usize>,
    kana_count: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Joint {
    /// After a unit that takes no reading.
    Tight,
    /// The field has a key for a break.
    Break,
    /// A break is a missing pair. From this key on are the pairs of the unit before with each kana,
    /// then those of each kana with the unit after.
    Unpaired(usize),
}

impl Annotated {
    /// `word` has two or more CJK units. `break_key` stands for a break, in a `field` without pairs.
    pub fn new(field: Field, word: &[char], break_key: Option<Key>) -> Self {
        let key = |chars: &[char]| Key::text(field, &String::from_iter(chars));
        let mut all = Vec::from_iter(word.iter().map(|&unit| key(&[unit])));
        all.extend(break_key.clone());
        let required = all.len();
        all.extend(kana().map(|kana| key(&[kana])));
        let kana_count = all.len() - required;

        let mut joints = Vec::new();
        for (&before, &after) in word.iter().zip(&word[1..]) {
            joints.push(match break_key {
                _ if !Class::of(before).is_han() => Joint::Tight,
                Some(_) => Joint::Break,
                None => {
                    let first = all.len();
                    all.extend(kana().map(|kana| key(&[before, kana])));
                    all.extend(kana().map(|kana| key(&[kana, after])));
                    Joint::Unpaired(first)
                }
            });
        }
        let (keys, break_key) = (Keys { all, required }, break_key.map(|_| word.len()));
        Self { word: String::from_iter(word), keys, joints, break_key, kana_count }
    }

    /// Whether a reading lies between the units at `before` and `after`.
    fn is_reading(&self, joint: Joint, before: u32, after: u32, at: &mut dyn Positions) -> bool {
        match (joint, self.break_key) {
            (Joint::Break, Some(break_key)) => {
                let breaks = at.of(break_key);
                let next = &breaks[breaks.partition_point(|&break_key| break_key <= before)..];
                next.starts_with(&[before + 1, after - 1])
                    && [before + 2, after - 2].iter().all(|&it| self.kana_at(it, at).is_some())
            }
            (Joint::Unpaired(pairs), _) => {
                let mut is_broken = |pairs: usize, pair_at: u32, kana_at: u32| {
                    self.kana_at(kana_at, at).is_some_and(|kana| !has(at, pairs + kana, pair_at))
                };
                is_broken(pairs, before, before + 1)
                    && is_broken(pairs + self.kana_count, after - 1, after - 1)
            }
            _ => false,
        }
    }

    /// Which kana is at `position`.
    fn kana_at(&self, position: u32, at: &mut dyn Positions) -> Option<usize> {
        (0..self.kana_count).find(|kana| has(at, self.keys.required + kana, position))
    }
}

fn has(positions: &mut dyn Positions, key: usize, position: u32) -> bool {
    positions.of(key).binary_search(&position).is_ok()
}

impl Pattern for Annotated {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    /// Each unit is taken at its first occurrence that fits.
    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        found.clear();
        // Until the end, a place ends at the position of its latest unit.
        found.extend(positions.of(0).iter().map(|&start| Place { start, end: start }));
        for (unit, &joint) in (1..).zip(&self.joints) {
            found.retain_mut(|place| {
                let before = place.end;
                let all = positions.of(unit);
                let later = all[all.partition_point(|&at| at <= before)..].iter().copied();
                let near = later.take_while(|after| after - before <= LONGEST_READING + 3);
                let near = SmallVec::<[u32; 16]>::from_iter(near);
                // Without breaks, the 言 of 言(い)い is next to an い too, so a reading comes first.
                let after_reading = (near.iter()).find(|&&after| {
                    after > before + 1 && self.is_reading(joint, before, after, positions)
                });
                let next = after_reading.or(near.first().filter(|&&after| after == before + 1));
                next.map(|&next| place.end = next).is_some()
            });
        }
        found.retain(|place| (place.end - place.start) as usize > self.joints.len());
        found.iter_mut().for_each(|place| place.end += 1);
    }
}

/// The word and the field decide the hundreds of keys.
impl fmt::Debug for Annotated {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let field = self.keys.all[0].field();
        formatter.debug_tuple("Annotated").field(&field).field(&self.word).finish()
    }
}
