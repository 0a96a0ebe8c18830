//! Regional vocabulary: other words for the same thing, such as 軟體 and 软件.

use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};

use once_cell::sync::Lazy;

use super::speller::{Offers, Speller};
use super::spelling::MatchRule;
use super::typed::Typed;

/// Each entry, with those that share a line with it.
static SYNONYMS: Lazy<BTreeMap<&str, Vec<&str>>> = Lazy::new(|| {
    let mut synonyms = BTreeMap::<_, Vec<_>>::new();
    let lines = include_str!("../../../dict/generated/regional.txt").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        for entry in line.split_whitespace() {
            let others = line.split_whitespace().filter(|&other| other != entry);
            synonyms.entry(entry).or_default().extend(others);
        }
    }
    synonyms
});

pub(super) struct Regional;

impl Speller for Regional {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let mut start = 0;
        while start < typed.words.len() {
            let (end, synonyms) = longest_entry(typed, start).unwrap_or((start + 1, &[]));
            for &synonym in synonyms {
                offers.add(start..end, MatchRule::Words(synonym.into()));
            }
            start = end;
        }
    }
}

/// The word after the longest entry that starts at the word `start`, and that entry's synonyms.
fn longest_entry(typed: &Typed, start: usize) -> Option<(usize, &'static [&'static str])> {
    let mut longest = None;
    for end in start + 1..=typed.words.len() {
        let text = typed.span(start..end);
        match SYNONYMS.range::<str, _>((Included(text), Unbounded)).next() {
            Some((&entry, synonyms)) if entry == text => longest = Some((end, &synonyms[..])),
            Some((entry, _)) if entry.starts_with(text) => {}
            _ => break,
        }
    }
    longest
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn only_whole_words_have_synonyms() {
        assert!(offered(&Regional, "免費|软|件", "").contains(&"軟件 → [軟體]".into()));
        assert!(offered(&Regional, "柔軟|體操", "").is_empty());
    }
}
