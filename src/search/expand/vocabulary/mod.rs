//! What the searched text holds, so that absent spellings are dropped before they multiply.

mod index;
mod intersection;
mod nearby;
mod overlay;
mod text;
mod visible;

use std::cell::Cell;
use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range, RangeInclusive};

pub(in crate::search) use self::index::IndexVocabulary;
pub(in crate::search) use self::nearby::Nearby;
pub(in crate::search) use self::overlay::OverlayVocabulary;
pub(in crate::search) use self::text::TextVocabulary;
use crate::normalize::Class;

/// One of the two sets of terms that a text has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Terms {
    /// Words. Those of one unit may be missing.
    Words,
    /// Units, among which there may be pairs.
    Units,
}

/// Tests a term before anything is read of its documents.
type Wanted<'a> = &'a dyn Fn(&str) -> bool;

/// Takes a term, and says whether to go on.
type Visit<'a> = &'a mut dyn FnMut(&str) -> ControlFlow<()>;

/// Where [`Vocabulary::count`] stops.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Limits {
    /// Documents that hold the substring.
    pub matches: u64,
    /// Documents that have all of its terms, and whose positions must therefore be read.
    pub candidates: u64,
}

/// A substring with one unknown unit.
pub(in crate::search) struct Gap<'a> {
    pub before: &'a str,
    pub after: &'a str,
    /// What the unit may be.
    pub fillers: RangeInclusive<char>,
    /// If more documents have all the terms around it, nothing fills it.
    pub max_candidates: u64,
}

/// The terms of whatever is searched. Every argument is in normalised characters.
///
/// No answer depends on the order of the documents, on how they are cut into segments, or on those
/// that are deleted or filtered out. Counting may then read postings, so it stops at a `limit`.
pub(in crate::search) trait Vocabulary {
    /// Whether it is all that is searched, so that a word which it lacks may be mistyped.
    fn is_collection(&self) -> bool;

    /// False only if no document holds `substring`.
    fn may_hold(&self, substring: &str) -> bool;

    /// The most documents that can hold `substring`: those of its rarest term.
    fn max_doc_freq(&self, substring: &str, limit: u64) -> u64 {
        limit.min(self.may_hold(substring).into())
    }

    /// How many documents hold `substring`, which has no punctuation except between runs.
    /// Past either of the `limits`, the answer is `limits.matches`.
    fn count(&self, substring: &str, limits: Limits) -> u64 {
        self.max_doc_freq(substring, limits.matches)
    }

    /// The units that some document has in the `gap`. Only a collection tells.
    fn fillers(&self, _gap: &Gap) -> BTreeSet<char> {
        BTreeSet::new()
    }

    /// The `terms` that are `nearby`. Only a collection tells.
    fn nearby(&self, _terms: Terms, _nearby: &Nearby) -> BTreeSet<String> {
        BTreeSet::new()
    }

    /// How many documents have `term` among their `terms`.
    fn doc_freq(&self, terms: Terms, term: &str, limit: u64) -> u64;

    /// Whether `term` is one of the `terms`.
    fn has(&self, terms: Terms, term: &str) -> bool {
        self.doc_freq(terms, term, 1) > 0
    }

    /// Visits the `terms` in `range` that are `wanted`, in order and once each.
    fn scan(
        &self,
        terms: Terms,
        range: Range<&str>,
        wanted: Wanted,
        visit: Visit,
    ) -> ControlFlow<()>;
}

/// Holds nothing, and notes whether the answer mattered.
#[derive(Debug, Default)]
pub(in crate::search) struct EmptyVocabulary {
    was_asked: Cell<bool>,
}

impl EmptyVocabulary {
    /// Whether another vocabulary might have given other spellings.
    pub fn was_asked(&self) -> bool {
        self.was_asked.get()
    }
}

impl Vocabulary for EmptyVocabulary {
    fn is_collection(&self) -> bool {
        self.was_asked.set(true);
        false
    }

    fn may_hold(&self, _: &str) -> bool {
        self.was_asked.set(true);
        false
    }

    fn doc_freq(&self, _: Terms, _: &str, _: u64) -> u64 {
        self.was_asked.set(true);
        0
    }

    fn scan(&self, _: Terms, _: Range<&str>, _: Wanted, _: Visit) -> ControlFlow<()> {
        self.was_asked.set(true);
        ControlFlow::Continue(())
    }
}

/// Terms that a document with the substring `text` must have, each after its position.
fn grams(text: &str, has_pairs: bool) -> impl Iterator<Item = (u32, &str)> {
    let is_cjk = |unit: &Range<usize>| text[unit.clone()].starts_with(|c| Class::of(c).is_cjk());
    let mut units = (0..).zip(units(text)).peekable();
    let mut covered = 0;
    std::iter::from_fn(move || {
        loop {
            let (position, unit) = units.next()?;
            let second = (units.peek().map(|(_, next)| next)).filter(|next| {
                has_pairs && next.start == unit.end && is_cjk(&unit) && is_cjk(next)
            });
            let end = second.map_or(unit.end, |second| second.end);
            if end > covered {
                covered = end;
                return Some((position, &text[unit.start..end]));
            }
        }
    })
}

/// The bytes of each unit of a normalised text.
pub(in crate::search) fn units(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut chars = text.char_indices().map(|(at, c)| (at, Class::of(c))).peekable();
    std::iter::from_fn(move || {
        let (start, class) = chars.find(|(_, class)| class.is_unit())?;
        while chars.next_if(|&(_, next)| class.is_run() && next == class).is_some() {}
        Some(start..chars.peek().map_or(text.len(), |&(end, _)| end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_stand_for_their_units() {
        let text = "臺北市usb3、の";
        let pairs = [(0, "臺北"), (1, "北市"), (3, "usb"), (4, "3"), (5, "の")];
        assert_eq!(Vec::from_iter(grams(text, true)), pairs);
        assert_eq!(grams(text, false).count(), 6);
    }
}
