//! Part of a run of letters or digits: the end of a phone number, or book in MacBook.

use std::collections::BTreeSet;

use crate::normalize::Class;
use crate::search::expand::script::is_all;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::Relation;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

const SHORTEST: usize = 3;
/// Of the runs that hold a part, the shortest are kept.
const MAX_RUNS: usize = 64;
/// Where the terms of each class are. Hangul, kana and Han all come later.
const RANGES: [(Class, &str, &str); 2] =
    [(Class::Digit, "0", ":"), (Class::Letter, "a", "\u{1100}")];

pub(super) struct Inside;

impl Speller for Inside {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if typed.is_sentence() {
            return;
        }
        for (class, low, high) in RANGES {
            // A short start of a part is a last resort: bo is on the way to book.
            let parts = parts(typed, class).filter(|(words, part)| {
                part.chars().count() >= SHORTEST
                    || (typed.may_go_on_at(words.end) && !offers.has_prefix(part))
            });
            let parts = Vec::from_iter(parts);
            if parts.is_empty() {
                continue;
            }
            let is_inside = |part: &str, term: &str| term.len() > part.len() && term.contains(part);
            let wanted = |term: &str| parts.iter().any(|(_, part)| is_inside(part, term));
            let mut found = vec![BTreeSet::new(); parts.len()];
            // This reads every run of the index, so all the parts share it.
            offers.search(Terms::Units, low..high, wanted, |term| {
                for (_, runs) in
                    parts.iter().zip(&mut found).filter(|(it, _)| is_inside(&it.1, term))
                {
                    runs.insert((term.len(), term.to_owned()));
                    if runs.len() > MAX_RUNS {
                        runs.pop_last();
                    }
                }
            });
            for ((words, _), runs) in parts.into_iter().zip(found) {
                let runs = runs.into_iter().map(|(_, run)| run).collect();
                offers.add_units(Relation::Variant, words, runs);
            }
        }
    }
}

/// Each typed run of `class`. Groups of digits such as 5555-0123 count as one.
fn parts(typed: &Typed, class: Class) -> impl Iterator<Item = (std::ops::Range<usize>, String)> {
    let is_run =
        move |index| index < typed.words.len() && is_all(typed.word(index), |it| it == class);
    let goes_on = move |index: usize| {
        class == Class::Digit
            && index > 0
            && is_run(index - 1)
            && is_run(index)
            && !typed.gap_before(index).contains(' ')
    };
    (0..typed.words.len()).filter(move |&it| is_run(it) && !goes_on(it)).filter_map(move |start| {
        let words = start..start + 1 + (start + 1..).take_while(|&it| goes_on(it)).count();
        let part = String::from_iter(words.clone().map(|index| typed.word(index)));
        // 500円 and 3.14 are amounts, and no part of 1500円 or 3141.
        let has_counter =
            typed.is_joined(words.end) && !is_all(typed.word(words.end), Class::is_run);
        let is_amount = class == Class::Digit
            && (has_counter || typed.span(words.clone()).contains(['.', ',']));
        (!is_amount).then_some((words, part))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn three_characters_find_the_runs_that_hold_them() {
        let offered = |query| offered(&Inside, query, "MacBook 0255550123 book");
        assert_eq!(offered("book 0123"), ["0123 → 0255550123", "book → macbook"]);
        assert_eq!(offered("5555-0123"), ["5555-0123 → 0255550123"]);
        assert!(offered("ok 23").is_empty());
    }

    #[test]
    fn an_amount_is_whole() {
        assert!(offered(&Inside, "500|円", "1500円").is_empty());
    }
}
