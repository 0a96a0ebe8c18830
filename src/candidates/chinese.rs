//! Chinese personal names, in the formats of Lin et al. (section 3.1).

use fearless_simd::prelude::*;

use super::rules::{CHINESE_FORMAT, CHINESE_GIVEN, CHINESE_LISTED, NAME_IN_WORD};
use super::{Block, Edge, Evidence, Lattice, Passed, Term};
use crate::dictionary::records::{ABSENT, Field, Marks, NAT, Role};
use crate::kind::Kind;
use crate::normalize::{Cells, Class};
use crate::vector::{self, Bytes};

// The least odds at which each sort of name is worth scoring.
const FULL_NAME: i32 = -NAT;
const SURNAME_ALONE: i32 = 2 * NAT;
const GIVEN_ALONE: i32 = 4 * NAT;
/// A common character, such as the 方 of 陳方安生, has low odds even if it is a common surname.
const EACH_OF_TWO_SURNAMES: i32 = -NAT / 2;
const TWO_SURNAMES: i32 = 2 * NAT;
/// The odds that stand for a listed surname of two characters.
const COMPOUND_SURNAME: i32 = 4 * NAT;

/// A name's format is its sort of surname times three, plus the length of its given name.
#[derive(Clone, Copy, PartialEq)]
enum Surname {
    None,
    Single,
    Compound,
    Two,
}

/// The format of a surname with 姓 or 氏. A name with neither part leaves its place free.
const FAMILY_FORMAT: usize = 0;

#[cfg(feature = "train")]
pub(super) fn marks(c: char) -> u8 {
    if matches!(c, '姓' | '氏') { Marks::FAMILY } else { 0 }
}

/// The cells that may start a name in each format.
#[derive(Default)]
pub(super) struct Starts {
    /// A surname of one character, by the length of the given name.
    single: [Passed; 3],
    given_alone: Passed,
    rare: Passed,
}

#[inline(always)]
pub(super) fn note<S: Simd>(starts: &mut Starts, block: Block<S>) {
    let (surname, second) =
        (block.get(Field::ChineseSurnameOdds, 0), block.get(Field::ChineseSurnameOdds, 1));
    let is_surname = surname.simd_ne(ABSENT);
    starts.single[0].note(block, surname.simd_ge(SURNAME_ALONE as i8));
    let mut fits = is_surname;
    for len in 1..3 {
        fits &= block.is_among(Class::Numeral, Class::Han, len);
        let is_likely = surname.saturating_add(given_odds(block, 1, len)).simd_ge(FULL_NAME as i8);
        starts.single[len].note(block, fits & (is_likely | block.has(Role::FULL_NAME, 0, 1 + len)));
    }
    starts.given_alone.note(block, given_odds(block, 0, 2).simd_ge(GIVEN_ALONE as i8));
    let is_rare = surname.min(second).simd_ge(EACH_OF_TWO_SURNAMES as i8)
        & surname.saturating_add(second).simd_ge(TWO_SURNAMES as i8)
        | is_surname & vector::has_any(block.get(Field::Marks, 1), Marks::FAMILY)
        | block.has(Role::CHINESE_SURNAME, 0, 2);
    starts.rare.note(block, is_rare);
}

/// The common formats have a loop each, with no branch in it.
#[inline(always)]
pub(super) fn generate(
    cells: &Cells,
    evidence: &Evidence,
    starts: &Starts,
    lattice: &mut impl Lattice,
) {
    let names = Names { cells, evidence };
    let odds = |start| evidence.get(Field::ChineseSurnameOdds, start);
    starts.single[0].for_each(|start| names.offer(start, Surname::Single, odds(start), 0, lattice));
    starts.single[1].for_each(|start| names.offer(start, Surname::Single, odds(start), 1, lattice));
    starts.single[2].for_each(|start| names.offer(start, Surname::Single, odds(start), 2, lattice));
    starts.given_alone.for_each(|start| names.offer(start, Surname::None, 0, 2, lattice));
    starts.rare.for_each(|start| names.offer_rare(start, lattice));
}

