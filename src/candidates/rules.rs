//! Where each feature of the generators keeps its weight. Compiled dictionaries depend on these
//! places, so a new feature goes at the end.

use crate::dictionary::RULE_COUNT;

/// An index into a dictionary's rule weights.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule(pub usize);

/// A table of related weights.
#[derive(Clone, Copy)]
pub(crate) struct Family {
    start: usize,
    rows: usize,
    columns: usize,
}

impl Family {
    const fn then(self, rows: usize, columns: usize) -> Self {
        let start = self.start + self.rows * self.columns;
        assert!(start + rows * columns <= RULE_COUNT);
        Self { start, rows, columns }
    }

    /// The weight in a row and column. The last of each stands for all beyond it.
    #[inline]
    pub fn at(self, row: usize, column: usize) -> Rule {
        Rule(self.start + row.min(self.rows - 1) * self.columns + column.min(self.columns - 1))
    }
}

const WORD_LENGTH: Family = Family { start: 0, rows: 1, columns: 7 };

/// By format: its bias, then the slopes of its surname's and its given name's odds.
pub(crate) const CHINESE_FORMAT: Family = WORD_LENGTH.then(12, 3);
/// By length, and by how common the whole name is in the lists.
pub(crate) const CHINESE_LISTED: Family = CHINESE_FORMAT.then(5, 4);
/// By whether there is a surname, and by how common the given name is in the lists.
pub(crate) const CHINESE_GIVEN: Family = CHINESE_LISTED.then(2, 4);

/// By the lengths of the surname and the given name.
pub(crate) const JAPANESE_FORMAT: Family = CHINESE_GIVEN.then(5, 5);
/// By length (and again for a surname alone), and by how common it is.
pub(crate) const JAPANESE_SURNAME: Family = JAPANESE_FORMAT.then(10, 8);
/// By length (and again in kana), and by how common it is.
pub(crate) const JAPANESE_GIVEN: Family = JAPANESE_SURNAME.then(10, 4);
/// The slopes of the odds of a surname, a surname alone and a given name, by whether it is listed.
pub(crate) const JAPANESE_ODDS: Family = JAPANESE_GIVEN.then(3, 2);
/// A space inside, a listed whole name, and the slope of an unlisted given name's Chinese odds.
pub(crate) const JAPANESE_WHOLE: Family = JAPANESE_ODDS.then(1, 3);

/// A part of a dotted name, by script and whether it is listed, and by length.
pub(crate) const FOREIGN_PART: Family = JAPANESE_WHOLE.then(6, 8);
/// A dotted name's bias, a character outside the set, a full stop as the dot, and no cuts.
pub(crate) const FOREIGN_WHOLE: Family = FOREIGN_PART.then(1, 4);

/// By sort of expression, and by whether its numbers are in digits, one numeral or more.
pub(crate) const EXPRESSION: Family = FOREIGN_WHOLE.then(24, 3);
/// Cutting at the optional places of an expression, by its sort and by whether kana are near.
pub(crate) const EXPRESSION_CUTS: Family = EXPRESSION.then(24, 4);
/// A part of an expression that is no ordinary word, by the class it starts with and its length.
pub(crate) const EXPRESSION_PART: Family = EXPRESSION_CUTS.then(8, 8);

/// A Chinese and a Japanese name that starts on the last character of a listed word of three.
pub(crate) const NAME_IN_WORD: Family = EXPRESSION_PART.then(1, 2);

/// The weight of an unknown word of `len` cells, from three up.
#[inline]
pub(crate) fn word_length(len: usize) -> Rule {
    WORD_LENGTH.at(0, len - 3)
}
