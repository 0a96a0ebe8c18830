//! Dates and their parts: 2021年6月9日, 2021-06-09, 20210609 and R3.6.9.

use std::ops::ControlFlow::Continue;
use std::ops::RangeInclusive;

use super::era;
use super::numerals::{COMMON_COUNTERS, between, padded};
use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;
use crate::search::expand::vocabulary::Terms;

const YEARS: RangeInclusive<u32> = 1000..=2099;
/// Digits with no mark are taken for a date only in these years.
const LIKELY_YEARS: RangeInclusive<u32> = 1900..=2099;
const DAY_MARKS: [&str; 2] = ["日", "號"];
/// After 年, these make a length of time or a decade.
const NO_YEAR: [&str; 2] = ["代", "間"];

/// It has a year or a day, and a month if it has a day.
#[derive(Clone, Copy)]
struct Date {
    year: Option<u32>,
    month: Option<u32>,
    day: Option<u32>,
}

pub(super) fn read(reader: &mut Reader, offers: &mut Offers) -> Option<Form> {
    let readers = [with_marks, with_separators, in_one_run];
    let date =
        readers.iter().find_map(|read| reader.attempt(|it| read(it).filter(Date::is_valid)))?;
    let (in_one_run, years) = date.in_one_run(offers);
    Some(Form::any_of([date.with_marks(), date.with_separators(years), in_one_run]))
}

/// 2021年6月9日, or a part of it.
fn with_marks(reader: &mut Reader) -> Option<Date> {
    let in_era = reader.attempt(|it| era::read(it).filter(|_| it.mark(&["年"]).is_some()));
    let number = if in_era.is_none() { reader.marked(&["年"]) } else { None };
    let month = reader.marked(&["月"]);
    let day = month.and_then(|_| reader.marked(&DAY_MARKS));
    let year = match (in_era, number) {
        (Some(in_era), _) => Some(in_era.year),
        (None, Some(number)) => month.and(era::unnamed_year(number)).or(Some(number)),
        (None, None) => None,
    };
    let is_other_word = month.is_none() && NO_YEAR.iter().any(|it| reader.rest().starts_with(it));
    (!is_other_word).then_some(Date { year, month, day })
}

/// 2021-06-09, R3.6.9, 2021/6 or 6/9.
fn with_separators(reader: &mut Reader) -> Option<Date> {
    let in_era = era::read(reader);
    let first = if in_era.is_none() { reader.digits()? } else { "" };
    let separator = reader.sign(&['/', '.']).or_else(|| reader.dash())?;
    let second = reader.digits().filter(|it| it.len() <= 2)?;
    let next = |reader: &mut Reader| reader.sign(&[separator]).and(reader.digits())?.parse().ok();
    let (month, day) = (second.parse().ok(), reader.attempt(next));
    // A longer list is no date, and 2021.6 may be a decimal.
    let is_decimal = separator == '.' && day.is_none() && second.len() == 1;
    (reader.attempt(next).is_none() && !is_decimal).then_some(())?;
    let year = match (in_era, first.parse().ok(), first.len()) {
        (Some(it), ..) => (day.is_some() || !it.is_abbreviated).then_some(it.year)?,
        (_, number, ..=2) if day.is_none() => {
            return (separator == '/').then_some(Date { year: None, month: number, day: month });
        }
        (_, number, 2) => 2000 + number?,
        (_, number, 3) => day.and(era::unnamed_year(number?))?,
        (_, number, _) => number?,
    };
    Some(Date { year: Some(year), month, day })
}

/// 20210609, or a bare 2021.
fn in_one_run(reader: &mut Reader) -> Option<Date> {
    let digits = reader.number().filter(|it| it.is_ascii() && matches!(it.len(), 4 | 8))?;
    let part = |bytes| digits.get(bytes).and_then(|it: &str| it.parse().ok());
    let year = part(0..4).filter(|year| LIKELY_YEARS.contains(year))?;
    Some(Date { year: Some(year), month: part(4..6), day: part(6..8) })
}

impl Date {
    fn is_valid(&self) -> bool {
        (self.year.is_some() || self.day.is_some())
            && self.year.is_none_or(|year| YEARS.contains(&year))
            && self.month.is_none_or(|month| (1..=12).contains(&month))
            && self.day.is_none_or(|day| (1..=31).contains(&day))
    }

    fn with_marks(self) -> Form {
        let in_era = |year| era::with_mark(year, self.month.is_some());
        let year = self.year.map(|year| between("", year, &["年"]).or(in_era(year)));
        let month = self.month.map(|month| between("", month, &["月"]));
        let day = self.day.map(|day| between("", day, &DAY_MARKS));
        Form::Sequence([year, month, day].into_iter().flatten().collect())
    }

    /// No index holds the separators, so these are numbers in a row. A date without a year may
    /// follow one of the `years`.
    fn with_separators(self, years: Vec<String>) -> Form {
        let rest = [self.month, self.day].into_iter().flatten().map(padded);
        let rest = Form::Sequence(rest.collect());
        // 3-5人 is no date, but any word may follow a whole one: 2024-03-05 人事.
        match (self.year, self.month) {
            (Some(year), Some(_)) => {
                let form = Form::text(year).or(era::in_digits(year)).then(rest);
                form.not_before(if self.day.is_some() { "" } else { COMMON_COUNTERS })
            }
            (Some(year), None) => Form::text(year).not_before(COMMON_COUNTERS),
            (None, _) => {
                let alone = rest.clone().not_after(era::NAME_ENDS).not_before(COMMON_COUNTERS);
                let after_year = (!years.is_empty())
                    .then(|| rest.then(Form::Behind { distance: 3, runs: years }));
                Form::any_of([alone].into_iter().chain(after_year))
            }
        }
    }

    /// The runs of eight digits that have it, and the years that the index has among those.
    fn in_one_run(self, offers: &mut Offers) -> (Form, Vec<String>) {
        let two = |part: Option<u32>| part.map(|it| format!("{it:02}")).unwrap_or_default();
        let rest = two(self.month) + &two(self.day);
        let (low, high) = match (self.year, self.day) {
            (Some(year), Some(_)) => return (Form::text(format!("{year}{rest}")), Vec::new()),
            (Some(year), None) => (format!("{year}{rest}"), format!("{year}{rest}:")),
            (None, _) => (LIKELY_YEARS.start().to_string(), (LIKELY_YEARS.end() + 1).to_string()),
        };
        let (mut runs, mut years) = (Vec::new(), Vec::new());
        offers.scan(Terms::Units, &low..&high, |run| {
            let part = |bytes| run.get(bytes).and_then(|it: &str| it.parse().ok());
            let date = Self { year: part(0..4), month: part(4..6), day: part(6..8) };
            if run.len() == 8 && date.is_valid() && run[4..].starts_with(&rest) {
                runs.push(run.to_owned());
            } else if run.len() == 4 {
                years.push(run.to_owned());
            }
            Continue(())
        });
        (if runs.is_empty() { Form::NEVER } else { Form::AnyRun(runs) }, years)
    }
}
