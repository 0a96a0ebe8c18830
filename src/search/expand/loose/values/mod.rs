//! Values, such as dates, amounts and addresses, in any usual spelling.
//!
//! Each kind of value is a file here. Its function reads one from the typed text, and gives the
//! [`Form`] of all its spellings. A text may have several readings: 2-14 is an address and a date.

mod chinese_address;
mod date;
mod era;
mod japanese_address;
mod number;
mod numerals;
mod reader;
mod share;
mod telephone;
mod time;

use std::ops::Range;

use self::numerals::{MULTIPLIERS, NUMERALS};
use self::reader::Reader;
use crate::normalize::Class;
use crate::search::expand::form::{Form, Side};
use crate::search::expand::script::{has, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;

/// Reads a value. If it gives one, the reader is after it.
type Kind = fn(&mut Reader, &mut Offers) -> Option<Form>;

const KINDS: &[Kind] = &[
    date::read,
    time::read,
    share::read,
    telephone::read,
    japanese_address::read,
    chinese_address::read,
    number::read,
];
/// No value has more characters before its first number: 民國, 百分之.
const LONGEST_PREFIX: usize = 3;

pub(super) struct Values;

impl Speller for Values {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let is_number = |c| numerals::is_part(c) || c == '元';
        if !typed.text.contains(is_number) {
            return;
        }
        let mut taken = 0;
        for (start, _) in typed.text.char_indices() {
            let reader = Reader::new(typed, start);
            let is_near_number = reader.rest().chars().take(LONGEST_PREFIX + 1).any(is_number);
            if start < taken || !is_near_number || !reader.may_start_value() || !offers.spend(1) {
                continue;
            }
            if let Some((end, form)) = longest(reader, KINDS, offers) {
                offer(typed, start..end, form, Relation::SameValue, offers);
                taken = end;
            } else if let Some((end, form)) = longest(reader, &[number::read_doubtful], offers) {
                offer(typed, start..end, form, Relation::Variant, offers);
            }
        }
    }
}

/// Where the longest value ends, and all the readings of that length.
fn longest(start: Reader, kinds: &[Kind], offers: &mut Offers) -> Option<(usize, Form)> {
    let readings = Vec::from_iter(kinds.iter().filter_map(|kind| {
        let mut reader = start;
        kind(&mut reader, offers).map(|form| (reader.offset(), form))
    }));
    let end = readings.iter().map(|&(end, _)| end).max()?;
    Some((end, Form::any_of(readings.into_iter().filter(|it| it.0 == end).map(|it| it.1))))
}

fn offer(typed: &Typed, bytes: Range<usize>, form: Form, relation: Relation, offers: &mut Offers) {
    let words = typed.words_over(bytes.clone());
    if words.is_empty() || !offers.spend(form.size()) {
        return;
    }
    // No index holds a percent sign, so those digits by themselves say too little.
    let as_typed = Some(&typed.text[bytes.clone()]);
    let as_typed = as_typed.filter(|text| relation == Relation::SameValue && !text.ends_with('%'));
    // 五年 is no value in 十五年, nor 5000 in 1萬5000.
    let longer_number = |c| match Class::of(c) {
        Class::Numeral => NUMERALS,
        Class::Digit => MULTIPLIERS,
        _ => "",
    };
    // Numerals are in so many documents that a spelling which none has would still be slow.
    let form = form.retaining(&mut |text| match has(text, |class| class == Class::Numeral) {
        true if !is_one_char(text) => offers.holds(text),
        _ => offers.may_hold(text),
    });
    let form = form.or(Form::any_text(as_typed));
    let form = form.guarded(Side::Start, &longer_number).guarded(Side::End, &longer_number);

    if form == Form::NEVER && relation != Relation::SameValue {
        return;
    }

    // A spelling stands for whole words.
    let rest = |bytes| match typed.text.get(bytes).filter(|it: &&str| !it.is_empty()) {
        Some(text) => Form::text(text),
        None => Form::EMPTY,
    };
    let head = rest(typed.words[words.start].start..bytes.start);
    let form = head.then(form).then(rest(bytes.end..typed.words[words.end - 1].end));
    // More may be typed, and make it another value.
    let is_open = typed.is_unfinished && words.end == typed.words.len();
    offers.add_as(if is_open { Relation::Variant } else { relation }, words, MatchRule::Form(form));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normalize::normalize;
    use crate::search::expand::testing::offered;

    #[test]
    fn every_literal_is_normalised() {
        for source in [
            include_str!("chinese_address.rs"),
            include_str!("date.rs"),
            include_str!("era.rs"),
            include_str!("japanese_address.rs"),
            include_str!("number.rs"),
            include_str!("numerals/mod.rs"),
            include_str!("share.rs"),
            include_str!("time.rs"),
        ] {
            let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
            let literals = String::from_iter(code.flat_map(str::chars).filter(|c| !c.is_ascii()));
            assert_eq!(normalize(&literals), literals);
        }
    }

    #[test]
    fn a_value_takes_all_its_words_and_no_more() {
        let values = |query| offered(&Values, query, "");
        assert_eq!(values("於|2021|年|6|月|9|日|發布"), ["2021年6月9日 → value"]);
        assert_eq!(values("北|3|条|西|5|丁目"), ["北3條 → value", "5丁目 → value"]);
        assert_eq!(values("第|十二|届|電影"), ["第十二屆 → value"]);
    }

    #[test]
    fn words_that_only_look_like_numbers_stay_words() {
        for query in [
            "一般",
            "十分",
            "千葉",
            "三重",
            "九州",
            "統一",
            "7",
            "哪|一|個",
            "百度",
            "六本木",
            "大陸",
            "一成不變",
            "1.5|倍",
            "千萬",
        ] {
            assert_eq!(offered(&Values, query, ""), [""; 0], "{query}");
        }
    }
}
