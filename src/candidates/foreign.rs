//! Transliterated names with dots between their parts. Undotted ones are a chain of the lattice.

use std::ops::Range;

use super::rules::{FOREIGN_PART, FOREIGN_WHOLE};
use super::{Edge, Evidence, Lattice, MAX_EDGE, Term};
use crate::Kind;
use crate::dictionary::records::{ABSENT, Field, Role};
use crate::normalize::{Cells, Class, FIRST};

const MAX_HAN_PART: usize = 9;
const MAX_KATAKANA_PART: usize = 14;
const MAX_PARTS: usize = 6;

/// Whether `c` can part a name. The full-width full stop, usual in Taiwan, folds to `.`.
pub(super) fn is_dot(c: char) -> bool {
    matches!(c, '·' | '.' | '=' | '゠')
}

/// Offers the names whose first dot is at `dot`.
#[inline(never)]
pub(super) fn offer(cells: &Cells, evidence: &Evidence, dot: usize, lattice: &mut impl Lattice) {
    let names = Names { cells, evidence };
    let after = names.part_lengths(dot + 1, 1);
    if after == 0 {
        return;
    }
    for first_len in set_bits(names.part_lengths(dot - 1, -1)) {
        let start = dot - first_len;
        let (mut dot, mut lengths, mut parts) = (dot, after, 0);
        for _ in 1..MAX_PARTS {
            if start < FIRST || dot + 1 + MAX_KATAKANA_PART - start > MAX_EDGE {
                break;
            }
            parts |= 0b11 << (dot - start);
            let mut end = dot + 1;
            for len in set_bits(lengths) {
                end = dot + 1 + len;
                names.offer(Edge { start, end, kind: Kind::ForeignName, parts }, lattice);
            }
            if lengths == 0 || !is_dot(cells.chars[end]) {
                break;
            }
            (dot, lengths) = (end, names.part_lengths(end + 1, 1));
        }
    }
}

fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

struct Names<'a> {
    cells: &'a Cells,
    evidence: &'a Evidence,
}

impl Names<'_> {
    /// A bit for each length of a part that has `cell` next to a dot and grows by `step`.
    fn part_lengths(&self, cell: usize, step: isize) -> u32 {
        let outward = std::iter::successors(Some(cell), |cell| cell.checked_add_signed(step));
        let class_of = |cell: usize| self.cells.classes[cell];
        match class_of(cell) {
            Class::Letter if self.cells.spelling(cell).len() == 1 => 1 << 1,
            Class::Katakana => {
                let run = outward.take_while(|&cell| class_of(cell) == Class::Katakana);
                let len = run.take(MAX_KATAKANA_PART + 1).count();
                u32::from(len <= MAX_KATAKANA_PART) << len
            }
            _ => {
                // No list is complete, so a part may have one character from outside the set.
                let mut strangers = 0;
                let run = outward.take(MAX_HAN_PART).take_while(|&cell| {
                    strangers += usize::from(self.is_stranger(cell));
                    class_of(cell).is_han() && strangers <= 1
                });
                (2 << run.count()) - 2
            }
        }
    }

    fn is_stranger(&self, cell: usize) -> bool {
        self.evidence.get(Field::TransliteratedOdds, cell) == i32::from(ABSENT)
    }

    fn offer(&self, edge: Edge, lattice: &mut impl Lattice) {
        let classes = &self.cells.classes[edge.start..edge.end];
        let has_han = classes.iter().any(|class| class.is_han());
        if has_han == classes.contains(&Class::Katakana) {
            return;
        }
        lattice.rule(FOREIGN_WHOLE.at(0, 0));
        let mut rest = edge;
        self.add_part(rest.take_part(), lattice);
        while rest.len() > 0 {
            let dot = rest.take_part().start;
            lattice.add(Term::Cut(dot));
            lattice.add(Term::Alone(dot));
            lattice.add(Term::Cut(dot + 1));
            if self.cells.chars[dot] == '.' {
                lattice.rule(FOREIGN_WHOLE.at(0, 2));
            }
            self.add_part(rest.take_part(), lattice);
        }
        lattice.finish_name(edge);
    }

    fn add_part(&self, part: Range<usize>, lattice: &mut impl Lattice) {
        let is_listed = self.evidence.roles(part.start, 2).has(Role::FOREIGN_NAME)
            && part.len() == 2
            || self.evidence.foreign_lengths[part.start] >> part.len() & 1 != 0;
        let script = match self.cells.classes[part.start] {
            Class::Letter => 0,
            Class::Katakana => 1,
            _ => 2,
        };
        lattice.rule(FOREIGN_PART.at(2 * script + usize::from(is_listed), part.len() - 1));
        if script != 2 {
            return lattice.plain(part.start, part.end);
        }
        lattice.add(Term::Field(Field::EndsTransliterated, part.end - 1));
        for cell in part {
            if self.is_stranger(cell) {
                lattice.rule(FOREIGN_WHOLE.at(0, 1));
            }
            lattice.add(Term::Field(Field::Transliterated, cell));
        }
    }
}
