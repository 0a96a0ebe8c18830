//! What weights are learned for.
//!
//! A record's weights are the sum of the weights of its attributes. The sum is compiled, so
//! attributes cost nothing at run time, and a word that no corpus has still gets a score.

use crate::dictionary::records::{ABSENT, Field, NAT, Role};
use crate::normalize::Class;
use crate::train::lexicon::Lexicon;
use crate::train::lexicon::counts::Tag;
use crate::train::lexicon::entry::Entry;

/// Rarer triples that are no words gain no accuracy, and their records cost cache misses.
const LEAST_TRIPLE_OCCURRENCES: u32 = 5;

/// The sorts of record, which each have their own attributes and number of weights.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Char,
    Context,
    Pair,
    /// A bonus, then four cuts.
    Triple,
    /// A bonus.
    Long,
    /// What being a word by itself gains near kana.
    CharNearKana,
    PairNearKana,
}

impl Shape {
    pub const MAX_WIDTH: usize = Field::ChineseSurnameOdds as usize;

    pub fn of_key(key: &[char]) -> Self {
        match key.len() {
            1 => Self::Char,
            2 => Self::Pair,
            3 => Self::Triple,
            _ => Self::Long,
        }
    }

    pub fn width(self) -> usize {
        match self {
            Self::Char => Self::MAX_WIDTH,
            Self::Context => 4,
            Self::Pair => 8,
            Self::Triple => 5,
            Self::Long | Self::CharNearKana | Self::PairNearKana => 1,
        }
    }
}

/// Something that has a record.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Entry(usize),
    /// An entry of one or two Han characters, near kana.
    NearKana(usize),
    /// A character without an ID, by its class.
    Unknown(u8),
    Context(u16),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Attribute {
    Bias,
    Own(u32),
    /// Some bits of a context's index, by their mask.
    Classes(u16, u16),
    Class(u8),
    /// Which lists have it, whether the corpora do, and its script.
    Sources(u8, bool, u8),
    Length(u8, u8),
    Frequency(u8, u8),
    LogFrequency(u8),
    Tag(Tag),
    LogSeen,
    Seen(u8),
    RoughlySeen(u8),
    /// Whether the corpora are the rough ones, whether it is a word, and how often they have it
    /// uncut and cut.
    Usage(bool, bool, u8, u8),
    Role(u16, u8),
    Cue(u8),
    Place(u8),
    Odds(u8),
    NoOdds(u8),
    First(char),
    Last(char),
    /// Whether it is a word without its last character, and without its first.
    Parts(bool, bool),
    /// A tag of its first or last part. For a character, of the words that it starts or ends.
    EndTag(bool, Tag),
    /// How much likelier it is than its characters as words, in a list.
    Cohesion(u8, i8),
}

const ROLES: [Role; 6] = [
    Role::JAPANESE_SURNAME,
    Role::JAPANESE_GIVEN,
    Role::FULL_NAME,
    Role::FOREIGN_NAME,
    Role::CHINESE_SURNAME,
    Role::CHINESE_GIVEN,
];
/// The inner two classes with the repetition, then with one more on either side, then all.
const CONTEXT_MASKS: [u16; 4] = [0o10770, 0o7770, 0o0777, 0o17777];

impl Subject {
    /// The correction that it has near kana, if any.
    pub fn near_kana(self, lexicon: &Lexicon) -> Option<Self> {
        let Self::Entry(index) = self else { return None };
        let key = &lexicon.entries[index].key;
        (key.len() <= 2 && key.iter().all(|&c| Class::of(c).is_han()))
            .then_some(Self::NearKana(index))
    }

    pub fn shape(self, lexicon: &Lexicon) -> Shape {
        match self {
            Self::Entry(index) => Shape::of_key(&lexicon.entries[index].key),
            Self::NearKana(index) if lexicon.entries[index].key.len() == 1 => Shape::CharNearKana,
            Self::NearKana(_) => Shape::PairNearKana,
            Self::Unknown(_) => Shape::Char,
            Self::Context(_) => Shape::Context,
        }
    }

    /// Passes each attribute to `add` with its value, as a sentence of `fold` may see them.
    pub fn attributes(
        self,
        lexicon: &Lexicon,
        fold: Option<usize>,
        mut add: impl FnMut(Attribute, f32),
    ) {
        match self {
            Self::Context(index) => {
                CONTEXT_MASKS
                    .iter()
                    .for_each(|&mask| add(Attribute::Classes(mask, index & mask), 1.0));
            }
            Self::Unknown(class) => {
                add(Attribute::Bias, 1.0);
                add(Attribute::Class(class), 1.0);
                of_odds(&Entry::default(), &mut add);
            }
            Self::Entry(index) | Self::NearKana(index) => of_entry(lexicon, index, fold, &mut add),
        }
    }
}

