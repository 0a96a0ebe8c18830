//! Words and codes with and without hyphens or spaces: E-mail and email, or the groups of an ISBN.

use std::ops::Range;

use crate::normalize::Class;
use crate::search::expand::script::is_all;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// An ISBN has five groups.
const MAX_PIECES: usize = 6;
const LONGEST: usize = 40;
/// Fewer digits in groups are a date, a score or a decimal: 1225 is not 12-25.
const MIN_DIGITS: usize = 5;
const MIN_LETTERS: usize = 3;
/// The most pieces to try in cutting one run.
const MAX_TRIES: usize = 200;

pub(super) struct Separators;

impl Speller for Separators {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for start in 0..typed.words.len() {
            let is_of = |class, index| is_all(typed.word(index), |it| it == class);
            let Some(class) =
                [Class::Digit, Class::Letter].into_iter().find(|&it| is_of(it, start))
            else {
                continue;
            };
            let goes_on = |index: usize| {
                (1..typed.words.len()).contains(&index)
                    && is_of(class, index - 1)
                    && is_of(class, index)
                    && is_separator(class, typed.gap_before(index), typed.may_go_on_at(index + 1))
            };
            let more = (start + 1..start + MAX_PIECES).take_while(|&it| goes_on(it)).count();
            for end in start + 1..=start + 1 + more {
                let is_whole = |edge| !goes_on(edge) || typed.gap_before(edge) == " ";
                // A part of a code is no code.
                if class == Class::Letter || (is_whole(start) && is_whole(end)) {
                    offer(typed, start..end, class, offers);
                }
            }
        }
    }
}

/// A finished number with commas is a value, but 3,9 is on the way to 3980.
fn is_separator(class: Class, gap: &str, is_unfinished: bool) -> bool {
    let is_dash = |c| " -‐‒–—―−()".contains(c);
    match (class, gap) {
        (Class::Digit, ",") => is_unfinished,
        (Class::Letter, "." | "_" | "'" | "’" | "/" | "·") => true,
        _ => gap.chars().count() <= 2 && gap.chars().all(is_dash),
    }
}

fn offer(typed: &Typed, words: Range<usize>, class: Class, offers: &mut Offers) {
    let pieces = Vec::from_iter(words.clone().map(|index| typed.word(index)));
    let (run, as_typed) = (pieces.concat(), typed.span(words.clone()));
    let length = run.chars().count();
    let fewest = if class == Class::Digit { MIN_DIGITS } else { MIN_LETTERS };
    let is_long_enough = (fewest..=LONGEST).contains(&length);
    if pieces.len() > 1 && (is_long_enough || as_typed.contains('.')) {
        offers.add_if_held(words.clone(), MatchRule::AnyUnit(vec![run.clone()]));
    }
    // Words with spaces between them are seldom cut elsewhere too.
    // One that is too short to cut by itself is, though: rb tree is R-B Tree.
    let has_short_word = pieces.len() == 2 && pieces.iter().any(|it| it.len() == MIN_LETTERS - 1);
    let is_one_thing = class == Class::Digit
        || ((has_short_word || !as_typed.contains(' ')) && !typed.is_sentence());
    if is_long_enough && is_one_thing {
        for cut in cuts(&run, class, Last::Whole, offers).into_iter().filter(|cut| *cut != pieces) {
            offers.add(words.clone(), MatchRule::Substring(cut.join("-")));
        }
    }
    // t- is on the way to t-shirt, which finds tshirt.
    let after = &typed.text[typed.words[words.end - 1].end..];
    let ends_in_separator = typed.is_unfinished
        && words.end == typed.words.len()
        && !after.is_empty()
        && is_separator(class, after, typed.is_unfinished);
    if (typed.may_go_on_at(words.end) || ends_in_separator) && is_one_thing && length <= LONGEST {
        // A prefix in a phrase is slow to search for, so it is a last resort.
        let prefixes = match offers.has_prefix(&run) {
            true => Vec::from_iter((pieces.len() > 1 || ends_in_separator).then(|| run.clone())),
            false => cuts(&run, class, Last::Begun, offers).iter().map(|it| it.join("-")).collect(),
        };
        for prefix in prefixes {
            offers.add_as(Relation::Completion, words.clone(), MatchRule::Prefix(prefix));
        }
    }
}

/// How much of its last piece a run has.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Whole,
    Begun,
}

/// The ways in which some document has `run` in pieces.
fn cuts<'a>(run: &'a str, class: Class, last: Last, offers: &mut Offers) -> Vec<Vec<&'a str>> {
    let mut cuts = Vec::new();
    let mut open = vec![(Vec::new(), run)];
    let mut tries = 0..MAX_TRIES;
    while let Some((pieces, rest)) = open.pop() {
        for end in rest.char_indices().map(|(at, c)| at + c.len_utf8()) {
            let (piece, rest) = rest.split_at(end);
            let is_allowed = match (pieces.len() + 1, rest.is_empty()) {
                (1, true) => false,
                (count, false) if count == MAX_PIECES => false,
                (_, true) if last == Last::Begun => {
                    cuts.extend(offers.has_prefix(piece).then(|| [&pieces[..], &[piece]].concat()));
                    false
                }
                // 12345 is not 1.2345, but the groups of an ISBN may be that short.
                _ => class == Class::Letter || piece.len() > 1 || run.len() >= 10,
            };
            if !is_allowed || tries.next().is_none() || !offers.has(Terms::Units, piece) {
                continue;
            }
            let longer = [&pieces[..], &[piece]].concat();
            // Nearly any few digits are a term of a large index, but few follow each other.
            if longer.len() > 1 && !offers.holds(&longer.join("-")) {
                continue;
            }
            if rest.is_empty() { cuts.push(longer) } else { open.push((longer, rest)) }
        }
    }
    cuts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn separators_are_taken_out() {
        let offered = |query| offered(&Separators, query, "tshirt wifi 0355550123 15");
        assert_eq!(offered("t-shirt wi fi"), ["t-shirt → tshirt", "wi fi → wifi"]);
        assert_eq!(offered("(03) 5555-0123"), ["03) 5555-0123 → 0355550123"]);
        assert!(offered("1.5 1-5").is_empty());
    }

    #[test]
    fn separators_are_put_in() {
        let offered = |query| offered(&Separators, query, "E-mail 03-5555-0123 12/25");
        assert_eq!(offered("email"), ["email → e-mail"]);
        assert_eq!(offered("035555-0123"), ["035555-0123 → 03-5555-0123"]);
        assert!(offered("1225").is_empty());
    }
}
