//! A cursor that matches cells and notes where the parts of the match start.

use super::sort::Sort;
use crate::candidates::MAX_EDGE;
use crate::kind::Kind;
use crate::normalize::{Cells, Class};

/// Corpora disagree on these cuts: 3.5 or 3 . 5, and 美元 or 美 元.
const IN_NUMBER: usize = 0;
const IN_WORD: usize = 1;

/// How a step joins the match so far.
#[derive(Clone, Copy)]
pub(super) enum Join {
    /// In the same part.
    Tight,
    /// In the same number, which some corpora cut here.
    Loose,
    /// As a new part.
    Part,
}

/// The cells `start..end`, matched so far. Each step returns the longer match, or `None`.
#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub cells: &'a Cells,
    pub start: usize,
    pub end: usize,
    /// As for [`Edge::parts`](crate::candidates::Edge::parts).
    pub parts: u64,
    /// Two more sets of cuts, each taken or left as a whole.
    pub optional: [u64; 2],
}

/// An expression that a rule has matched.
#[derive(Clone, Copy)]
pub(super) struct Match<'a> {
    pub pattern: Pattern<'a>,
    pub kind: Kind,
    pub sort: Sort,
}

impl<'a> Pattern<'a> {
    pub fn at(cells: &'a Cells, cell: usize) -> Self {
        Self { cells, start: cell, end: cell, parts: 0, optional: [0; 2] }
    }

    pub fn finish(self, kind: Kind, sort: Sort) -> Match<'a> {
        Match { pattern: self, kind, sort }
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// The character of the next cell.
    pub fn next(self) -> char {
        self.cells.chars[self.end]
    }

    pub fn next_class(self) -> Class {
        self.cells.classes[self.end]
    }

