//! Telephone numbers, with any separators and with or without their country: +81 3-1234-5678.

use std::ops::RangeInclusive;

use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;
use crate::search::expand::vocabulary::Terms;

/// Each code, and how many digits follow it.
const COUNTRIES: [(&str, RangeInclusive<usize>); 4] =
    [("81", 9..=10), ("86", 9..=11), ("886", 8..=9), ("852", 8..=8)];
/// The country that dials no 0 before its numbers.
const HONG_KONG: &str = "852";
/// Those of a number without its country.
const MAX_GROUPS: usize = 4;
const MAX_DIGITS: usize = 16;

pub(super) fn read(reader: &mut Reader, offers: &mut Offers) -> Option<Form> {
    let (mut ahead, mut digits, mut found) = (*reader, String::new(), None);
    while let Some(group) = ahead.digits().filter(|it| digits.len() + it.len() <= MAX_DIGITS) {
        digits.push_str(group);
        if let Some(number) = Number::parse(&digits) {
            (*reader, found) = (ahead, Some(number));
        }
        // As in (03) 1234.
        for _ in 0..2 {
            ahead.sign(&[' ', '.', '(', ')']).or_else(|| ahead.dash());
        }
    }
    Some(found?.form(offers))
}

struct Number {
    /// The codes of the countries that it may be in.
    countries: Vec<&'static str>,
    /// What follows the code, or the 0 that is dialled at home.
    digits: String,
}

impl Number {
    fn parse(digits: &str) -> Option<Self> {
        let abroad = digits.strip_prefix("00").unwrap_or(digits);
        let with_code = COUNTRIES.iter().find_map(|(code, lengths)| {
            let rest = abroad.strip_prefix(code)?;
            let rest = rest.strip_prefix('0').unwrap_or(rest);
            lengths.contains(&rest.len()).then_some((vec![*code], rest))
        });
        let at_home = digits.strip_prefix('0').filter(|rest| !rest.starts_with('0')).map(|rest| {
            let fits =
                COUNTRIES.iter().filter(|it| it.0 != HONG_KONG && it.1.contains(&rest.len()));
            (Vec::from_iter(fits.map(|it| it.0)), rest)
        });
        let mobile = is_chinese_mobile(digits).then(|| (vec!["86"], digits));
        let (countries, digits) = with_code.or(at_home).or(mobile)?;
        (!countries.is_empty()).then(|| Self { countries, digits: digits.into() })
    }

    fn form(&self, offers: &mut Offers) -> Form {
        let Self { countries, digits } = self;
        let plain = grouped(digits, MAX_GROUPS, offers);
        let with_zero = grouped(&format!("0{digits}"), MAX_GROUPS, offers);
        let codes = countries.iter().flat_map(|code| [code.to_string(), format!("00{code}")]);
        let codes = Vec::from_iter(codes);
        let after_code = joint().then(Form::text('0').optional()).then(plain.clone());
        let needs_no_zero = countries == &[HONG_KONG] || is_chinese_mobile(digits);
        Form::any_of([
            Form::any_text(&codes).then(after_code.or(with_zero.clone())),
            Form::any_text(codes.iter().map(|code| format!("{code}{digits}"))),
            if needs_no_zero { plain } else { with_zero },
        ])
    }
}

fn is_chinese_mobile(digits: &str) -> bool {
    matches!(digits.as_bytes(), [b'1', b'3'..=b'9', ..]) && digits.len() == 11
}

/// `digits` in up to so many `groups`, each of which the index holds.
fn grouped(digits: &str, groups: usize, offers: &mut Offers) -> Form {
    /// Only an area's code is shorter.
    const SHORTEST: usize = 2;
    let shortest = if groups == MAX_GROUPS { 1 } else { SHORTEST };
    let mut ways = vec![Form::any_text(offers.has(Terms::Units, digits).then_some(digits))];
    for cut in (shortest..=digits.len().saturating_sub(SHORTEST)).filter(|_| groups > 1) {
        let (group, rest) = digits.split_at(cut);
        if offers.has(Terms::Units, group) {
            ways.push(Form::text(group).then(joint()).then(grouped(rest, groups - 1, offers)));
        }
    }
    Form::any_of(ways)
}

/// The one separator that is no punctuation.
fn joint() -> Form {
    Form::text('ー').optional()
}
