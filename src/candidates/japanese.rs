//! Japanese personal names, after Lin et al. (section 3.2), with unlisted surnames, given names
//! in kana, and a space between the two.

use fearless_simd::prelude::*;

use super::rules::{
    JAPANESE_FORMAT, JAPANESE_GIVEN, JAPANESE_ODDS, JAPANESE_SURNAME, JAPANESE_WHOLE, NAME_IN_WORD,
};
use super::{Block, Edge, Evidence, Lattice, Passed, Term, chinese};
use crate::dictionary::records::{Field, NAT, Role};
use crate::kind::Kind;
use crate::normalize::{Cells, Class};
use crate::vector::{Bytes, Flags};

const MAX_PART: usize = 4;
// The least odds at which each sort of name is worth scoring.
const ONE_CHARACTER_SURNAME: i32 = NAT / 2;
const UNLISTED_SURNAME: i32 = 2 * NAT;
const FULL_NAME: i32 = 3 * NAT;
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

pub(super) type Starts = Passed;

#[inline(always)]
pub(super) fn note<S: Simd>(starts: &mut Starts, block: Block<S>) {
    starts.note(block, gate(block));
}

#[inline(always)]
pub(super) fn generate(
    cells: &Cells,
    evidence: &Evidence,
    passed: &Passed,
    lattice: &mut impl Lattice,
) {
    let names = Names { cells, evidence };
    passed.for_each(|start| names.offer_all(start, lattice));
}

/// Passes the cells where [`Names::offer_all`] finds something, and few others.
#[inline(always)]
fn gate<S: Simd>(block: Block<S>) -> Flags<S> {
    let one = block.get(Field::JapaneseSurnameOdds, 0);
    let two = block
        .get(Field::JapaneseSurnameFirstOdds, 0)
        .saturating_add(block.get(Field::JapaneseSurnameLastOdds, 1));
    let third = block.get(Field::JapaneseSurnameLastOdds, 2);
    let mut passes = one.simd_ge(ONE_CHARACTER_SURNAME as i8) & has_given_name(block, 1, one);
    for (len, odds, is_likely) in [
        (2, two, two.simd_ge(UNLISTED_SURNAME as i8)),
        (3, two.saturating_add(third), two.min(third).simd_ge(UNLISTED_SURNAME as i8)),
        (4, block.splat(0), Flags::splat(block.simd, false)),
    ] {
        let level = block.role_bits(Role::JAPANESE_SURNAME, 0, len);
        let is_listed = level.simd_ne(0);
        if len == 2 || (is_likely | is_listed).any_true() {
            passes |= level.simd_ge(COMMON_SURNAME as i8)
                | (is_likely | is_listed) & has_given_name(block, len, promise(odds, is_listed));
        }
    }
    passes
}

#[inline(always)]
fn has_given_name<S: Simd>(block: Block<S>, offset: usize, surname: Bytes<S>) -> Flags<S> {
    let first = block.get(Field::JapaneseGivenFirstOdds, offset);
    let second = block.get(Field::JapaneseGivenLastOdds, offset + 1);
    let middle = second.max(block.get(Field::JapaneseGivenFirstOdds, offset + 1));
    let third = block.get(Field::JapaneseGivenLastOdds, offset + 2).saturating_sub(LISTED as i8);
    let best = (block.get(Field::JapaneseGivenOdds, offset))
        .max(promise(first.saturating_add(second), block.has(Role::JAPANESE_GIVEN, offset, 2)))
        .max(promise(
            first.saturating_add(middle).saturating_add(third),
            block.has(Role::JAPANESE_GIVEN, offset, 3),
        ))
        .max(promise(block.splat(-4 * LISTED), block.has(Role::JAPANESE_GIVEN, offset, 4)));
    surname.min(2 * LISTED as i8).saturating_add(best).simd_ge(FULL_NAME as i8)
        | block.is(Class::Space, offset)
}

/// As [`Part::promise`].
#[inline(always)]
fn promise<S: Simd>(odds: Bytes<S>, is_listed: Flags<S>) -> Bytes<S> {
    is_listed.select(odds.max(0).saturating_add(LISTED as i8), odds)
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
        if given.len == 2 && given.level == 0 {
            let odds = chinese::given_odds_at(self.evidence, given.start, 2).max(-LISTED);
            lattice.add(Term::Rule(JAPANESE_WHOLE.at(0, 2), odds));
        }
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
        lattice
            .add(Term::Rule(NAME_IN_WORD.at(0, 1), self.evidence.ends_word[surname.start].into()));
        lattice.each(Field::InJapaneseSurname, surname.start, surname.end());
    }

    /// Whether `cell` is as narrow as one ideographic space. A wider gap parts columns.
    #[inline(always)]
    fn is_one_space(&self, cell: usize) -> bool {
        self.cells.chars[cell] == ' ' && self.cells.source(cell..cell + 1).len() <= '　'.len_utf8()
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Collector, for_each_window};
    use super::*;
    use crate::normalize::FIRST;

    #[test]
    fn the_gate_turns_no_name_away() {
        for_each_window(|cells, evidence| {
            let [mut gated, mut all] = [(); 2].map(|()| Collector::default());
            generate(
                cells,
                evidence,
                &crate::candidates::Starts::of(evidence).japanese,
                &mut gated,
            );
            (FIRST..cells.end)
                .for_each(|start| Names { cells, evidence }.offer_all(start, &mut all));
            assert_eq!(gated.spans(), all.spans());
        });
    }
}
