//! The variant groups of characters and of words, from the files in `dict/generated/`.

use std::collections::HashMap;

use once_cell::sync::Lazy;

// `VARIANTS` and `SPELLINGS`: every member but the first of each group, sorted, with the first.
include!(concat!(env!("OUT_DIR"), "/variants.rs"));

/// The normalised form of `c`'s variant group.
pub(crate) fn fold(c: char) -> char {
    VARIANTS.binary_search_by_key(&c, |&(variant, _)| variant).map_or(c, |index| VARIANTS[index].1)
}

/// The term of `word`'s group, if `word` is another spelling of it.
pub(crate) fn respell(word: &str) -> Option<&'static str> {
    SPELLINGS
        .binary_search_by_key(&word, |&(spelling, _)| spelling)
        .ok()
        .map(|index| SPELLINGS[index].1)
}

/// The other spellings of the group of words whose term is `term`.
pub(crate) fn spellings_of(term: &str) -> &'static [&'static str] {
    static GROUPS: Lazy<HashMap<&str, Vec<&str>>> = Lazy::new(|| {
        let mut groups = HashMap::<_, Vec<_>>::default();
        SPELLINGS.iter().for_each(|&(other, term)| groups.entry(term).or_default().push(other));
        groups
    });
    GROUPS.get(term).map_or(&[], Vec::as_slice)
}

/// Every spelling that has another term, with that term.
pub(crate) fn spellings() -> &'static [(&'static str, &'static str)] {
    SPELLINGS
}

/// Every character that has another normalised form, with that form.
pub(crate) fn characters() -> &'static [(char, char)] {
    VARIANTS
}
