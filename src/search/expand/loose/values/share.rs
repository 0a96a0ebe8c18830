//! Shares: 30%, 百分之三十, 30パーセント, 3割 and 三成.

use super::numerals::{COMMON_COUNTERS, NUMERALS, ONE_DIGIT, read, write};
use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;

const PER_CENT: &str = "パーセント";
const OF_A_HUNDRED: &str = "百分之";
const TENTHS: [&str; 2] = ["割", "成"];

/// So many per cent.
struct Share {
    whole: u32,
    /// The digits after the point.
    fraction: String,
}

pub(super) fn read(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    let in_per_cent = |reader: &mut Reader| {
        let has_prefix = reader.mark(&[OF_A_HUNDRED]).is_some();
        decimal(reader).filter(|_| has_prefix || reader.mark(&["%", PER_CENT]).is_some())
    };
    Some(reader.attempt(in_per_cent).or_else(|| in_tenths(reader))?.form())
}

/// 12.5 or 十二點五.
fn decimal(reader: &mut Reader) -> Option<Share> {
    let number = reader.number()?;
    let (whole, fraction) = match number.split_once('.') {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (number, reader.attempt(|it| it.sign(&['點']).and(it.number()))),
    };
    let fraction = fraction.map_or(Some(String::new()), read::one_by_one)?;
    Some(Share { whole: read::integer(whole)?, fraction: fraction.trim_end_matches('0').into() })
}

/// 3割, 3割5分, 三成五 or 三成半.
fn in_tenths(reader: &mut Reader) -> Option<Share> {
    let is_in_digits = reader.rest().starts_with(|c: char| c.is_ascii_digit());
    let starts_word = !reader.is_inside_word();
    let tenths = reader.marked(&TENTHS).filter(|tenths| (1..=10).contains(tenths))?;
    let rest = reader.attempt(|reader| match reader.sign(&['半']) {
        Some(_) => Some(5),
        None => {
            let rest = read::integer(reader.number()?).filter(|&rest| rest < 10);
            reader.sign(&['分']);
            rest.filter(|_| !reader.is_inside_word())
        }
    });
    // 3割引 has a share, and 一成不變 has none.
    let is_share = is_in_digits || (starts_word && !reader.is_inside_word());
    is_share.then(|| Share { whole: tenths * 10 + rest.unwrap_or(0), fraction: String::new() })
}

impl Share {
    fn form(&self) -> Form {
        let Self { whole, fraction } = self;
        let mut in_han = Form::any_text(write::in_han((*whole).into()));
        let mut in_digits = Form::text(whole).or(Form::text(format!("{whole}.0")));
        if !fraction.is_empty() {
            in_han = in_han.then(Form::text(format!("點{}", write::one_by_one(fraction, '零'))));
            in_digits = Form::text(format!("{whole}.{fraction}"));
        }
        let in_digits = in_digits.not_after(ONE_DIGIT);
        let number = in_digits.clone().or(in_han);
        Form::any_of([
            // No index holds the sign, so this is any such number that counts nothing else.
            in_digits.not_after("第").not_before(COMMON_COUNTERS).not_before(ONE_DIGIT),
            number.clone().then(Form::text(PER_CENT)),
            Form::text(OF_A_HUNDRED).then(number).not_before("點").not_before(ONE_DIGIT),
            self.in_tenths(),
        ])
    }

    fn in_tenths(&self) -> Form {
        let digit = |digit: u32| Form::any_text(write::spellings(&digit.to_string()));
        let tenths = digit(self.whole / 10).then(Form::any_text(TENTHS));
        match self.whole % 10 {
            _ if !self.fraction.is_empty() || !(10..=100).contains(&self.whole) => Form::NEVER,
            0 => tenths.not_before(NUMERALS).not_before(ONE_DIGIT).not_before("半"),
            rest => {
                let half = Form::any_text((rest == 5).then_some('半'));
                tenths.then(digit(rest).then(Form::text('分').optional()).or(half))
            }
        }
    }
}
