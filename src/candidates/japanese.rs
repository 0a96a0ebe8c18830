//! Japanese personal names, after Lin et al. (section 3.2), with unlisted surnames, given names
//! in kana, and a space between the two.

use std::array::from_fn;

use super::rules::{
    JAPANESE_FORMAT, JAPANESE_GIVEN, JAPANESE_ODDS, JAPANESE_SURNAME, JAPANESE_WHOLE,
};
use super::{BLOCK, Edge, Evidence, Lattice, Term, for_each_flagged, window};
use crate::Kind;
use crate::dictionary::records::{Field, NAT, Role};
use crate::normalize::Cells;

const MAX_PART: usize = 4;
// The least odds at which each sort of name is worth scoring.
const ONE_CHARACTER_SURNAME: i32 = NAT / 2;
const UNLISTED_SURNAME: i32 = 2 * NAT;
const FULL_NAME: i32 = 2 * NAT;
/// What being listed counts for, when deciding which names to score.
const LISTED: i32 = 3 * NAT;
/// The least level of a surname that is taken for a name by itself.
const COMMON_SURNAME: usize = 2;

/// A surname or a given name.
#[derive(Clone, Copy)]
struct Part {
    start: usize,
    len: usize,
    /// How common it is in the lists, or 0.
    level: usize,
    odds: i32,
}

impl Part {
    fn end(self) -> usize {
        self.start + self.len
    }

    fn promise(self) -> i32 {
        if self.level > 0 { self.odds.max(0) + LISTED } else { self.odds }
    }
}

#[inline(always)]
pub(super) fn generate(cells: &Cells, evidence: &Evidence, lattice: &mut impl Lattice) {
    let names = Names { cells, evidence };
    for_each_flagged(cells, |start| gate(evidence, start), |start| names.offer_all(start, lattice));
}

#[inline(always)]
fn gate(evidence: &Evidence, start: usize) -> [bool; BLOCK] {
    let alone = evidence.block(Field::JapaneseSurnameOdds, start);
    let first = evidence.block(Field::JapaneseSurnameFirstOdds, start);
    let last = evidence.block(Field::JapaneseSurnameLastOdds, start + 1);
    let two = evidence.block(Field::PairRoles, start);
    let [three, four]: [&[u8; BLOCK]; 2] = from_fn(|len| window(&evidence.long_roles[len], start));
    from_fn(|at| {
        (alone[at] >= ONE_CHARACTER_SURNAME as i8)
            | (first[at].saturating_add(last[at]) >= UNLISTED_SURNAME as i8)
            | ((two[at] as u8 | three[at] | four[at]) & Role::JAPANESE_SURNAME.mask as u8 != 0)
    })
}

struct Names<'a> {
    cells: &'a Cells,
    evidence: &'a Evidence,
}

impl Names<'_> {
    #[inline(always)]
    fn offer_all(&self, start: usize, lattice: &mut impl Lattice) {
        let odds = |field, offset| self.evidence.get(field, start + offset);
        let level = |len| self.evidence.roles(start, len).level(Role::JAPANESE_SURNAME);
        let one = odds(Field::JapaneseSurnameOdds, 0);
        let two =
            odds(Field::JapaneseSurnameFirstOdds, 0) + odds(Field::JapaneseSurnameLastOdds, 1);
        let third = odds(Field::JapaneseSurnameLastOdds, 2);
        let surnames = [
            (one, 0, one >= ONE_CHARACTER_SURNAME),
            (two, level(2), two >= UNLISTED_SURNAME),
            (two + third, level(3), two.min(third) >= UNLISTED_SURNAME),
            (0, level(4), false),
        ];
        let mut lengths = 0u32;
        for (index, &(_, level, is_likely)) in surnames.iter().enumerate() {
            lengths |= u32::from(is_likely | (level > 0)) << index;
        }
        while lengths != 0 {
            let index = lengths.trailing_zeros() as usize;
            lengths &= lengths - 1;
            let (odds, level, _) = surnames[index];
            let odds = odds.max(-LISTED);
            self.offer_with_surname(Part { start, len: index + 1, level, odds }, lattice);
        }
    }

    #[inline(always)]
    fn offer_with_surname(&self, surname: Part, lattice: &mut impl Lattice) {
        if surname.level >= COMMON_SURNAME {
            self.add_surname(surname, true, lattice);
            lattice.rule(JAPANESE_FORMAT.at(surname.len, 0));
            lattice.finish_name(Edge::whole(surname.start, surname.end(), Kind::JapaneseName));
        }
        let start = surname.end() + usize::from(self.is_one_space(surname.end()));
        let odds = |field, offset| self.evidence.get(field, start + offset);
        let first = odds(Field::JapaneseGivenFirstOdds, 0);
        let middle =
            odds(Field::JapaneseGivenFirstOdds, 1).max(odds(Field::JapaneseGivenLastOdds, 1));
        let all_odds: [i32; MAX_PART] = [
            odds(Field::JapaneseGivenOdds, 0),
            first + odds(Field::JapaneseGivenLastOdds, 1),
            first + middle + odds(Field::JapaneseGivenLastOdds, 2) - LISTED,
            -4 * LISTED,
        ];
        for (len, odds) in (1..).zip(all_odds) {
            if !self.cells.classes[start + len - 1].is_cjk() {
                break;
            }
            let level = self.evidence.roles(start, len).level(Role::JAPANESE_GIVEN);
            let given = Part { start, len, level, odds };
            if surname.promise().min(2 * LISTED) + given.promise() >= FULL_NAME {
                self.offer(surname, given, lattice);
            }
        }
    }

    #[inline(always)]
    fn offer(&self, surname: Part, given: Part, lattice: &mut impl Lattice) {
        self.add_surname(surname, false, lattice);
        let is_kana = self.cells.classes[given.start].is_kana();
        lattice.rule(JAPANESE_FORMAT.at(surname.len, given.len));
        lattice.rule(JAPANESE_GIVEN.at(given.len + 5 * usize::from(is_kana), given.level));
        lattice.add(Term::Rule(JAPANESE_ODDS.at(2, given.level), given.odds.max(-LISTED)));
        lattice.each(Field::InJapaneseGiven, given.start, given.end());
        lattice.add(Term::Cut(given.start));
        if given.start > surname.end() {
            lattice.add(Term::Cut(surname.end()));
            lattice.add(Term::Alone(surname.end()));
            lattice.rule(JAPANESE_WHOLE.at(0, 0));
        }
        let (start, end) = (surname.start, given.end());
        if self.evidence.roles(start, end - start).has(Role::FULL_NAME) {
            lattice.rule(JAPANESE_WHOLE.at(0, 1));
        }
        let parts = 1 << surname.len | 1 << (given.start - start);
        lattice.finish_name(Edge { start, end, kind: Kind::JapaneseName, parts });
    }

    #[inline(always)]
    fn add_surname(&self, surname: Part, is_alone: bool, lattice: &mut impl Lattice) {
        let alone = usize::from(is_alone);
        lattice.rule(JAPANESE_SURNAME.at(surname.len + 5 * alone, surname.level));
        lattice.add(Term::Rule(JAPANESE_ODDS.at(alone, surname.level), surname.odds));
        lattice.each(Field::InJapaneseSurname, surname.start, surname.end());
    }

    /// Whether `cell` is as narrow as one ideographic space. A wider gap parts columns.
    #[inline(always)]
    fn is_one_space(&self, cell: usize) -> bool {
        self.cells.chars[cell] == ' ' && self.cells.source(cell..cell + 1).len() <= '　'.len_utf8()
    }
}
