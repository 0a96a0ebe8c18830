//! Chinese personal names, in the formats of Lin et al. (section 3.1).

use std::array::from_fn;

use super::rules::{CHINESE_FORMAT, CHINESE_GIVEN, CHINESE_LISTED};
use super::{BLOCK, Edge, Evidence, Lattice, Term, for_each_flagged, window};
use crate::Kind;
use crate::dictionary::records::{ABSENT, Field, NAT, Role};
use crate::normalize::Cells;

// The least odds at which each sort of name is worth scoring.
const FULL_NAME: i32 = -NAT;
const SURNAME_ALONE: i32 = 2 * NAT;
const GIVEN_ALONE: i32 = 4 * NAT;
const EACH_OF_TWO_SURNAMES: i32 = NAT;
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

#[inline(always)]
pub(super) fn generate(cells: &Cells, evidence: &Evidence, lattice: &mut impl Lattice) {
    let names = Names { cells, evidence };
    for_each_flagged(cells, |start| gate(evidence, start), |start| names.offer_all(start, lattice));
}

#[inline(always)]
fn gate(evidence: &Evidence, start: usize) -> [bool; BLOCK] {
    let surname = evidence.block(Field::ChineseSurnameOdds, start);
    let male: [_; 3] = from_fn(|offset| evidence.block(Field::MaleOdds, start + offset));
    let female: [_; 3] = from_fn(|offset| evidence.block(Field::FemaleOdds, start + offset));
    let roles = evidence.block(Field::PairRoles, start);
    let more_roles = evidence.block(Field::PairMoreRoles, start);
    let long_roles: &[u8; BLOCK] = window(&evidence.long_roles[0], start);
    from_fn(|at| {
        let two = |first: usize| {
            let of = |odds: [&[i8; BLOCK]; 3]| odds[first][at].saturating_add(odds[first + 1][at]);
            of(male).max(of(female))
        };
        let given = two(1).max(male[1][at]).max(female[1][at]);
        (surname[at].saturating_add(given) >= FULL_NAME as i8)
            | (surname[at] >= SURNAME_ALONE as i8)
            | (two(0) >= GIVEN_ALONE as i8)
            | ((roles[at] as u8 | long_roles[at]) & Role::FULL_NAME.mask as u8 != 0)
            | (more_roles[at] as u8 & (Role::CHINESE_SURNAME.mask >> 8) as u8 != 0)
    })
}

struct Names<'a> {
    cells: &'a Cells,
    evidence: &'a Evidence,
}

impl Names<'_> {
    #[inline(always)]
    fn offer_all(&self, start: usize, lattice: &mut impl Lattice) {
        let odds = self.evidence.get(Field::ChineseSurnameOdds, start);
        if odds != i32::from(ABSENT) {
            self.offer_with_surname(start, Surname::Single, odds, lattice);
            let second = self.evidence.get(Field::ChineseSurnameOdds, start + 1);
            if odds.min(second) >= EACH_OF_TWO_SURNAMES {
                self.offer_with_surname(start, Surname::Two, odds + second, lattice);
            }
        }
        if self.evidence.roles(start, 2).has(Role::CHINESE_SURNAME) {
            self.offer_with_surname(start, Surname::Compound, COMPOUND_SURNAME, lattice);
        }
        if self.given_odds(start, 2) >= GIVEN_ALONE {
            self.offer(start, Surname::None, 0, 2, lattice);
        }
    }

    #[inline(always)]
    fn offer_with_surname(
        &self,
        start: usize,
        surname: Surname,
        odds: i32,
        lattice: &mut impl Lattice,
    ) {
        let given = start + surname.len();
        if odds >= SURNAME_ALONE && surname != Surname::Two {
            self.offer(start, surname, odds, 0, lattice);
        }
        if !self.cells.classes[given].is_han() {
            return;
        }
        if matches!(self.cells.chars[given], '姓' | '氏') {
            lattice.rule(CHINESE_FORMAT.at(FAMILY_FORMAT, 0));
            lattice.add(Term::Rule(CHINESE_FORMAT.at(FAMILY_FORMAT, 1), odds));
            return lattice.finish_name(Edge::whole(start, given + 1, Kind::ChineseName));
        }
        let is_likely = |len| {
            odds + self.given_odds(given, len) >= FULL_NAME
                || self.evidence.roles(start, surname.len() + len).has(Role::FULL_NAME)
        };
        if is_likely(1) {
            self.offer(start, surname, odds, 1, lattice);
        }
        if self.cells.classes[given + 1].is_han() && is_likely(2) {
            self.offer(start, surname, odds, 2, lattice);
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
        lattice.add(Term::Rule(CHINESE_FORMAT.at(format, 2), self.given_odds(given, given_len)));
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

    /// The odds of a given name, in the likelier gender.
    #[inline(always)]
    fn given_odds(&self, start: usize, len: usize) -> i32 {
        let of = |gender| (start..start + len).map(|cell| self.evidence.get(gender, cell)).sum();
        i32::max(of(Field::MaleOdds), of(Field::FemaleOdds))
    }
}

impl Surname {
    fn len(self) -> usize {
        (self as usize).min(2)
    }
}
