//! Applies rules that each change a kana or two.

use crate::search::expand::speller::Offers;

/// Proposes edits at one place of a word, given the text `before` and `after` it.
pub(super) type Rule = fn(before: &str, after: &str, edits: &mut Vec<Edit>);

/// Once a word has this many spellings, further edits are made only by themselves.
const MAX_COMBINED: usize = 24;

/// Replaces so many bytes after a place.
pub(super) struct Edit {
    pub bytes: usize,
    pub with: String,
}

/// Proposes either of each pair in place of the other, where `after` starts with that.
pub(super) fn swap(pairs: &[(&str, &str)], after: &str, edits: &mut Vec<Edit>) {
    for (from, to) in pairs.iter().flat_map(|&(one, other)| [(one, other), (other, one)]) {
        if after.starts_with(from) {
            edits.push(Edit { bytes: from.len(), with: to.into() });
        }
    }
}

/// `word` itself, and `word` with any of the edits whose kana the index holds.
pub(super) fn spellings(word: &str, rules: &[Rule], offers: &mut Offers) -> Vec<String> {
    // Each spelling, and how much of its start is unchanged. Going backwards keeps offsets true.
    let mut spellings = vec![(word.to_owned(), word.len())];
    let mut edits = Vec::new();
    for at in word.char_indices().map(|(at, _)| at).chain([word.len()]).rev() {
        rules.iter().for_each(|rule| rule(&word[..at], &word[at..], &mut edits));
        let earlier = if spellings.len() < MAX_COMBINED { spellings.len() } else { 1 };
        for edit in edits.drain(..).filter(|edit| offers.may_hold(&edit.with)) {
            for index in 0..earlier {
                let (spelling, unchanged) = &spellings[index];
                if at + edit.bytes <= *unchanged {
                    let edited = [&word[..at], &edit.with, &spelling[at + edit.bytes..]].concat();
                    spellings.push((edited, at));
                }
            }
        }
    }
    spellings.into_iter().map(|(spelling, _)| spelling).collect()
}

/// What one edit by `rule` can make of `word`.
#[cfg(test)]
pub(super) fn edited(rule: Rule, word: &str) -> Vec<String> {
    let mut edited = Vec::new();
    for at in word.char_indices().map(|(at, _)| at).chain([word.len()]) {
        let mut edits = Vec::new();
        rule(&word[..at], &word[at..], &mut edits);
        edited.extend(
            edits.iter().map(|it| [&word[..at], &it.with, &word[at + it.bytes..]].concat()),
        );
    }
    edited
}
