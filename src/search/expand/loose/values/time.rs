//! Times of day: 15:30, 下午3點半 and 午後3時30分.

use std::ops::RangeInclusive;

use super::numerals::{COMMON_COUNTERS, between, in_either, in_han, padded};
use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;

/// The parts of the day, and the hours of each. A longer name comes before its start.
const PERIODS: [(&str, RangeInclusive<u32>); 17] = [
    ("午前", 0..=11),
    ("午後", 12..=23),
    ("上午", 0..=11),
    ("下午", 12..=23),
    ("am", 0..=11),
    ("pm", 12..=23),
    ("凌晨", 0..=6),
    ("深夜", 22..=27),
    ("早上", 3..=11),
    ("早晨", 3..=11),
    ("朝", 3..=11),
    ("中午", 11..=14),
    ("傍晚", 16..=19),
    ("夕方", 15..=19),
    ("晚上", 17..=24),
    ("晚間", 17..=24),
    ("夜", 17..=24),
];
/// The last units of the names that put an hour after noon.
const AFTERNOON_ENDS: &str = "午後晚方上間夜 pm";
const HOUR_MARKS: [&str; 2] = ["點", "時"];
const NAMED_MINUTES: [(&str, u32); 3] = [("半", 30), ("一刻", 15), ("三刻", 45)];
/// What shows that an hour has minutes, or is a length of time.
const NOT_ON_THE_HOUR: &str = "半間一二三四五十零 5 05 10 15 20 25 30 35 40 45 50 55";
const NOON: u32 = 12;
const DAY: u32 = 24;

pub(super) fn read(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    let period = |reader: &mut Reader, names: &[&str]| {
        let name = reader.mark(names)?;
        PERIODS.iter().find(|it| it.0 == name).map(|it| it.1.clone())
    };
    let before = period(reader, &PERIODS.map(|it| it.0));
    let hour = reader.integer().filter(|&hour| hour <= DAY)?;
    let has_colon = reader.sign(&[':']).is_some();
    let has_mark = !has_colon && reader.mark(&HOUR_MARKS).is_some();
    let minute = match (has_colon, has_mark) {
        (true, _) => Some(reader.digits().filter(|it| it.len() == 2)?.parse().ok()?),
        (_, true) => minute(reader),
        _ => None,
    };
    let after = period(reader, &["am", "pm"]);
    // A bare 3點 counts anything, and 13時間 is a length of time.
    let is_time = minute.is_some()
        || after.is_some()
        || (has_mark && (before.is_some() || hour > NOON) && !reader.rest().starts_with('間'));
    let minute = Some(minute.unwrap_or(0)).filter(|&minute| is_time && minute < 60)?;

    let on_the_dial = [hour % NOON, hour % NOON + NOON, hour % NOON + DAY];
    let hours = match before.or(after) {
        Some(period) => vec![on_the_dial.into_iter().find(|it| period.contains(it))?],
        None if has_colon || !(1..NOON).contains(&hour) => vec![hour],
        None => vec![hour, hour + NOON],
    };
    Some(Form::any_of(hours.into_iter().map(|hour| form(hour % DAY, minute))))
}

fn minute(reader: &mut Reader) -> Option<u32> {
    let named = reader.mark(&NAMED_MINUTES.map(|it| it.0));
    let named = NAMED_MINUTES.iter().find(|it| Some(it.0) == named).map(|it| it.1);
    // 三點五 is a decimal.
    let bare = |reader: &mut Reader| reader.integer().filter(|&minute| minute >= 10);
    named.or_else(|| reader.marked(&["分"])).or_else(|| reader.attempt(bare))
}

fn form(hour: u32, minute: u32) -> Form {
    let periods = PERIODS.iter().filter(|it| it.1.contains(&hour) || it.1.contains(&(hour + DAY)));
    // Japan has 午後0時 where China has 下午12點.
    let on_the_dial = || match hour % NOON {
        0 => clock(0, minute).or(clock(NOON, minute)),
        hour => clock(hour, minute),
    };
    let latin = Form::text(if hour < NOON { "am" } else { "pm" });
    let minutes = Form::text(format!("{minute:02}"));
    let minutes = if minute == 0 { minutes.optional() } else { minutes };
    let bare = clock(hour, minute).not_after(if hour < NOON { AFTERNOON_ENDS } else { "" });
    Form::any_of([
        Form::any_text(periods.map(|it| it.0)).then(on_the_dial()),
        padded((hour + NOON - 1) % NOON + 1).then(minutes).then(latin),
        bare.not_before(if hour < NOON { "pm" } else { "" }),
    ])
}

/// The hour and the minute, with marks or a colon.
fn clock(hour: u32, minute: u32) -> Form {
    let hours = between("", hour, &HOUR_MARKS).or(Form::any_text((hour == 2).then_some("兩點")));
    let after_zero = if minute < 10 { Form::text('零').then(in_han(minute)) } else { Form::NEVER };
    let minutes = in_either(minute).or(after_zero).then(Form::text('分').optional());
    let named = NAMED_MINUTES.iter().filter(|it| it.1 == minute).map(|it| it.0);
    let on_the_hour = match minute {
        0 => hours.clone().not_before(NOT_ON_THE_HOUR),
        _ => Form::NEVER,
    };
    let with_colon = padded(hour).then(Form::text(format!("{minute:02}")));
    Form::any_of([
        hours.then(minutes.or(Form::any_text(named))),
        on_the_hour,
        with_colon.not_before(COMMON_COUNTERS),
    ])
}
