//! Latin letters with and without their accents: crème and creme.

use std::ops::ControlFlow::Continue;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// Where the small letters with accents are, as bounds for a scan.
const ACCENTED: [(char, char); 2] = [('ß', '\u{370}'), ('\u{1E00}', '\u{1F00}')];
const LONGEST: usize = 32;

pub(super) struct Accents;

impl Speller for Accents {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let word = typed.word(index);
            if !word.starts_with(|c: char| c.is_alphabetic() && c < ACCENTED[1].1) {
                continue;
            }
            let plain = without_accents(word);
            if plain.len() > LONGEST || !plain.bytes().all(|it| it.is_ascii_lowercase()) {
                continue;
            }
            let may_go_on = typed.may_go_on_at(index + 1);
            if may_go_on && plain != word {
                let rule = MatchRule::Prefix(plain.clone());
                offers.add_as(Relation::Completion, index..index + 1, rule);
            }
            let (mut found, mut longer) = (Vec::new(), Vec::new());
            if plain != word && offers.has(Terms::Units, &plain) {
                found.push(plain.clone());
            }
            // A term is plain up to its first accent, so each scan reads very few.
            for (at, _) in plain.match_indices(|c| "aceiouydglnrstz".contains(c)) {
                for (low, high) in ACCENTED {
                    let [low, high] = [low, high].map(|bound| format!("{}{bound}", &plain[..at]));
                    offers.scan(Terms::Units, &low..&high, |term| {
                        match without_accents(term).strip_prefix(&plain) {
                            Some("") if term != word => found.push(term.to_owned()),
                            Some(_) if may_go_on => longer.push(term.to_owned()),
                            _ => {}
                        }
                        Continue(())
                    });
                }
            }
            offers.add_units(Relation::Variant, index..index + 1, found);
            offers.add_units(Relation::Completion, index..index + 1, longer);
        }
    }
}

fn without_accents(word: &str) -> String {
    let mut plain = String::with_capacity(word.len());
    for letter in word.nfd().filter(|&c| !is_combining_mark(c)) {
        match letter {
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' | 'ð' => plain.push('d'),
            'ı' => plain.push('i'),
            _ => plain.push(letter),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn accents_come_and_go() {
        let document = "Crème resume resumé Straße Việt école";
        assert_eq!(offered(&Accents, "résumé", document), ["résumé → resume/resumé"]);
        assert_eq!(
            offered(&Accents, "creme strasse viet ecole cream", document),
            ["creme → crème", "strasse → straße", "viet → việt", "ecole → école"]
        );
    }
}
