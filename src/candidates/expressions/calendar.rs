//! Dates and times.

use super::pattern::{Join, Match, Pattern};
use super::sort::Sort;
use crate::kind::Kind;
use crate::normalize::Class;

/// Where one ends another, the longer comes first.
#[rustfmt::skip]
const ERAS: &[&[char]] = &[
    &['中', '華', '民', '國'], &['民', '國'], &['公', '元', '前'], &['西', '元', '前'],
    &['紀', '元', '前'], &['公', '元'], &['西', '元'], &['西', '歷'], &['令', '和'], &['平', '成'],
    &['昭', '和'], &['大', '正'], &['明', '治'],
];
#[rustfmt::skip]
const DAY_PERIODS: &[&[char]] = &[
    &['上', '午'], &['中', '午'], &['下', '午'], &['早', '上'], &['晚', '上'], &['凌', '晨'],
    &['傍', '晚'], &['午', '前'], &['午', '後'],
];

/// The date that starts with `number`, which 年, 月 or 日 follows.
pub(super) fn date(number: Pattern) -> Option<Match> {
    let with_unit = number.take(Join::Part)?;
    let date = match number.next() {
        '年' => {
            let date = after_year(with_unit);
            // Without an era or a month, 3年 and 三十年 count years.
            let is_date = date.end > with_unit.end || looks_like_year(number);
            date.word_before(ERAS).or(is_date.then_some(date))?
        }
        '月' => after_month(with_unit),
        _ => with_unit,
    };
    Some(date.finish(Kind::Date, Sort::Date))
}

/// The date that starts with the 元年 at `here`, after an era.
pub(super) fn first_year(here: Pattern) -> Option<Match> {
    let date = after_year(here.word(&[&['元', '年']])?).word_before(ERAS)?;
    Some(date.finish(Kind::Date, Sort::Date))
}

fn looks_like_year(number: Pattern) -> bool {
    let chars = &number.cells.chars[number.start..number.end];
    match number.cells.spelled_bytes(number.start) {
        0 => chars.len() == 4 && !chars.iter().any(|c| matches!(c, '十' | '百' | '千' | '萬')),
        digits => chars.len() == 1 && matches!(digits, 3 | 4),
    }
}

fn after_year(year: Pattern) -> Pattern {
    counted(year, &['月']).map_or(year, after_month)
}

fn after_month(month: Pattern) -> Pattern {
    counted(month, &['日', '號']).unwrap_or(month)
}

/// Takes a number and one of `units`.
fn counted<'a>(pattern: Pattern<'a>, units: &[char]) -> Option<Pattern<'a>> {
    pattern.number()?.one_of(units, Join::Part)
}

/// The time that starts with `number`, which 時 or 點 follows.
pub(super) fn time(number: Pattern) -> Option<Match> {
    let hour = number.take(Join::Part)?;
    let time = match counted(hour, &['分']) {
        Some(minute) => counted(minute, &['秒']).unwrap_or(minute),
        None => hour.one_of(&['半', '鐘'], Join::Part).unwrap_or(hour),
    };
    // By themselves, 一點 is a little, 一時 a while and 3點 a score.
    let is_time = time.end > hour.end || number.next() == '時' && number.notation() == 0;
    let time = time.word_before(DAY_PERIODS).or(is_time.then_some(time))?;
    Some(time.finish(Kind::Time, Sort::Time))
}

/// 2031-03-14, 2031/3/14, 09:45 and 09:45:30.
pub(super) fn punctuated<'a>(here: Pattern<'a>) -> Option<Match<'a>> {
    let mark = here.cells.chars[here.end + 1];
    let then = |so_far: Pattern<'a>, digits| {
        so_far.one_of(&[mark], Join::Loose)?.digits(digits, Join::Loose)
    };
    let (found, kind) = match mark {
        '-' | '/' | '.' => {
            (then(then(here.digits(4..=4, Join::Part)?, 1..=2)?, 1..=2)?, Kind::Date)
        }
        ':' => {
            let minute = then(here.digits(1..=2, Join::Part)?, 2..=2)?;
            (then(minute, 2..=2).unwrap_or(minute), Kind::Time)
        }
        _ => return None,
    };
    let goes_on = found.next() == mark && found.cells.classes[found.end + 1] == Class::Digit;
    (!goes_on).then(|| found.finish(kind, Sort::Punctuated))
}

/// ISO 8601: 2031-03-14T09:45, 2031-03-14T09:45:30.5+08:00 and 20310314T094530Z.
pub(super) fn timestamp(here: Pattern) -> Option<Match> {
    fn then<'a>(so_far: Pattern<'a>, marks: &[char], digits: usize) -> Option<Pattern<'a>> {
        so_far.one_of(marks, Join::Tight)?.digits(digits..=digits, Join::Tight)
    }
    fn letter<'a>(so_far: Pattern<'a>, letter: &str) -> Option<Pattern<'a>> {
        (so_far.next_run() == letter).then(|| so_far.take(Join::Part))?
    }
    let mut time = if let Some(year) = here.digits(4..=4, Join::Part) {
        let date = then(then(year, &['-'], 2)?, &['-'], 2)?;
        let minute = then(letter(date, "t")?.digits(2..=2, Join::Part)?, &[':'], 2)?;
        then(minute, &[':'], 2).unwrap_or(minute)
    } else {
        letter(here.digits(8..=8, Join::Part)?, "t")?.digits(4..=6, Join::Part)?
    };
    let fraction = time.one_of(&['.'], Join::Tight).and_then(|it| it.digits(1..=9, Join::Tight));
    time = fraction.unwrap_or(time);
    let offset = time.one_of(&['+', '-'], Join::Part).and_then(|sign| {
        let hours = sign.digits(2..=4, Join::Tight)?;
        Some(then(hours, &[':'], 2).unwrap_or(hours))
    });
    Some(letter(time, "z").or(offset).unwrap_or(time).finish(Kind::Date, Sort::Timestamp))
}
