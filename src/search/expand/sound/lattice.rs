//! The ways to hear a typed text, and the listed words that sound so.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::table::{self, Table};
use crate::search::expand::speller::Offers;
use crate::search::expand::spelling::Relation;

/// The bits that a syllable costs if only its start was typed.
pub(super) const UNFINISHED_COST: u32 = 4;

/// A way to hear a bit of the typed text.
#[derive(Clone, Debug)]
pub(super) struct Sound {
    /// A syllable or a few kana, as the keys of a table spell it.
    pub key: Cow<'static, str>,
    /// Where the next sound starts.
    pub to: usize,
    /// In bits, like the cost of a word: how much less likely it is than what was typed in full.
    pub cost: u32,
    pub fit: Fit,
    pub demand: Demand,
    /// Whether enough of it was typed to stand for a word by itself.
    pub may_be_word: bool,
}

/// How well a sound or a word fits what was typed, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Exact,
    /// More would have to be typed.
    Unfinished,
    /// It has a sound that many speakers do not tell from the typed one.
    Fuzzy,
}

impl Fit {
    pub fn relation(self) -> Relation {
        match self {
            Self::Exact => Relation::Sound,
            Self::Unfinished => Relation::Completion,
            Self::Fuzzy => Relation::NearSound,
        }
    }

    /// That of the one among `sounds` which fits worst.
    pub fn of(sounds: &[&Sound]) -> Self {
        sounds.iter().map(|sound| sound.fit).max().unwrap_or(Self::Exact)
    }
}

/// What else was typed of the character that has a sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Demand {
    Nothing,
    Tone(u8),
    Character(char),
}

/// A word that sounds like a stretch of the typed text.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub text: Cow<'static, str>,
    /// Its reading, if it is listed.
    pub key: &'static str,
    pub cost: u32,
    pub fit: Fit,
    /// Whether one of its sounds was typed only in part.
    pub is_abbreviated: bool,
}

impl Piece {
    pub fn unlisted(text: String, cost: u32, fit: Fit) -> Self {
        Self { text: text.into(), key: "", cost, fit, is_abbreviated: false }
    }

    pub fn is_listed(&self) -> bool {
        !self.key.is_empty()
    }

    pub fn is_one_character(&self) -> bool {
        self.text.chars().nth(1).is_none()
    }

    /// Whether it is anything but sounds that were typed in full. Any letters have many such pieces.
    pub fn is_guess(&self) -> bool {
        self.is_abbreviated || self.fit != Fit::Exact || self.text.is_ascii()
    }

    /// Whether it is one of the very many characters that sound nearly like a syllable.
    pub fn is_last_resort(&self) -> bool {
        self.fit == Fit::Fuzzy && self.is_one_character()
    }
}

/// The pieces that start at one place, by where they end.
pub(super) type Pieces = BTreeMap<usize, Vec<Piece>>;

/// Sounds, by the offset in the typed text where they start.
pub(super) struct Lattice {
    sounds: BTreeMap<usize, Vec<Sound>>,
    /// The place where typing may go on.
    open_end: Option<usize>,
}

impl Lattice {
    /// Each sound comes after the offset where it starts.
    pub fn new(heard: Vec<(usize, Sound)>, open_end: Option<usize>) -> Self {
        let mut sounds = BTreeMap::<_, Vec<Sound>>::new();
        heard.into_iter().for_each(|(from, sound)| sounds.entry(from).or_default().push(sound));
        for sounds in sounds.values_mut() {
            sounds
                .sort_by(|a, b| (&a.key, a.to, a.fit, a.cost).cmp(&(&b.key, b.to, b.fit, b.cost)));
            sounds.dedup_by(|a, b| (&a.key, a.to, a.demand) == (&b.key, b.to, b.demand));
        }
        Self { sounds, open_end }
    }

    pub fn is_empty(&self) -> bool {
        self.sounds.is_empty()
    }

    /// Whether typing may go on at its end.
    pub fn is_open(&self) -> bool {
        self.open_end.is_some()
    }

    /// Whether typing may go on after `sound`.
    pub fn is_open_after(&self, sound: &Sound) -> bool {
        self.open_end == Some(sound.to)
    }

    /// In the order of their keys.
    pub fn sounds_at(&self, from: usize) -> &[Sound] {
        self.sounds.get(&from).map_or(&[], Vec::as_slice)
    }

    /// The words of `table` that start at `from`, and meet the demands of their sounds by `fits`.
    pub fn listed_words(
        &self,
        from: usize,
        table: Table,
        fits: impl Fn(&str, &[&Sound]) -> bool,
        offers: &mut Offers,
    ) -> Pieces {
        let mut pieces = Pieces::new();
        self.walk(from, table, offers, &mut |sounds, table, _| {
            let last = sounds[sounds.len() - 1];
            let is_word = last.may_be_word || sounds.len() > 1;
            let Some((key, values)) = table.line().filter(|_| is_word) else { return };
            let (doubt, fit) = (sounds.iter().map(|it| it.cost).sum::<u32>(), Fit::of(sounds));
            let words = table::words(values).filter(|(word, _)| fits(word, sounds));
            let piece = |(word, cost): (&'static str, u32)| Piece {
                text: word.into(),
                key,
                cost: cost + doubt,
                fit,
                is_abbreviated: sounds.iter().any(|it| it.cost >= UNFINISHED_COST),
            };
            pieces.entry(last.to).or_default().extend(words.map(piece));
        });
        pieces
    }

    /// Passes `found` each path from `from` that some keys of `table` start with, and their lines.
    pub fn walk(
        &self,
        from: usize,
        table: Table,
        offers: &mut Offers,
        found: &mut impl FnMut(&[&Sound], Table, &mut Offers),
    ) {
        self.walk_on(from, table, &mut Vec::new(), offers, found);
    }

    fn walk_on<'a>(
        &'a self,
        from: usize,
        mut table: Table,
        path: &mut Vec<&'a Sound>,
        offers: &mut Offers,
        found: &mut impl FnMut(&[&Sound], Table, &mut Offers),
    ) {
        for sound in self.sounds_at(from) {
            let Some(narrower) = table.descend(&sound.key) else { continue };
            if !offers.spend(1) {
                return;
            }
            path.push(sound);
            found(path, narrower, offers);
            self.walk_on(sound.to, narrower, path, offers, found);
            path.pop();
        }
    }
}

/// The offset of the next thing to be heard, from `at` on. Spaces, apostrophes, hyphens and the
/// dots of names only part sounds, and zhuyin's dot for the neutral tone rules out no word.
pub(super) fn skip_gap(text: &str, at: usize) -> usize {
    let is_gap = |c: char| c.is_whitespace() || "'’‘-·・˙\u{307}".contains(c);
    text.len() - text[at..].trim_start_matches(is_gap).len()
}
