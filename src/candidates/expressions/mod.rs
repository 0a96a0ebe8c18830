//! Rule-made expressions. A rule proposes a span with its parts, and the score decides.
//!
//! Literals in these rules are in normalised form: 圓 is also 円, and 號 also 号.

mod address;
mod calendar;
mod internet;
mod morphology;
mod pattern;
mod quantity;
mod score;
mod sort;

use fearless_simd::prelude::*;

use self::pattern::{Match, Pattern};
use super::{Block, Evidence, Lattice, Passed, foreign};
use crate::dictionary::records::{Field, Marks};
use crate::normalize::{Cells, Class};
use crate::vector::{self, Flags};

#[cfg(feature = "train")]
pub(super) fn marks(c: char) -> u8 {
    let mark = |bit: u8, is_set: bool| bit * u8::from(is_set);
    mark(Marks::STARTS_RULE, foreign::is_dot(c) || morphology::ends_suffix(c) || c == '元')
        | mark(Marks::NUMERAL, Class::of(c) == Class::Numeral || pattern::is_formal_numeral(c))
        | mark(Marks::AFTER_NUMBER, quantity::may_follow_number(c))
        | mark(Marks::BEFORE_NUMBER, quantity::may_precede_number(c))
}

/// Whether edges of `kind` are accepted whatever their context.
#[cfg(feature = "train")]
pub(crate) fn is_certain(kind: crate::Kind) -> bool {
    use crate::Kind::*;
    matches!(kind, Url | Email | IpAddress | Address)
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
    let mut resume = 0;
    passed.for_each(|cell| {
        if cell >= resume {
            resume = offer_all(cells, evidence, cell, lattice);
        }
    });
}

#[inline(always)]
fn gate<S: Simd>(block: Block<S>) -> Flags<S> {
    let marks = block.get(Field::Marks, 0);
    let has_context =
        vector::has_any(block.get(Field::Marks, 1), Marks::NUMERAL | Marks::AFTER_NUMBER)
            | vector::has_any(block.before().get(Field::Marks, 0), Marks::BEFORE_NUMBER);
    let is_number = vector::has_any(marks, Marks::NUMERAL) | block.is(Class::Digit, 0);
    let may_join = block.is_among(Class::Digit, Class::Letter, 0)
        & block.is_among(Class::Punctuation, Class::Letter, 1);

    let (a, b, c, d) = (block.ids(0), block.ids(1), block.ids(2), block.ids(3));
    let is_doubled = vector::narrow_flags(a.simd_eq(b));
    let is_reduplicated = vector::narrow_flags(a.simd_eq(b) & c.simd_eq(d) | a.simd_eq(c));
    vector::has_any(marks, Marks::STARTS_RULE)
        | is_number & has_context
        | may_join
        | block.is(Class::Hangul, 0)
        | block.is(Class::Punctuation, 0) & is_doubled
        | block.is(Class::Han, 0) & is_reduplicated
}

/// Offers the expressions at `cell`, and returns the next cell that may start another.
#[inline(never)]
fn offer_all(cells: &Cells, evidence: &Evidence, cell: usize, lattice: &mut impl Lattice) -> usize {
    let here = Pattern::at(cells, cell);
    let (c, class) = (cells.chars[cell], cells.classes[cell]);
    if foreign::is_dot(c) {
        foreign::offer(cells, evidence, cell, lattice);
    }
    let mut resume = cell + 1;
    let mut offer = |found: Match| {
        // Digits and letters leave no doubt about where their expression starts.
        if !class.is_han() {
            resume = resume.max(found.pattern.end);
        }
        found.offer(lattice);
    };
    // Each of these goes on with a mark or another run, whose stand-in is ASCII too.
    if class.is_run()
        && cells.chars[cell + 1].is_ascii_graphic()
        && let Some(found) = internet::find(here)
            .or_else(|| calendar::timestamp(here))
            .or_else(|| calendar::punctuated(here))
            .or_else(|| address::hyphenated(here))
    {
        offer(found);
    } else if class == Class::Letter {
        internet::joined(here).map(offer);
    } else if here.starts_number() {
        quantity::find(here, evidence, &mut offer);
    } else if c == '元' {
        calendar::first_year(here).map(offer);
    } else {
        morphology::find(here, evidence, &mut offer);
    }
    resume
}

#[cfg(test)]
mod tests {
    use super::super::testing::{Collector, for_each_window};
    use super::*;
    use crate::normalize::FIRST;

    #[test]
    fn the_gate_turns_no_expression_away() {
        for_each_window(|cells, evidence| {
            let [mut gated, mut all] = [(); 2].map(|()| Collector::default());
            generate(
                cells,
                evidence,
                &crate::candidates::Starts::of(evidence).expressions,
                &mut gated,
            );
            let mut cell = FIRST;
            while cell < cells.end {
                cell = offer_all(cells, evidence, cell, &mut all);
            }
            assert_eq!(
                gated.spans(),
                all.spans(),
                "{}",
                String::from_iter(&cells.chars[..cells.end])
            );
        });
    }

    #[test]
    fn the_characters_in_the_rules_are_normalised() {
        for source in [
            include_str!("address.rs"),
            include_str!("calendar.rs"),
            include_str!("morphology.rs"),
            include_str!("pattern.rs"),
            include_str!("quantity.rs"),
            include_str!("score.rs"),
        ] {
            let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
            for c in code.flat_map(str::chars).filter(|c| !c.is_ascii()).map(String::from) {
                assert_eq!(crate::normalize(&c), c);
            }
        }
    }
}