fn of_entry(
    lexicon: &Lexicon,
    index: usize,
    fold: Option<usize>,
    add: &mut impl FnMut(Attribute, f32),
) {
    let entry = &lexicon.entries[index];
    let is_word = entry.is_word(fold);
    let occurrences = entry.occurrences(fold);
    let has_own = match entry.key.len() {
        1 => true,
        2 => is_word || occurrences > 0,
        // Kana triples that are no words are so common that they slow Japanese, and gain nothing.
        3 if entry.key.iter().any(|&c| Class::of(c).is_kana()) => is_word,
        3 => is_word || occurrences >= LEAST_TRIPLE_OCCURRENCES,
        _ => is_word,
    };
    for (is_rough, usage) in [(false, &entry.gold), (true, &entry.rough)] {
        let all = usage.occurrences.outside(fold);
        if has_own && entry.key.len() > 1 && all > 0 {
            let level = |count: u32| bit_length(count.into()).min(5);
            let uncut = usage.uncut.outside(fold);
            add(Attribute::Usage(is_rough, is_word, level(uncut), level(all - uncut)), 1.0);
        }
    }
    if has_own {
        add(Attribute::Own(index as u32), 1.0);
    }
    for role in ROLES.into_iter().filter(|&role| entry.roles.has(role)) {
        add(Attribute::Role(role.mask, entry.roles.level(role) as u8), 1.0);
    }
    (0..u8::BITS as u8)
        .filter(|cue| entry.cues >> cue & 1 != 0)
        .for_each(|cue| add(Attribute::Cue(cue), 1.0));
    if is_word {
        of_word(entry, fold, add);
    }
    match *entry.key {
        [char] => of_char(entry, char, add),
        _ if is_word => of_parts(lexicon, entry, fold, add),
        _ => {}
    }
}

fn of_word(entry: &Entry, fold: Option<usize>, add: &mut impl FnMut(Attribute, f32)) {
    let count = entry.gold.as_word.outside(fold);
    let lists = entry.listings.iter().fold(0, |lists, it| lists | 1 << (it.list % 8));
    let script = entry.key.iter().fold(0, |classes, &c| classes | 1 << (Class::of(c) as u8 % 8));
    add(Attribute::Sources(lists, count > 0, script), 1.0);
    add(Attribute::Length(entry.key.len().min(8) as u8, script), 1.0);
    add(Attribute::Seen(bit_length(count.into()).min(6)), 1.0);
    add(Attribute::LogSeen, libm::logf(count as f32 + 1.0) / 3.0);
    if let rough @ 1.. = entry.rough.as_word.outside(fold) {
        add(Attribute::RoughlySeen(bit_length(rough.into()).min(8)), 1.0);
    }
    entry.tags.usual(fold).for_each(|(tag, share)| add(Attribute::Tag(tag), share));
    for listing in &entry.listings {
        add(Attribute::Frequency(listing.list, bit_length(listing.frequency) / 2), 1.0);
        add(
            Attribute::LogFrequency(listing.list),
            libm::logf(listing.frequency as f32 + 1.0) / 8.0,
        );
        add(Attribute::Tag(Tag::List(listing.list, listing.tag)), 1.0);
    }
}

fn of_char(entry: &Entry, char: char, add: &mut impl FnMut(Attribute, f32)) {
    add(Attribute::Bias, 1.0);
    add(Attribute::Class(Class::of(char) as u8), 1.0);
    for (place, &count) in entry.places.iter().enumerate() {
        add(Attribute::Place(place as u8), libm::logf(count as f32 + 1.0) / 4.0);
    }
    for (is_last, tags) in [false, true].into_iter().zip(&entry.end_tags) {
        tags.usual(None).for_each(|(tag, share)| add(Attribute::EndTag(is_last, tag), share));
    }
    of_odds(entry, add);
}

fn of_odds(entry: &Entry, add: &mut impl FnMut(Attribute, f32)) {
    for (field, &odds) in entry.odds.0.iter().enumerate() {
        match odds {
            ABSENT => add(Attribute::NoOdds(field as u8), 0.5),
            _ => add(Attribute::Odds(field as u8), f32::from(odds) / (4 * NAT) as f32),
        }
    }
}

fn of_parts(
    lexicon: &Lexicon,
    entry: &Entry,
    fold: Option<usize>,
    add: &mut impl FnMut(Attribute, f32),
) {
    let (key, last) = (&entry.key, entry.key.len() - 1);
    add(Attribute::First(key[0]), 1.0);
    add(Attribute::Last(key[last]), 1.0);
    let is_word = |key| lexicon.get(key).is_some_and(|part| part.is_word(fold));
    if key.len() > 2 {
        let halves = key.len() / 2;
        let parts = if key.len() == 3 { (&key[..last], &key[1..]) } else { key.split_at(halves) };
        add(Attribute::Parts(is_word(parts.0), is_word(parts.1)), 1.0);
    }
    for (is_last, part) in [(false, &key[..last]), (true, &key[1..])] {
        for (tag, share) in lexicon.get(part).into_iter().flat_map(|it| it.tags.usual(fold)) {
            add(Attribute::EndTag(is_last, tag), share);
        }
    }
    for (is_last, char) in [(false, &key[..1]), (true, &key[last..])] {
        for listing in lexicon.get(char).into_iter().flat_map(|it| &it.listings) {
            add(Attribute::EndTag(is_last, Tag::List(listing.list, listing.tag)), 0.5);
        }
    }
    for listing in &entry.listings {
        let bits = |key| {
            let listings = lexicon.get(key).into_iter().flat_map(|it| &it.listings);
            listings
                .filter(|it| it.list == listing.list)
                .map(|it| bit_length(it.frequency) as i8)
                .sum::<i8>()
        };
        let cohesion = bits(key) - bits(&key[..last]) - bits(&key[last..]);
        add(Attribute::Cohesion(listing.list, cohesion / 3), 1.0);
    }
}

fn bit_length(count: u64) -> u8 {
    (u64::BITS - count.leading_zeros()) as u8
}
