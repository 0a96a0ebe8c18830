//! English plurals and verb forms: printers and printer, update and updating.

use std::ops::ControlFlow::Continue;

use frostem::{Algorithm, Stemmer};

use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::Relation;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// What is left of a word's forms after the letters that they all share.
const ENDINGS: [&str; 11] = ["", "e", "y", "ie", "s", "es", "ies", "ed", "ied", "ing", "ying"];
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=32;

pub(super) struct English;

impl Speller for English {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let word = typed.word(index);
            if !LENGTHS.contains(&word.len()) || !word.bytes().all(|it| it.is_ascii_lowercase()) {
                continue;
            }
            let forms = other_forms(word, offers);
            offers.add_units(Relation::Variant, index..index + 1, forms);
            if typed.may_go_on_at(index + 1) && !offers.has_prefix(word) {
                let forms = finished(word).flat_map(|word| other_forms(&word, offers)).collect();
                offers.add_units(Relation::Completion, index..index + 1, forms);
            }
        }
    }
}

fn other_forms(word: &str, offers: &mut Offers) -> Vec<String> {
    let own_roots = Vec::from_iter(roots(word));
    let shortest = own_roots.iter().min_by_key(|root| root.len()).unwrap_or(&word);
    let mut forms = Vec::new();
    offers.scan_prefix(Terms::Units, shortest, |term| {
        // The stemmer alone would join university to universe, and roots alone hop to hope.
        let shares_root = roots(term).any(|root| own_roots.contains(&root));
        if term != word && shares_root && have_one_stem(word, term) {
            forms.push(term.to_owned());
        }
        Continue(())
    });
    forms
}

/// `start` with the rest of each ending that it may stop before or in: running for runni.
fn finished(start: &str) -> impl Iterator<Item = String> {
    let cuts = ENDINGS.iter().flat_map(|ending| (0..ending.len()).map(|at| ending.split_at(at)));
    cuts.filter(|(begun, _)| start.ends_with(begun)).map(move |(_, rest)| [start, rest].concat())
}

/// `word` without each ending that it may have, and without the doubled letter of running.
fn roots(word: &str) -> impl Iterator<Item = &str> {
    let roots = ENDINGS.iter().filter_map(|ending| word.strip_suffix(ending));
    let with_undoubled = roots.flat_map(|root| {
        let undoubled = match root.as_bytes() {
            [.., one, other] if one == other => root.get(..root.len() - 1),
            _ => None,
        };
        [root].into_iter().chain(undoubled)
    });
    with_undoubled.filter(|root| root.len() >= 2)
}

fn have_one_stem(one: &str, other: &str) -> bool {
    let stemmer = Stemmer::new(Algorithm::English);
    stemmer.stem(one) == stemmer.stem(other)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn forms_of_one_word_find_each_other() {
        let document = "study studied student running runs boxes";
        assert_eq!(offered(&English, "studies", document), ["studies → studied/study"]);
        assert_eq!(offered(&English, "run box", document), ["run → running/runs", "box → boxes"]);
    }

    #[test]
    fn words_that_only_look_related_do_not() {
        assert!(offered(&English, "general hoping news", "generous generate hop new").is_empty());
    }
}
