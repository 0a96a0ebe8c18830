//! Reduplicated and affixed words (Lu's merging component), runs of Hangul, and long dashes.

use super::pattern::{Join, Match, Pattern};
use super::sort::Sort;
use crate::candidates::Evidence;
use crate::dictionary::records::Role;
use crate::kind::Kind;
use crate::normalize::Class;

/// Suffixes that are hardly ever words by themselves.
const SUFFIXES: &[&[char]] = &[&['們'], &['性'], &['化'], &['主', '義'], &['學', '家']];

/// Whether `c` ends a suffix.
#[cfg(feature = "train")]
pub(super) fn ends_suffix(c: char) -> bool {
    SUFFIXES.iter().any(|suffix| suffix.last() == Some(&c))
}

pub(super) fn find<'a>(here: Pattern<'a>, evidence: &Evidence, offer: &mut impl FnMut(Match<'a>)) {
    let first = here.next();
    match here.next_class() {
        Class::Hangul => run(here, |it| it.next_class() == Class::Hangul)
            .map(|word| offer(word.finish(Kind::OtherScript, Sort::Hangul))),
        Class::Punctuation if matches!(first, '.' | '-' | '—' | '─' | '―' | '⋯') => {
            run(here, |it| it.next() == first)
                .map(|dashes| offer(dashes.finish(Kind::Punctuation, Sort::Dashes)))
        }
        Class::Han => reduplicated(here, evidence).or_else(|| suffixed(here, evidence)).map(offer),
        _ => None,
    };
}

fn run<'a>(mut pattern: Pattern<'a>, goes_on: impl Fn(Pattern) -> bool) -> Option<Pattern<'a>> {
    while let Some(longer) = pattern.take(Join::Tight).filter(|_| goes_on(pattern)) {
        pattern = longer;
    }
    (pattern.len() > 1).then_some(pattern)
}

/// 高高興興, 研究研究, 看一看.
fn reduplicated<'a>(here: Pattern<'a>, evidence: &Evidence) -> Option<Match<'a>> {
    use Join::{Loose, Tight};
    let &[a, b, c, d] = here.cells.chars[here.start..].first_chunk()?;
    let is_han = |offset: usize| here.cells.classes[here.start + offset] == Class::Han;
    let is_root = |offset: usize| evidence.roles(here.start + offset, 2).has(Role::ROOT);
    let (joins, sort): (&[Join], _) = if a == b && c == d && a != c && is_han(2) && is_root(1) {
        (&[Tight, Tight, Loose, Tight], Sort::DoubledPairs)
    } else if a == c && b == d && a != b && is_han(1) && is_root(0) {
        (&[Tight, Tight, Loose, Tight], Sort::Repeated)
    } else if a == c && matches!(b, '一' | '了' | '不') {
        (&[Tight, Loose, Loose], Sort::Repeated)
    } else {
        return None;
    };
    let word = joins.iter().try_fold(here, |word, &join| word.take(join))?;
    Some(word.finish(Kind::Reduplication, sort))
}

/// A listed word of two characters with the suffix that ends at `here`.
fn suffixed<'a>(here: Pattern<'a>, evidence: &Evidence) -> Option<Match<'a>> {
    let suffix = Pattern::at(here.cells, here.start + 1).word_before(SUFFIXES)?;
    let word = suffix.take_before(2, Join::Loose)?;
    let has_root = evidence.roles(word.start, 2).has(Role::ROOT);
    has_root.then(|| word.finish(Kind::Affixed, Sort::Suffixed))
}
