//! Numbers in digits and in Han numerals.

pub(super) mod read;
pub(super) mod write;

use crate::normalize::Class;
use crate::search::expand::form::Form;

/// Next to a Han numeral, any of these makes a longer number.
pub(super) const NUMERALS: &str = "〇零一二兩三四五六七八九十廿卅百千萬億兆";
/// Next to digits, only these do: 1萬5000, 25萬.
pub(super) const MULTIPLIERS: &str = "百千萬億兆";
/// No index holds a point, so one digit beside a number most likely makes a decimal of it.
pub(super) const ONE_DIGIT: &str = "0 1 2 3 4 5 6 7 8 9";
/// After digits, these show that they are no share, year or part of a date.
pub(super) const COMMON_COUNTERS: &str = "年月日號時點元圓人個名件次回歲倍位";

/// The numerals of cheques, and the everyday ones that they stand for.
pub(super) const FINANCIAL: [char; 13] =
    ['壹', '貳', '叄', '肆', '伍', '陸', '柒', '捌', '玖', '拾', '佰', '仟', '參'];
const EVERYDAY: [char; 13] =
    ['一', '二', '三', '四', '五', '六', '七', '八', '九', '十', '百', '千', '三'];

/// Whether a number may have `c`.
pub(super) fn is_part(c: char) -> bool {
    c.is_ascii_digit() || Class::of(c) == Class::Numeral || FINANCIAL.contains(&c)
}

/// 9 and 09.
pub(super) fn padded(number: u32) -> Form {
    Form::any_text([number.to_string(), format!("{number:02}")])
}

/// A number of a date or an address in Han numerals: 十四 and 一四, 二十三 and 廿三.
pub(super) fn in_han(number: u32) -> Form {
    Form::any_text(write::in_han(number.into()))
}

/// [`in_either`], between a `prefix` and one of some `marks`. Each way in Han numerals is one text,
/// so that the index can tell that no document has it.
pub(super) fn between(prefix: &str, number: u32, marks: &[&str]) -> Form {
    let in_han = write::in_han(number.into());
    let in_han =
        in_han.iter().flat_map(|it| marks.iter().map(move |mark| format!("{prefix}{it}{mark}")));
    let prefix = if prefix.is_empty() { Form::EMPTY } else { Form::text(prefix) };
    prefix.then(padded(number)).then(Form::any_text(marks)).or(Form::any_text(in_han))
}

/// [`padded`] or [`in_han`].
pub(super) fn in_either(number: u32) -> Form {
    padded(number).or(in_han(number))
}
