//! Chinese personal names: a format, a surname and the characters of a given name, each drawn
//! independently.

use std::ops::Range;

use crate::common::counts::Counts;
use crate::common::position;
use crate::common::text::Line;

/// The most characters in a surname, and in a given name.
const MAX_PART: usize = 2;

/// The lengths of a name's parts. Either may be missing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Format {
    pub surname: usize,
    pub given: usize,
}

#[derive(Default)]
pub struct Names {
    formats: Counts<Format>,
    surnames: Counts<[Option<char>; MAX_PART]>,
    given_chars: Counts<char>,
}

impl Names {
    pub fn learn(lines: &[Line]) -> Self {
        let mut names = Self::default();
        for line in lines {
            for (name, format) in in_line(line) {
                let (surname, given) = line.chars[name].split_at(format.surname);
                names.formats.add(format);
                if !surname.is_empty() {
                    names.surnames.add(padded(surname));
                }
                given.iter().for_each(|&c| names.given_chars.add(c));
            }
        }
        names
    }

    /// Each way to read the start of `text` as a name, with the probability of that name.
    pub fn at_start(&self, text: &[char]) -> impl Iterator<Item = (Format, f64)> {
        let formats = (0..=MAX_PART)
            .flat_map(|surname| (0..=MAX_PART).map(move |given| Format { surname, given }));
        formats.filter_map(|format| {
            let (surname, rest) = text.split_at_checked(format.surname)?;
            let given = rest.get(..format.given)?.iter().map(|&c| self.given_chars.share(c));
            let surname =
                if surname.is_empty() { 1.0 } else { self.surnames.share(padded(surname)) };
            let probability = self.formats.share(format) * surname * given.product::<f64>();
            (probability > 0.0).then_some((format, probability))
        })
    }
}

/// The persons of a line that fit a format. Longer ones are foreign.
pub fn in_line(line: &Line) -> impl Iterator<Item = (Range<usize>, Format)> {
    line.persons.iter().filter_map(|person| {
        let words = position::words(&line.positions[person.clone()]);
        let format = match Vec::from_iter(words.map(|word| word.len()))[..] {
            [1] => Format { surname: 1, given: 0 },
            [2] => Format { surname: 0, given: 2 },
            [surname @ ..=MAX_PART, given @ ..=MAX_PART] => Format { surname, given },
            _ => return None,
        };
        Some((person.clone(), format))
    })
}

fn padded(surname: &[char]) -> [Option<char>; MAX_PART] {
    std::array::from_fn(|nth| surname.get(nth).copied())
}
