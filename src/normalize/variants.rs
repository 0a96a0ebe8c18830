//! The variant groups of characters and of words, from the files in `dict/generated/`.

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

/// Whether `term` is that of a group of words.
#[cfg(feature = "tantivy")]
pub(crate) fn has_spellings(term: &str) -> bool {
    use once_cell::sync::Lazy;
    use rustc_hash::FxHashSet;

    static TERMS: Lazy<FxHashSet<&str>> =
        Lazy::new(|| SPELLINGS.iter().map(|&(_, term)| term).collect());
    TERMS.contains(term)
}

/// Every spelling that has another term, with that term.
pub(crate) fn spellings() -> &'static [(&'static str, &'static str)] {
    SPELLINGS
}

/// Every character that has another normalised form, with that form.
pub(crate) fn characters() -> &'static [(char, char)] {
    VARIANTS
}
