//! Numbers in Han numerals or digits: 第3章 and 第三章, 15000円 and 1万5千円.

mod read;
mod roman;
pub(super) mod write;
mod zeros;

use std::ops::Range;

pub(super) use self::roman::Roman;
pub(super) use self::zeros::Zeros;
use super::small_ke::counter_spellings;
use crate::normalize::Class;
use crate::search::expand::script::{is_all, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// What shows that the numeral before it counts something, in normalised characters.
const COUNTERS: &str = "年月日號天周時點分秒歲世代期季屆次回度番位名人個只匹頭本冊枚張件條章節項款頁捲\
    集話部篇課級等階層樓段丁區線臺輛架艘盃瓶碗包箱元圓塊倍割成斤克米里つ";
/// These look like a number and its counter, and are mostly other words.
const IDIOMS: [&str; 7] = ["十分", "一番", "一部", "一時", "一點", "一期", "千萬"];
/// After these, 一 is an article.
const DETERMINERS: [char; 11] = ['哪', '這', '那', '每', '同', '另', '某', '何', '是', '有', '的'];
const LONGEST: usize = 24;

pub(super) struct Numerals;

impl Speller for Numerals {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for bytes in numbers(typed.text) {
            let number = &typed.text[bytes.clone()];
            if number.chars().count() <= LONGEST
                && let Some(digits) = read::digits(number)
                && let Some(context) = Context::of(typed, bytes)
                && context.admits(number)
                && offers.spend(8)
            {
                // Digits with and without commas are another kind's.
                let is_new = |it: &&String| *it != number && !(it.is_ascii() && number.is_ascii());
                let spellings = write::spellings(&digits);
                for spelling in spellings.iter().filter(is_new).filter(|it| context.admits(it)) {
                    for counter in counter_spellings(context.counter) {
                        let text = [context.ordinal, spelling, &counter].concat();
                        offers.add_if_held(context.words.clone(), MatchRule::Number(text));
                    }
                }
            }
        }
    }
}

/// The bytes of each stretch of digits and numerals.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let mut numbers = Vec::<Range<usize>>::new();
    for (at, c) in
        text.match_indices(|c: char| c.is_ascii_digit() || Class::of(c) == Class::Numeral)
    {
        let is_digit = |at: usize| text.as_bytes()[at].is_ascii_digit();
        let is_separator = |from: usize| {
            matches!(&text[from..at], "," | ".") && is_digit(from - 1) && is_digit(at)
        };
        match numbers.last_mut() {
            Some(last) if last.end == at || is_separator(last.end) => last.end = at + c.len(),
            _ => numbers.push(at..at + c.len()),
        }
    }
    numbers
}

/// What is typed around a number, and goes with each of its spellings.
struct Context<'a> {
    words: Range<usize>,
    /// 第, or nothing.
    ordinal: &'a str,
    /// The word after the number, if that is what it counts.
    counter: &'a str,
    follows_determiner: bool,
}

impl<'a> Context<'a> {
    /// `None` if the numerals are only part of a word, as in 統一 and 千葉.
    fn of(typed: &Typed<'a>, number: Range<usize>) -> Option<Self> {
        let before = &typed.text[..number.start];
        let ordinal = if before.ends_with('第') { "第" } else { "" };
        let start = number.start - ordinal.len();
        let mut words = typed.words_over(start..number.end);
        (!words.is_empty() && typed.words[words.start].start == start).then_some(())?;

        let mut counter = typed.text.get(number.end..typed.words[words.end - 1].end)?;
        if !counter.is_empty() {
            (is_counter(counter) && counter.chars().count() <= 2).then_some(())?;
        } else if typed.is_joined(words.end) {
            let next = typed.word(words.end);
            // One numeral is too common to seek without the word after it.
            let is_short = number.len() <= '十'.len_utf8();
            if is_counter(next)
                || (is_short && is_all(next, |it| it.is_han() || it == Class::Katakana))
            {
                (counter, words.end) = (next, words.end + 1);
            }
        }
        Some(Self { words, ordinal, counter, follows_determiner: before.ends_with(DETERMINERS) })
    }

    /// Whether `spelling` would be read as a number here.
    fn admits(&self, spelling: &str) -> bool {
        let is_idiom =
            IDIOMS.iter().any(|idiom| idiom.strip_prefix(spelling) == Some(self.counter));
        match spelling {
            _ if !self.ordinal.is_empty() => spelling != "兩",
            _ if is_idiom => false,
            // 一 starts hundreds of words: 一般, 一起, 一緒.
            "一" => is_counter(self.counter) && !self.follows_determiner,
            _ => !self.counter.is_empty() || !is_one_char(spelling),
        }
    }
}

fn is_counter(word: &str) -> bool {
    word.starts_with(|c| COUNTERS.contains(c)) || counter_spellings(word).len() > 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normalize::normalize;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_lists_are_normalised() {
        let all = [COUNTERS, &IDIOMS.concat(), &String::from_iter(DETERMINERS)].concat();
        assert_eq!(normalize(&all), all);
    }

    #[test]
    fn a_number_keeps_what_it_counts() {
        assert_eq!(offered(&Numerals, "第|3|章", "第三章"), ["第3章 → #第三章"]);
        assert_eq!(offered(&Numerals, "三月", "3月"), ["三月 → #3月"]);
        assert_eq!(offered(&Numerals, "3|ヶ月", "三か月"), ["3ケ月 → #三か月"]);
        assert_eq!(offered(&Numerals, "二十五|の", "25"), ["二十五 → #25"]);
    }

    #[test]
    fn numerals_in_other_words_are_no_numbers() {
        let document = "一般 十分 1般 10分 1000葉 統1 七 1個";
        for query in ["1|般", "10|分", "一般", "十分", "千葉", "統一", "7", "哪|一|個"]
        {
            assert_eq!(offered(&Numerals, query, document), [""; 0], "{query}");
        }
    }
}
