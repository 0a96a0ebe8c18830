//! Terms that follow each other.

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::key::{Key, Keys, Pattern, Place, Positions};

/// With more steps and more starts than these, 哈哈哈… would take their product in time.
const FEW_STEPS: usize = 4;
const FEW_STARTS: usize = 64;
/// Where a key is at one position in this many, its bits take about the room of its list.
const DENSE: usize = 32;

/// Keys at fixed distances, some of which a break may part.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct Phrase {
    /// The key of a break, if a step allows one, comes last.
    keys: Keys,
    /// Those after the first key.
    steps: Vec<Step>,
    /// The positions that the last key covers.
    last_length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    key: usize,
    /// From the position of the step before.
    distance: u32,
    /// Whether the key may come one position later, after the key of a break.
    may_break: bool,
}

impl Phrase {
    /// One or more keys, each at its position, in order.
    pub fn new(keys: impl IntoIterator<Item = (usize, Key)>, last_length: usize) -> Self {
        let mut indexes = FxHashMap::default();
        let mut steps = Vec::new();
        let mut previous = None;
        for (position, key) in keys {
            let count = indexes.len();
            let key = *indexes.entry(key).or_insert(count);
            if let Some(previous) = previous.replace(position) {
                let distance = position.saturating_sub(previous) as u32;
                steps.push(Step { key, distance, may_break: false });
            }
        }
        let mut all = Vec::from_iter(indexes);
        all.sort_unstable_by_key(|&(_, index)| index);
        let keys = Keys { required: all.len(), all: all.into_iter().map(|(key, _)| key).collect() };
        Self { keys, steps, last_length: last_length as u32 }
    }

    /// Lets `break_key` stand before each key for whose place in the phrase `may_break` holds.
    pub fn with_breaks(
        mut self,
        break_key: impl Fn() -> Key,
        may_break: impl Fn(usize) -> bool,
    ) -> Self {
        for (step, place) in self.steps.iter_mut().zip(1..) {
            step.may_break = may_break(place);
        }
        if self.steps.iter().any(|step| step.may_break) {
            self.keys.all.push(break_key());
        }
        self
    }

    /// The positions that a match without breaks covers.
    pub fn length(&self) -> u32 {
        self.steps.iter().map(|step| step.distance).sum::<u32>() + self.last_length
    }

    /// Its key, if it has only one, and so needs no positions.
    pub fn into_lone_key(mut self) -> Result<Key, Self> {
        if self.steps.is_empty() { Ok(self.keys.all.remove(0)) } else { Err(self) }
    }

    /// Until the end, a place ends at the position of its latest key.
    fn find_by_lists(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        found.extend(positions.of(0).iter().map(|&start| Place { start, end: start }));
        for step in &self.steps {
            if found.is_empty() {
                return;
            }
            // Breaks are many, and matter only if the key is where a break would put it.
            if step.may_break && {
                let mut next = Walk(positions.of(step.key));
                found.iter().any(|place| next.has(place.end + step.distance + 1))
            } {
                let mut breaks = Walk(positions.of(self.keys.required));
                for place in &mut *found {
                    place.end += u32::from(breaks.has(place.end + step.distance));
                }
            }
            // Most lists are of one or two, and whether one matches cannot be predicted.
            let (mut next, mut kept) = (Walk(positions.of(step.key)), 0);
            for index in 0..found.len() {
                let place = Place { end: found[index].end + step.distance, ..found[index] };
                found[kept] = place;
                kept += usize::from(next.has(place.end));
            }
            found.truncate(kept);
        }
    }

    /// Takes each step for 64 positions at once.
    fn find_by_bits(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        let width = self.length() - self.last_length;
        let last_start = positions.of(0).last().copied().unwrap_or(0);
        let len = last_start as usize + width as usize + self.steps.len() + 1;
        let breaks = match self.keys.all.get(self.keys.required) {
            Some(_) => positions.of(self.keys.required).to_vec(),
            None => Vec::new(),
        };
        let break_bits = Bits::new(&breaks, len);
        let mut ends = Bits::new(positions.of(0), len);
        let mut key_bits = vec![None; self.keys.required];
        for step in &self.steps {
            ends.shift(step.distance);
            if step.may_break {
                ends.step_over(&break_bits);
            }
            let list = positions.of(step.key);
            let bits = key_bits[step.key].take().unwrap_or_else(|| Bits::new(list, len));
            if !ends.keep(&bits) {
                return;
            }
            // Keeping the bits of every key would take the query's length times the text's.
            key_bits[step.key] = (list.len() * DENSE >= len).then_some(bits);
        }
        let units_before =
            Vec::from_iter(breaks.iter().zip(0..).map(|(break_key, n)| break_key - n));
        found.extend(ends.iter().map(|end| {
            let unit = end - breaks.partition_point(|&break_key| break_key < end) as u32 - width;
            Place { start: unit + units_before.partition_point(|&n| n <= unit) as u32, end }
        }));
    }
}

impl Pattern for Phrase {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        found.clear();
        let starts = positions.of(0);
        let is_dense =
            starts.len() > FEW_STARTS && starts.len() * DENSE > starts[starts.len() - 1] as usize;
        if self.steps.len() > FEW_STEPS && is_dense {
            self.find_by_bits(positions, found);
        } else {
            self.find_by_lists(positions, found);
        }
        found.iter_mut().for_each(|place| place.end += self.last_length);
    }
}

/// Looks up rising values in a sorted list.
struct Walk<'a>(&'a [u32]);

impl Walk<'_> {
    #[inline]
    fn has(&mut self, value: u32) -> bool {
        const FEW: usize = 8;
        if self.0.len() <= FEW {
            return self.0.iter().fold(false, |is_there, &it| is_there | (it == value));
        }
        self.0 = &self.0[self.0.partition_point(|&it| it < value)..];
        self.0.first() == Some(&value)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use tantivy::schema::Field;

    use super::*;

    struct Lists(Vec<Vec<u32>>);

    impl Positions for Lists {
        fn of(&mut self, key: usize) -> &[u32] {
            &self.0[key]
        }
    }

    #[test]
    fn bits_find_what_lists_find() {
        let key = |c: char| Key::text(Field::from_field_id(0), &c.to_string());
        let mut rng = Rng::with_seed(1);
        let mut matches = 0;
        for _ in 0..300 {
            let mut unit = || if rng.u8(..20) == 0 { 'b' } else { 'a' };
            let typed = Vec::from_iter((0..90).map(|_| unit()));
            let units = Vec::from_iter((0..300).map(|_| unit()));
            let marked = |c| (rng.u8(..9) == 0).then_some(',').into_iter().chain([c]);
            let text = Vec::from_iter(units.into_iter().flat_map(marked));
            let keys = typed[..rng.usize(2..=90)].iter().map(|&c| key(c)).enumerate();
            let period = rng.usize(1..9);
            let phrase = Phrase::new(keys, 1).with_breaks(|| key(','), |n| n % period > 0);
            let list = |sought: &Key| {
                (0..).zip(&text).filter(|&(_, &c)| key(c) == *sought).map(|(at, _)| at).collect()
            };
            let mut lists = Lists(phrase.keys.all.iter().map(list).collect());

            let (mut fast, mut plain) = (Vec::new(), Vec::new());
            phrase.find_by_bits(&mut lists, &mut fast);
            phrase.find_by_lists(&mut lists, &mut plain);
            assert_eq!(fast, plain, "{phrase:?}");
            matches += plain.len();
        }
        assert!(matches > 1000, "{matches}");
    }
}
