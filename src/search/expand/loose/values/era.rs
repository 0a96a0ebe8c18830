//! The eras of Japan from Meiji on, and that of the Republic of China: 令和元年 and 民國108年.

use super::numerals::{between, padded};
use super::reader::Reader;
use crate::search::expand::form::Form;

struct Era {
    /// The name, then its abbreviations.
    names: &'static [&'static str],
    first_year: u32,
    /// It shares this year with the next era.
    last_year: u32,
}

const LAST_YEAR: u32 = 2099;
const REPUBLIC: Era = Era { names: &["民國"], first_year: 1912, last_year: LAST_YEAR };
const ERAS: [Era; 6] = [
    Era { names: &["明治", "m", "明"], first_year: 1868, last_year: 1912 },
    Era { names: &["大正", "t", "大"], first_year: 1912, last_year: 1926 },
    Era { names: &["昭和", "s", "昭"], first_year: 1926, last_year: 1989 },
    Era { names: &["平成", "h", "平"], first_year: 1989, last_year: 2019 },
    Era { names: &["令和", "r", "令"], first_year: 2019, last_year: LAST_YEAR },
    REPUBLIC,
];
/// Taiwan leaves out the era's name before a month. Only three digits are safe to read so.
const UNNAMED_YEARS: std::ops::RangeInclusive<u32> = 100..=150;
/// The last units of the names, which show that the number after them is a year.
pub(super) const NAME_ENDS: &str = "治正和成 m t s h r";

/// A year as an era counts it.
pub(super) struct EraYear {
    /// In the Western calendar.
    pub year: u32,
    /// S5 is a year only in a date.
    pub is_abbreviated: bool,
}

/// Reads the name of an era and the number of a year.
pub(super) fn read(reader: &mut Reader) -> Option<EraYear> {
    ERAS.iter().find_map(|era| {
        reader.attempt(|reader| {
            let is_inside_word = reader.is_inside_word();
            let is_abbreviated = reader.mark(era.names)? != era.names[0];
            (!(is_abbreviated && is_inside_word)).then_some(())?;
            reader.sign(&['.']);
            let digits = reader.digits().and_then(|digits| digits.parse().ok());
            let number = digits.or_else(|| reader.mark(&["元"]).map(|_| 1).or(reader.integer()))?;
            // Forms that were printed ahead count on after an era's end: 平成32年.
            let year = era.first_year.checked_add(number.checked_sub(1)?)?;
            (year <= LAST_YEAR).then_some(EraYear { year, is_abbreviated })
        })
    })
}

/// The Western year for one of the Republic that has no name before it.
pub(super) fn unnamed_year(number: u32) -> Option<u32> {
    UNNAMED_YEARS.contains(&number).then(|| REPUBLIC.first_year + number - 1)
}

/// `year` with its 年, as each era of its time counts it.
pub(super) fn with_mark(year: u32, has_month: bool) -> Form {
    let mark = || Form::text('年');
    let named = eras_of(year).map(|(era, number)| {
        let first = Form::any_text((number == 1).then(|| format!("{}元年", era.names[0])));
        let abbreviated = Form::any_text(&era.names[1..]).then(padded(number)).then(mark());
        Form::any_of([between(era.names[0], number, &["年"]), first, abbreviated])
    });
    Form::any_of(named.chain(has_month.then(|| unnamed(year).then(mark()))))
}

/// `year` as a date without marks starts: the R3 of R3.6.9.
pub(super) fn in_digits(year: u32) -> Form {
    let named = eras_of(year).map(|(era, number)| Form::any_text(era.names).then(padded(number)));
    Form::any_of(named.chain([unnamed(year)]))
}

/// Each era that has `year`, and its number there.
fn eras_of(year: u32) -> impl Iterator<Item = (&'static Era, u32)> {
    let eras = ERAS.iter().filter(move |era| (era.first_year..=era.last_year).contains(&year));
    eras.map(move |era| (era, year - era.first_year + 1))
}

fn unnamed(year: u32) -> Form {
    let number = (year + 1).saturating_sub(REPUBLIC.first_year);
    Form::any_text(UNNAMED_YEARS.contains(&number).then_some(number))
}
