//! Turns a matched expression into scored edges.

use super::pattern::{Match, Pattern};
use super::sort::Sort;
use crate::candidates::rules::{EXPRESSION, EXPRESSION_CUTS, EXPRESSION_PART};
use crate::candidates::{Edge, Lattice, Term};
use crate::dictionary::records::NAT;
use crate::normalize::{Class, FIRST};

/// The head start of an expression over its own parts, which rare ones cannot learn.
const LIKELY: i32 = 3 * NAT;
/// The score, for each cell, of an expression that can be nothing else.
const CERTAIN: i32 = 16 * NAT;
/// How far to look for kana, which tell that numbers are cut the Japanese way.
const KANA_REACH: usize = 16;

impl Match<'_> {
    /// Offers one edge for each way of cutting it that a corpus may follow.
    pub fn offer(self, lattice: &mut impl Lattice) {
        let Pattern { start, end, parts, optional, .. } = self.pattern;
        if start < FIRST {
            return;
        }
        lattice.rule(EXPRESSION.at(self.sort as usize, self.pattern.notation()));
        lattice.add(Term::Fixed(self.head_start()));
        if optional == [0, 0] {
            let edge = Edge { start, end, kind: self.kind, parts };
            self.add_parts(edge, lattice);
            return lattice.finish(edge);
        }
        let (common, near_kana) = (lattice.set_aside(), usize::from(self.is_near_kana()));
        let mut scored = (u64::MAX, common);
        for choice in 0..4 {
            let taken = [choice & 1 != 0, choice & 2 != 0];
            if (0..2).any(|set| taken[set] && optional[set] == 0) {
                continue;
            }
            let mut edge = Edge { start, end, kind: self.kind, parts };
            (0..2).filter(|&set| taken[set]).for_each(|set| edge.parts |= optional[set]);
            // Whether 3.5 is cut is a corpus's habit, which must not rest on its characters.
            let cuts = edge.parts | if self.sort.is_numeric() { optional[0] } else { 0 };
            if scored.0 != cuts {
                lattice.add_sum(common);
                self.add_parts(Edge { parts: cuts, ..edge }, lattice);
                scored = (cuts, lattice.set_aside());
            }
            lattice.add_sum(scored.1);
            for column in (0..2).filter(|&set| taken[set]).map(|set| 2 * set + near_kana) {
                lattice.rule(EXPRESSION_CUTS.at(self.sort as usize, column));
                lattice.rule(EXPRESSION_CUTS.at(usize::MAX, column));
            }
            lattice.finish(edge);
        }
    }

    fn head_start(self) -> i32 {
        let Pattern { cells, start, end, parts, .. } = self.pattern;
        let len = (end - start) as i32;
        match self.sort {
            Sort::Address | Sort::Internet | Sort::Hangul | Sort::Timestamp => CERTAIN * len,
            // 百分之 is a word too, but a number after it leaves little doubt.
            Sort::Percent | Sort::Fraction if cells.chars[start..end].contains(&'之') => {
                LIKELY * (len + 2)
            }
            // 元年 is one part, but says more than a number and 年 do.
            Sort::Date if cells.chars[start..end].ends_with(&['元', '年']) => 3 * LIKELY,
            Sort::DoubledPairs | Sort::Percent => 3 * LIKELY,
            // Each further part that fits makes a coincidence less likely.
            _ => LIKELY * parts.count_ones().max(1) as i32,
        }
    }

    fn is_near_kana(self) -> bool {
        let Pattern { cells, start, .. } = self.pattern;
        let near = start.saturating_sub(KANA_REACH)..(start + KANA_REACH).min(cells.end);
        cells.classes[near].iter().fold(false, |any, class| any | class.is_kana())
    }

    #[inline(always)]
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
