//! Rule-made expressions. A rule proposes a span with its parts, and the score decides.
//!
//! Literals in these rules are in normalised form: 圓 is also 円, and 號 also 号.

mod address;
mod calendar;
mod internet;
mod morphology;
mod pattern;
mod quantity;

use std::array::from_fn;

use self::pattern::Pattern;
use super::rules::{EXPRESSION, EXPRESSION_CUTS, EXPRESSION_PART};
use super::{BLOCK, Edge, Evidence, Lattice, Term, for_each_flagged, foreign, window};
use crate::Kind;
use crate::dictionary::records::{Field, NAT};
use crate::normalize::{Cells, Class, FIRST};

/// The head start of an expression over its own parts, which rare ones cannot learn.
const LIKELY: i32 = 3 * NAT;
/// The score, for each cell, of an expression that can be nothing else.
const CERTAIN: i32 = 16 * NAT;
/// How far to look for kana, which tell that numbers are cut the Japanese way.
const KANA_REACH: usize = 12;

/// The sorts of expression that have weights of their own. Compiled dictionaries depend on
/// this order.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Ordinal,
    Approximate,
    Date,
    Time,
    Money,
    Percent,
    Fraction,
    Punctuated,
    Address,
    Internet,
    Joined,
    Hangul,
    DoubledPairs,
    Repeated,
    Suffixed,
    Dashes,
}

/// An expression that a rule has matched.
#[derive(Clone, Copy)]
struct Match<'a> {
    pattern: Pattern<'a>,
    kind: Kind,
    sort: Sort,
}

/// Whether a rule starts from `c`, besides digits, letters, numerals, Hangul and repetitions.
#[cfg(feature = "train")]
pub(crate) fn is_pivot(c: char) -> bool {
    foreign::is_dot(c) || pattern::is_formal_numeral(c) || morphology::is_pivot(c) || c == '元'
}

/// Whether edges of `kind` are accepted whatever their context.
#[cfg(feature = "train")]
pub(crate) fn is_certain(kind: Kind) -> bool {
    matches!(kind, Kind::Url | Kind::Email | Kind::IpAddress | Kind::Address)
}

#[inline(always)]
pub(super) fn generate(cells: &Cells, evidence: &Evidence, lattice: &mut impl Lattice) {
    let mut resume = 0;
    for_each_flagged(
        cells,
        |start| gate(cells, evidence, start),
        |cell| {
            if cell >= resume {
                resume = offer_all(cells, evidence, cell, lattice);
            }
        },
    );
}

#[inline(always)]
fn gate(cells: &Cells, evidence: &Evidence, start: usize) -> [bool; BLOCK] {
    let classes: &[_; BLOCK] = window(&cells.classes, start);
    let ids: &[_; BLOCK + 3] = window(&evidence.ids, start);
    let pivots = evidence.block(Field::Pivot, start);
    from_fn(|at| {
        let class = classes[at] as u8;
        (class.wrapping_sub(Class::Digit as u8) <= Class::Numeral as u8 - Class::Digit as u8)
            | (class == Class::Hangul as u8)
            | (pivots[at] != 0)
            | (ids[at] == ids[at + 1])
            | (ids[at] == ids[at + 2]) & (class == Class::Han as u8)
    })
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
    if class.is_run()
        && let Some(found) = internet::find(here).or_else(|| calendar::punctuated(here))
    {
        offer(found);
    } else if class == Class::Letter {
        internet::joined(here).map(offer);
    } else if here.starts_number() {
        quantity::find(here, &mut offer);
    } else if c == '元' {
        calendar::first_year(here).map(offer);
    } else {
        morphology::find(here, evidence, &mut offer);
    }
    resume
}

impl Match<'_> {
    /// Offers one edge for each way of cutting it that a corpus may follow.
    fn offer(self, lattice: &mut impl Lattice) {
        let Pattern { cells, start, end, parts, optional, .. } = self.pattern;
        if start < FIRST {
            return;
        }
        let near_kana = optional != [0, 0] && {
            let near = start.saturating_sub(KANA_REACH)..(end + KANA_REACH).min(cells.end);
            cells.classes[near].iter().any(|class| class.is_kana())
        };
        for choice in 0..4 {
            let taken = [choice & 1 != 0, choice & 2 != 0];
            if (0..2).any(|set| taken[set] && optional[set] == 0) {
                continue;
            }
            let mut edge = Edge { start, end, kind: self.kind, parts };
            for set in (0..2).filter(|&set| taken[set]) {
                lattice
                    .rule(EXPRESSION_CUTS.at(self.sort as usize, 2 * set + usize::from(near_kana)));
                lattice.rule(EXPRESSION_CUTS.at(usize::MAX, 2 * set + usize::from(near_kana)));
                edge.parts |= optional[set];
            }
            self.add_parts(edge, lattice);
            lattice.rule(EXPRESSION.at(self.sort as usize, self.pattern.notation()));
            lattice.add(Term::Fixed(match self.sort {
                Sort::Address | Sort::Internet | Sort::Hangul => CERTAIN * edge.len() as i32,
                _ => LIKELY,
            }));
            lattice.finish(edge);
        }
    }

    fn add_parts(self, mut rest: Edge, lattice: &mut impl Lattice) {
        let classes = &self.pattern.cells.classes;
        while rest.len() > 0 {
            let part = rest.take_part();
            let is_plain =
                |class: &Class| class.joins() && (part.len() == 2 || *class == Class::Han);
            if part.len() == 1 || classes[part.clone()].iter().all(is_plain) {
                lattice.plain(part.start, part.end);
            } else {
                lattice.rule(EXPRESSION_PART.at(classes[part.start] as usize, part.len() - 2));
            }
            if rest.len() > 0 {
                lattice.add(Term::Cut(part.end));
            }
        }
    }
}