/// As [`given_odds_at`], for one or two cells.
#[inline(always)]
fn given_odds<S: Simd>(block: Block<S>, offset: usize, len: usize) -> Bytes<S> {
    let (male, female) = (block.get(Field::MaleOdds, offset), block.get(Field::FemaleOdds, offset));
    if len == 1 {
        return male.max(female);
    }
    let male = male.saturating_add(block.get(Field::MaleOdds, offset + 1));
    male.max(female.saturating_add(block.get(Field::FemaleOdds, offset + 1)))
}

struct Names<'a> {
    cells: &'a Cells,
    evidence: &'a Evidence,
}

impl Names<'_> {
    fn offer_rare(&self, start: usize, lattice: &mut impl Lattice) {
        let [first, second] =
            [start, start + 1].map(|cell| self.evidence.get(Field::ChineseSurnameOdds, cell));
        if first != i32::from(ABSENT) {
            self.offer_family(start, start + 1, first, lattice);
        }
        if first.min(second) >= EACH_OF_TWO_SURNAMES && first + second >= TWO_SURNAMES {
            self.offer_with_long_surname(start, Surname::Two, first + second, lattice);
        }
        if self.evidence.roles(start, 2).has(Role::CHINESE_SURNAME) {
            self.offer_with_long_surname(start, Surname::Compound, COMPOUND_SURNAME, lattice);
        }
    }

    fn offer_family(&self, start: usize, suffix: usize, odds: i32, lattice: &mut impl Lattice) {
        if self.evidence.get(Field::Marks, suffix) as u8 & Marks::FAMILY != 0 {
            lattice.rule(CHINESE_FORMAT.at(FAMILY_FORMAT, 0));
            lattice.add(Term::Rule(CHINESE_FORMAT.at(FAMILY_FORMAT, 1), odds));
            lattice.finish_name(Edge::whole(start, suffix + 1, Kind::ChineseName));
        }
    }

    fn offer_with_long_surname(
        &self,
        start: usize,
        surname: Surname,
        odds: i32,
        lattice: &mut impl Lattice,
    ) {
        let given = start + 2;
        self.offer_family(start, given, odds, lattice);
        let han = self.cells.classes[given..given + 2].iter().take_while(|class| class.is_han());
        for len in usize::from(surname == Surname::Two)..=han.count() {
            if odds + given_odds_at(self.evidence, given, len) >= FULL_NAME
                || self.evidence.roles(start, 2 + len).has(Role::FULL_NAME)
            {
                self.offer(start, surname, odds, len, lattice);
            }
        }
    }

    #[inline(always)]
    fn offer(
        &self,
        start: usize,
        surname: Surname,
        odds: i32,
        given_len: usize,
        lattice: &mut impl Lattice,
    ) {
        let given = start + surname.len();
        let end = given + given_len;
        let format = 3 * surname as usize + given_len;
        lattice.rule(CHINESE_FORMAT.at(format, 0));
        lattice.add(Term::Rule(CHINESE_FORMAT.at(format, 1), odds));
        lattice.add(Term::Rule(
            CHINESE_FORMAT.at(format, 2),
            given_odds_at(self.evidence, given, given_len),
        ));
        lattice.add(Term::Rule(NAME_IN_WORD.at(0, 0), self.evidence.ends_word[start].into()));
        lattice.each(Field::InChineseSurname, start, given);
        lattice.each(Field::InChineseGiven, given, end);
        if given_len == 2 {
            let level = self.evidence.roles(given, 2).level(Role::CHINESE_GIVEN);
            lattice.rule(CHINESE_GIVEN.at(surname.len(), level));
        }
        let mut parts = 0;
        if surname != Surname::None && given_len > 0 {
            let level = self.evidence.roles(start, end - start).level(Role::FULL_NAME);
            lattice.rule(CHINESE_LISTED.at(end - start, level));
            lattice.add(Term::Cut(given));
            parts = 1 << surname.len();
        }
        lattice.finish_name(Edge { start, end, kind: Kind::ChineseName, parts });
    }
}

/// The odds of a given name, in the likelier gender.
#[inline(always)]
pub(super) fn given_odds_at(evidence: &Evidence, start: usize, len: usize) -> i32 {
    let of = |gender| (start..start + len).map(|cell| evidence.get(gender, cell)).sum();
    i32::max(of(Field::MaleOdds), of(Field::FemaleOdds))
}

impl Surname {
    fn len(self) -> usize {
        (self as usize).min(2)
    }
}
