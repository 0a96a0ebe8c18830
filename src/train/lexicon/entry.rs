//! What is known about one string.

use smallvec::SmallVec;

use super::counts::{Counts, TagCounts};
use crate::dictionary::records::{ABSENT, Field, Role, Roles};

/// What a rough corpus has as a word only once is too often a mistake.
const LEAST_ROUGH_USES: u32 = 2;
/// The occurrences in rough corpora that count as one. Each record makes the dictionary slower.
const ROUGH_PER_GOLD: u32 = 4;

/// A string as the decoder sees it: folded, with stand-ins for runs.
pub(crate) type Key = Box<[char]>;

#[derive(Default)]
pub(crate) struct Entry {
    pub key: Key,
    pub listings: SmallVec<[Listing; 2]>,
    /// In the corpora that set the standard, and in the rough ones.
    pub gold: Usage,
    pub rough: Usage,
    pub tags: TagCounts,
    pub roles: Roles,
    /// Whether it only sounds like its parts: アイスランド is no ランド.
    pub is_transliteration: bool,
    /// A bit for each [`Cue`](crate::train::corpus::lists::Cue) that it is.
    pub cues: u8,
    /// For a character: how many listed words have it at each [`Place`].
    pub places: [u32; Place::COUNT],
    /// For a character: the tags of the words that it starts, and of those that it ends.
    pub end_tags: [TagCounts; 2],
    /// For a character: its odds in each role of a name.
    pub odds: Odds,
    /// The weights that the base dictionary has for it.
    pub inherited: Box<[i8]>,
    pub inherited_near_kana: i8,
    pub is_inherited_word: bool,
}

/// How often some corpora have a string.
#[derive(Default)]
pub(crate) struct Usage {
    pub as_word: Counts,
    /// At all, and with no cut inside. Up to three cells.
    pub occurrences: Counts,
    pub uncut: Counts,
}

/// What a word list says about an entry.
#[derive(Clone, Copy)]
pub(crate) struct Listing {
    pub list: u8,
    pub tag: u16,
    pub frequency: u64,
}

pub(crate) enum Place {
    FirstOfTwo,
    LastOfTwo,
    First,
    Inner,
    Last,
}

impl Place {
    pub const COUNT: usize = 5;

    pub fn of(index: usize, len: usize) -> Self {
        match (index, len) {
            (0, 2) => Self::FirstOfTwo,
            (_, 2) => Self::LastOfTwo,
            (0, _) => Self::First,
            _ if index + 1 < len => Self::Inner,
            _ => Self::Last,
        }
    }
}

impl Entry {
    /// Its frequency in the first word list. Later lists may only rank their words.
    pub fn frequency(&self) -> f64 {
        self.listings.iter().find(|it| it.list == 1).map_or(0.0, |it| it.frequency as f64)
    }

    pub fn is_word(&self, fold: Option<usize>) -> bool {
        !self.listings.is_empty()
            || self.is_inherited_word
            || self.roles.has(Role::FOREIGN_NAME)
            || self.gold.as_word.outside(fold) > 0
            || self.rough.as_word.outside(fold) >= LEAST_ROUGH_USES
    }

    /// How often the corpora have it, which decides whether it gets a record, and where.
    pub fn occurrences(&self, fold: Option<usize>) -> u32 {
        self.gold.occurrences.outside(fold) + self.rough.occurrences.outside(fold) / ROUGH_PER_GOLD
    }

    pub fn usage_mut(&mut self, is_rough: bool) -> &mut Usage {
        if is_rough { &mut self.rough } else { &mut self.gold }
    }

    /// Where spellings fold together, the commonest speaks for them.
    pub fn list(&mut self, listing: Listing) {
        match self.listings.last_mut().filter(|last| last.list == listing.list) {
            Some(last) if last.frequency < listing.frequency => *last = listing,
            Some(_) => {}
            None => self.listings.push(listing),
        }
    }
}

/// The fields of [`Odds`], which follow each other in a character's record.
pub(crate) const ODDS_FIELDS: std::ops::Range<usize> =
    Field::ChineseSurnameOdds as usize..Field::Marks as usize;

#[derive(Clone, Copy)]
pub(crate) struct Odds(pub [i8; ODDS_FIELDS.end - ODDS_FIELDS.start]);

impl Default for Odds {
    fn default() -> Self {
        Self([ABSENT; _])
    }
}
