//! The look-up structures of a user dictionary.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use fst::raw::{Fst, Output};

use super::PairFilter;
use crate::normalize::{Cells, Class, FIRST};

/// Stands for any second cell in the filter, after an entry of one cell.
const ANY: char = '\0';

#[derive(Clone, Copy, Default)]
pub(crate) struct UserEntry {
    /// As for the parts of an edge.
    pub parts: u64,
    /// Settles overlaps between entries: the bit length of the frequency.
    pub priority: u8,
}

/// The user's variant characters, each with the character that it is indexed as.
#[derive(Default)]
pub(crate) struct UserVariants {
    forms: BTreeMap<char, char>,
    filter: PairFilter,
}

impl UserVariants {
    /// Indexes `variant` as `standard`. Both are folded already, and `standard` is final.
    pub fn insert(&mut self, variant: char, standard: char) {
        self.forms.insert(variant, standard);
        self.filter.insert(variant, ANY);
    }

    pub fn fold(&self, c: char) -> char {
        *self.forms.get(&c).unwrap_or(&c)
    }

    pub fn apply(&self, cells: &mut Cells) {
        if self.forms.is_empty() {
            return;
        }
        for cell in FIRST..cells.end {
            if cells.classes[cell].is_cjk() && self.filter.may_contain(cells.chars[cell], ANY) {
                cells.chars[cell] = self.fold(cells.chars[cell]);
                cells.classes[cell] = Class::of(cells.chars[cell]);
            }
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (char, char)> {
        self.forms.iter().map(|(&variant, &form)| (variant, form))
    }
}

pub(crate) struct UserLexicon {
    /// Keyed by normalised text, with indexes into `entries`.
    pub keys: Fst<Vec<u8>>,
    pub entries: Vec<UserEntry>,
    /// The first two cells of every entry.
    pub starts: PairFilter,
    pub variants: UserVariants,
    /// The terms of the user's word variants, by their other spellings.
    pub terms: HashMap<String, String>,
}

impl UserLexicon {
    /// Notes in `starts` the entry that fills `cells`.
    pub fn note_start(starts: &mut PairFilter, cells: &Cells) {
        let second = if cells.end > FIRST + 1 { cells.chars[FIRST + 1] } else { ANY };
        starts.insert(cells.chars[FIRST], second);
    }

    /// Feeds the words and their variants to a fingerprint.
    pub fn digest_words(&self, hasher: &mut crc32fast::Hasher) {
        let mut keys = self.keys.stream();
        while let Some((key, index)) = fst::Streamer::next(&mut keys) {
            let UserEntry { parts, priority } = self.entries[index.value() as usize];
            hasher.update(key);
            hasher.update(&parts.to_le_bytes());
            hasher.update(&[priority]);
        }
        for (spelling, term) in BTreeMap::from_iter(&self.terms) {
            hasher.update(spelling.as_bytes());
            hasher.update(term.as_bytes());
        }
    }

    #[inline]
    pub fn may_start(&self, first: char, second: char) -> bool {
        self.starts.may_contain(first, second) | self.starts.may_contain(first, ANY)
    }

    /// Passes each entry that `span` starts with to `found`, with the cell after it.
    pub fn prefixes(
        &self,
        cells: &Cells,
        span: Range<usize>,
        mut found: impl FnMut(usize, UserEntry),
    ) {
        let (mut node, mut output) = (self.keys.root(), Output::zero());
        for cell in span {
            let mut buffer = [0; 4];
            let text = match cells.spelling(cell) {
                "" => cells.chars[cell].encode_utf8(&mut buffer),
                run => run,
            };
            for &byte in text.as_bytes() {
                let Some(index) = node.find_input(byte) else { return };
                let transition = node.transition(index);
                output = output.cat(transition.out);
                node = self.keys.node(transition.addr);
            }
            if node.is_final() {
                found(cell + 1, self.entries[output.cat(node.final_output()).value() as usize]);
            }
        }
    }
}
