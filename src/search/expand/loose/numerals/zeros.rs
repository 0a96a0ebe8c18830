//! Numbers with and without leading zeros: 4月7日 and 04月07日.

use std::ops::Range;

use super::is_counter;
use crate::normalize::Class;
use crate::search::expand::script::has;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;

/// How many digits numbers are padded to. At 1, they have no leading zeros.
const WIDTHS: [usize; 3] = [1, 2, 3];
/// What parts the numbers of a date or a time. A point does not: 1.5 is not 1.05.
const SEPARATORS: [&str; 3] = ["-", "/", ":"];
/// A date with its time has six numbers, each with its counter.
const MAX_WORDS: usize = 12;

pub(in crate::search::expand::loose) struct Zeros;

impl Speller for Zeros {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if !has(typed.text, |class| class == Class::Digit) {
            return;
        }
        let has_digit = |index| typed.word(index).contains(|c: char| c.is_ascii_digit());
        let is_part = |index| has_digit(index) || is_counter(typed.word(index));
        let goes_on = |index: usize| match typed.gap_before(index) {
            "" => has_digit(index) || has_digit(index - 1),
            gap => SEPARATORS.contains(&gap) && has_digit(index) && has_digit(index - 1),
        };
        for run in typed.runs(is_part, goes_on).filter(|run| run.len() <= MAX_WORDS) {
            let words = with_context(typed, run);
            let text = typed.span(words.clone());
            // By itself, 7 is not 007.
            if text.bytes().all(|it| it.is_ascii_digit()) || is_fraction(typed, words.clone()) {
                continue;
            }
            for padded in WIDTHS.map(|width| pad(text, width)) {
                if padded != text && offers.holds(&padded) {
                    offers.add_as(Relation::SameNumber, words.clone(), MatchRule::Number(padded));
                }
            }
        }
    }
}

/// `run` with the 第 or the letters before it. A lone number takes whatever word it touches.
fn with_context(typed: &Typed, run: Range<usize>) -> Range<usize> {
    let is_label = |word: &str| word == "第" || word.bytes().all(|it| it.is_ascii_lowercase());
    match (typed.is_joined(run.start), run.len()) {
        (true, _) if is_label(typed.word(run.start - 1)) => run.start - 1..run.end,
        (_, 1) if typed.is_joined(run.end) => run.start..run.end + 1,
        (true, 1) => run.start - 1..run.end,
        _ => run,
    }
}

/// Whether the `words` start after the point or comma of a longer number.
fn is_fraction(typed: &Typed, words: Range<usize>) -> bool {
    let before = typed.text[..typed.words[words.start].start].strip_suffix(['.', ',']);
    before.is_some_and(|before| before.ends_with(|c: char| c.is_ascii_digit()))
}

/// `text` with each short number in at least `width` digits, and with no more zeros than that takes.
fn pad(text: &str, width: usize) -> String {
    let chunks = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let pad = |chunk: &[u8]| {
        let chunk = String::from_utf8_lossy(chunk);
        match chunk.parse::<u16>() {
            Ok(number) if chunk.len() <= WIDTHS[WIDTHS.len() - 1] => format!("{number:0width$}"),
            _ => chunk.into_owned(),
        }
    };
    chunks.map(pad).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_numbers_of_a_date_are_padded_together() {
        assert_eq!(offered(&Zeros, "4|月|7|日", "04月07日"), ["4月7日 → #04月07日"]);
        assert_eq!(offered(&Zeros, "2031-04-07", "2031/4/7"), ["2031-04-07 → #2031-4-7"]);
        assert_eq!(offered(&Zeros, "第|2|集", "第002集"), ["第2集 → #第002集"]);
    }

    #[test]
    fn a_bare_number_and_a_fraction_keep_their_digits() {
        for query in ["7", "1.5", "1.5|倍"] {
            assert!(offered(&Zeros, query, "007 1.05倍").is_empty(), "{query}");
        }
    }
}
