//! Roman numerals: 7 and Ⅶ, which is normalised to vii.

use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// From 1 on. Titles and chapters seldom go further, and the later letters spell words: mix, cd.
const NUMERALS: [&str; 20] = [
    "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv",
    "xvi", "xvii", "xviii", "xix", "xx",
];

pub(super) struct Roman;

impl Speller for Roman {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let Some(other) = counterpart(typed.word(index)) else { continue };
            let is_one_letter =
                [typed.word(index), &other].iter().any(|it| NUMERALS.contains(it) && it.len() == 1);
            let mut offer = |words, text: String| {
                if offers.holds(&text) {
                    offers.add(words, MatchRule::Substring(text));
                }
            };
            // A numeral is sought with a word beside it, as i, v and x are mostly letters.
            if index > 0 && matches!(typed.gap_before(index), "" | " ") {
                let previous = typed.word(index - 1);
                offer(index - 1..index + 1, format!("{previous} {other}"));
                if previous.ends_with(|c: char| c.is_ascii_lowercase()) && !is_one_letter {
                    offer(index - 1..index + 1, format!("{previous}{other}"));
                }
            }
            let is_fraction = index > 0 && matches!(typed.gap_before(index), "." | ",");
            if typed.is_joined(index + 1) && !is_fraction {
                offer(index..index + 2, format!("{other} {}", typed.word(index + 1)));
            }
            if typed.words.len() == 1 && !is_one_letter {
                offer(0..1, other);
            }
        }
    }
}

/// vii for 7, and 7 for vii.
fn counterpart(word: &str) -> Option<String> {
    match word.parse::<usize>() {
        Ok(number) => Some((*NUMERALS.get(number.checked_sub(1)?)?).into()),
        Err(_) => Some((NUMERALS.iter().position(|&it| it == word)? + 1).to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn a_numeral_goes_with_its_neighbour() {
        assert_eq!(offered(&Roman, "幻想|7", "幻想Ⅶ"), ["幻想7 → 幻想 vii"]);
        assert_eq!(offered(&Roman, "ff|7", "FFⅦ"), ["ff7 → ffvii"]);
        assert_eq!(offered(&Roman, "Ⅱ|型", "2型"), ["ii型 → 2 型"]);
    }

    #[test]
    fn one_letter_by_itself_is_no_numeral() {
        assert_eq!(offered(&Roman, "7", "Ⅶ"), ["7 → vii"]);
        assert!(offered(&Roman, "5", "V").is_empty());
    }
}
