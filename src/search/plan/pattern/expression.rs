//! A regular expression over positions, with no repetition: a value in any of its spellings.

use smallvec::SmallVec;

use super::key::{Key, Keys, Pattern, Place, Positions};

/// A key, by its index, at a distance from the start of some text.
type Offset = (i32, usize);
type Ends = SmallVec<[u32; 4]>;

#[derive(Debug, PartialEq)]
pub(in crate::search) enum Part {
    /// Covers `length` positions. It has one or more `keys`, of which the first is at its start.
    Text {
        keys: Vec<Offset>,
        forbidden: Vec<Offset>,
        length: u32,
    },
    /// Covers no position, and needs one of some keys before it.
    Behind(Vec<Offset>),
    /// A break may stand between any two.
    Sequence(Vec<Part>),
    AnyOf(Vec<Part>),
}

/// Matches as far as it can from each start. It requires no key, so it needs a node beside it
/// that leads to the documents.
#[derive(Debug, PartialEq)]
pub(in crate::search) struct Expression {
    keys: Keys,
    root: Part,
    /// Every match starts with one of these keys.
    first_keys: Vec<usize>,
    break_key: Option<usize>,
}

impl Expression {
    /// The other arguments give indexes among the `keys`, of which there is at least one.
    pub fn new(keys: Vec<Key>, root: Part, break_key: Option<usize>) -> Self {
        let mut first_keys = Vec::new();
        root.add_first_keys(&mut first_keys);
        first_keys.sort_unstable();
        first_keys.dedup();
        Self { keys: Keys { all: keys, required: 0 }, root, first_keys, break_key }
    }

    /// Adds where `part` can end, if it starts `at` a position. A match began at `start`.
    fn ends(&self, part: &Part, (start, at): (u32, u32), of: &mut dyn Positions, ends: &mut Ends) {
        match part {
            Part::Text { keys, forbidden, length } => {
                // Breaks are many, and matter only if the text is where a break would put it.
                let is_break = at > start
                    && self
                        .break_key
                        .is_some_and(|key| has(of, at + 1, keys[0]) && has(of, at, (0, key)));
                let at = at + u32::from(is_break);
                if keys.iter().all(|&key| has(of, at, key))
                    && !forbidden.iter().any(|&key| has(of, at, key))
                {
                    ends.push(at + length);
                }
            }
            Part::Behind(keys) => {
                ends.extend(keys.iter().any(|&key| has(of, at, key)).then_some(at))
            }
            Part::Sequence(parts) => {
                let mut reached = Ends::from_slice(&[at]);
                for part in parts {
                    for at in std::mem::take(&mut reached) {
                        self.ends(part, (start, at), of, &mut reached);
                    }
                    if reached.is_empty() {
                        return;
                    }
                    reached.sort_unstable();
                    reached.dedup();
                }
                ends.extend(reached);
            }
            Part::AnyOf(parts) => parts.iter().for_each(|it| self.ends(it, (start, at), of, ends)),
        }
    }
}

fn has(positions: &mut dyn Positions, from: u32, (distance, key): Offset) -> bool {
    from.checked_add_signed(distance).is_some_and(|at| positions.of(key).binary_search(&at).is_ok())
}

impl Part {
    /// Returns whether it may be empty, so that the next part may come first too.
    fn add_first_keys(&self, first_keys: &mut Vec<usize>) -> bool {
        match self {
            Self::Text { keys, .. } => {
                first_keys.push(keys[0].1);
                false
            }
            Self::Behind(_) => true,
            Self::Sequence(parts) => parts.iter().all(|part| part.add_first_keys(first_keys)),
            Self::AnyOf(parts) => {
                parts.iter().fold(false, |is_empty, it| it.add_first_keys(first_keys) | is_empty)
            }
        }
    }
}

impl Pattern for Expression {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        found.clear();
        for &key in &self.first_keys {
            found.extend(positions.of(key).iter().map(|&start| Place { start, end: start }));
        }
        found.sort_unstable();
        found.dedup();
        let (mut ends, mut last_end) = (Ends::new(), 0);
        found.retain_mut(|place| {
            // The 3:30 of 上午3:30 is no second match.
            if place.start < last_end {
                return false;
            }
            self.ends(&self.root, (place.start, place.start), positions, &mut ends);
            last_end = ends.drain(..).max().unwrap_or(place.start);
            place.end = last_end;
            place.end > place.start
        });
    }
}