    /// The text of the next cell, if it is a run.
    pub fn next_run(self) -> &'a str {
        self.cells.spelling(self.end)
    }

    /// The character before the match.
    pub fn previous(self) -> char {
        self.cells.chars[self.start.saturating_sub(1)]
    }

    /// Takes the next cell, whatever it is.
    #[inline(always)]
    pub fn take(mut self, join: Join) -> Option<Self> {
        if self.len() >= MAX_EDGE || self.end >= self.cells.end {
            return None;
        }
        self.cut(self.len(), join);
        self.end += 1;
        Some(self)
    }

    /// Takes the next cell if it is one of the characters given.
    #[inline(always)]
    pub fn one_of(self, chars: &[char], join: Join) -> Option<Self> {
        chars.contains(&self.next()).then(|| self.take(join))?
    }

    /// Takes a run of `digits` digits.
    #[inline(always)]
    pub fn digits(self, digits: std::ops::RangeInclusive<usize>, join: Join) -> Option<Self> {
        let fits = self.next_class() == Class::Digit
            && digits.contains(&self.cells.spelled_bytes(self.end));
        fits.then(|| self.take(join))?
    }

    /// Takes the first of `words` that comes next, as a new part.
    #[inline(always)]
    pub fn word(self, words: &[&[char]]) -> Option<Self> {
        let ahead = &self.cells.chars[self.end..];
        let word = words.iter().find(|word| word[0] == ahead[0] && ahead.starts_with(word))?;
        let mut longer = self.take(Join::Part)?;
        for _ in 1..word.len() {
            longer = longer.take(Join::Tight)?;
        }
        if word.len() > 1 && self.next_class().is_han() {
            longer.optional[IN_WORD] |= 1 << (self.len() + word.len() / 2 + word.len() % 2);
        }
        Some(longer)
    }

    /// Takes in the `len` cells before the match.
    pub fn take_before(mut self, len: usize, join: Join) -> Option<Self> {
        if self.len() + len > MAX_EDGE {
            return None;
        }
        let was_empty = self.len() == 0;
        self.start = self.start.checked_sub(len)?;
        self.parts <<= len;
        self.optional = self.optional.map(|cuts| cuts << len);
        if !was_empty {
            self.cut(len, join);
        }
        Some(self)
    }

    /// Takes in the first of `words` that comes before the match, as a part.
    #[inline(always)]
    pub fn word_before(self, words: &[&[char]]) -> Option<Self> {
        let (behind, last) = (&self.cells.chars[..self.start], self.previous());
        let word =
            words.iter().find(|word| word.last() == Some(&last) && behind.ends_with(word))?;
        let mut longer = self.take_before(word.len(), Join::Part)?;
        if word.len() > 2 {
            longer.optional[IN_WORD] |= 1 << 2;
        }
        Some(longer)
    }

    fn cut(&mut self, offset: usize, join: Join) {
        let bit = 1 << offset & !1;
        match join {
            Join::Tight => {}
            Join::Loose => self.optional[IN_NUMBER] |= bit,
            Join::Part => self.parts |= bit,
        }
    }

    /// Whether a number starts here. Inside numerals, only the second may, as in 統一三家.
    pub fn starts_number(self) -> bool {
        let is_numeral = |cell| Self::at(self.cells, cell).next_is_numeral();
        self.next_class() == Class::Digit
            || is_numeral(self.end) && !(is_numeral(self.end - 1) && is_numeral(self.end - 2))
    }

    fn next_is_numeral(self) -> bool {
        self.next_class() == Class::Numeral || is_formal_numeral(self.next())
    }

    /// Takes a number as a new part: 1,298, 3.5億, 4億3000萬, 二〇〇八, 三點一四, 壹萬貳仟.
    pub fn number(self) -> Option<Self> {
        if self.next_class() == Class::Digit {
            let mut number = self.decimal(Join::Part)?;
            while let Some(scaled) = number.one_of(&['百', '千', '萬', '億', '兆'], Join::Loose)
            {
                number = scaled.decimal(Join::Loose).unwrap_or(scaled);
            }
            return Some(number);
        }
        let number = self.numerals(Join::Part)?;
        let decimals = number.one_of(&['點'], Join::Loose).and_then(|it| it.numerals(Join::Loose));
        // 三點十五分 is a time.
        Some(decimals.filter(|it| !matches!(it.next(), '分' | '刻')).unwrap_or(number))
    }

    fn decimal(self, join: Join) -> Option<Self> {
        let then = |number: Self, mark, digits| {
            number.one_of(&[mark], Join::Loose)?.digits(digits, Join::Loose)
        };
        let mut number = self.digits(1..=usize::MAX, join)?;
        // Between narrow digits, a full-width comma parts clauses: 票價50，120元可買三張.
        let is_narrow = |cell: usize| {
            self.cells.source(cell..cell + 1).len() == self.cells.spelled_bytes(cell).max(1)
        };
        let groups = |comma: usize| {
            self.cells.spelled_bytes(self.end) <= 3 && (is_narrow(comma) || !is_narrow(self.end))
        };
        while let Some(longer) = then(number, ',', 3..=3).filter(|_| groups(number.end)) {
            number = longer;
        }
        // Chinese print often raises the decimal point.
        let fraction = |mark| then(number, mark, 1..=usize::MAX);
        Some(fraction('.').or_else(|| fraction('·')).unwrap_or(number))
    }

    fn numerals(self, join: Join) -> Option<Self> {
        let mut number = self.next_is_numeral().then(|| self.take(join))??;
        // A circle often stands for 〇.
        while number.next_is_numeral() || number.next() == '○' {
            let is_scale = |cell| matches!(self.cells.chars[cell], '萬' | '億' | '兆');
            let is_group = is_scale(number.end) || is_scale(number.end - 1);
            number = number.take(if is_group { Join::Loose } else { Join::Tight })?;
        }
        Some(number)
    }

    /// 0 if the match has digits, 1 if it has at most one numeral, and otherwise 2.
    pub fn notation(self) -> usize {
        let (mut digits, mut numerals) = (false, 0);
        for &class in &self.cells.classes[self.start..self.end] {
            digits |= class == Class::Digit;
            numerals += usize::from(class == Class::Numeral);
        }
        if digits { 0 } else { numerals.clamp(1, 2) }
    }
}

pub(super) fn is_formal_numeral(c: char) -> bool {
    matches!(
        c,
        '壹' | '貳' | '參' | '叄' | '肆' | '伍' | '陸' | '柒' | '捌' | '玖' | '拾' | '佰' | '仟'
    )
}
