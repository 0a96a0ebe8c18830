//! The value of a number in digits, Han numerals or both.

use super::write::{DIGITS, LARGE, SMALL};
use super::{EVERYDAY, FINANCIAL};

/// The digits of each value that a number may have. They keep any leading zeros of 〇一二〇.
pub(in super::super) fn digits(number: &str) -> Vec<String> {
    let is_thousands = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count() == 3;
    if !number.split(',').skip(1).all(is_thousands) {
        return Vec::new();
    }
    let number = in_everyday_numerals(number).replace(',', "");
    if let Some(digits) = one_by_one(&number) {
        // 三四 is "three or four", and 五四 a date.
        let is_pair = digits.len() == 2 && !number.is_ascii() && !digits.ends_with('0');
        return Vec::from_iter((!is_pair).then_some(digits));
    }
    let values = match number.contains('.') {
        true => Vec::from_iter(decimal(&number)),
        false => with_last_digit(&number),
    };
    values.iter().map(u64::to_string).collect()
}

/// A number of a date or an address, where 一四 is 14 and 二千五 is 2005.
pub(in super::super) fn integer(number: &str) -> Option<u32> {
    (!number.contains(FINANCIAL)).then_some(())?;
    let number = in_everyday_numerals(number);
    let value = one_by_one(&number).map_or_else(|| with_multipliers(&number), |it| it.parse().ok());
    value?.try_into().ok()
}

/// The digits of a number that has no multiplier.
pub(in super::super) fn one_by_one(number: &str) -> Option<String> {
    number.chars().map(|c| char::from_digit(digit(c)? as u32, 10)).collect()
}

fn in_everyday_numerals(number: &str) -> String {
    let everyday = |c| FINANCIAL.iter().position(|&it| it == c).map_or(c, |at| EVERYDAY[at]);
    let number = String::from_iter(number.chars().map(everyday));
    number.replace('○', "〇").replace('廿', "二十").replace('卅', "三十")
}

/// Chinese leaves out the multiplier of a last digit, so 三千五 is 3500. In Japanese it is 3005.
fn with_last_digit(number: &str) -> Vec<u64> {
    let Some(value) = with_multipliers(number) else { return Vec::new() };
    let mut backwards = number.chars().rev();
    let last = backwards.next().and_then(digit);
    let multiplier = backwards.next().and_then(|c| worth(&SMALL, c).or(worth(&LARGE, c)));
    let count = backwards.next();
    let (Some(last), Some(multiplier @ 100..), Some(count)) = (last, multiplier, count) else {
        return vec![value];
    };
    let is_chinese = multiplier > 1000 || count == '兩' || (count, multiplier) == ('一', 100);
    let in_chinese = (value - last).checked_add(last * (multiplier / 10));
    in_chinese.into_iter().chain((!is_chinese).then_some(value)).collect()
}

fn digit(c: char) -> Option<u64> {
    match c {
        '零' => Some(0),
        '兩' => Some(2),
        '0'..='9' => c.to_digit(10).map(u64::from),
        _ => DIGITS.iter().zip(0..).find(|(it, _)| **it == c).map(|(_, value)| value),
    }
}

fn worth(multipliers: &[(char, u64)], c: char) -> Option<u64> {
    multipliers.iter().find(|it| it.0 == c).map(|it| it.1)
}

/// 1.5萬.
fn decimal(number: &str) -> Option<u64> {
    let last = number.chars().next_back()?;
    let (whole, fraction) = number.strip_suffix(last)?.split_once('.')?;
    let scale = 10_u64.checked_pow(fraction.len().try_into().ok()?)?;
    let scaled =
        [whole, fraction].concat().parse::<u64>().ok()?.checked_mul(worth(&LARGE, last)?)?;
    (scaled % scale == 0).then_some(scaled / scale)
}

/// 一萬五千 or 1萬5000. Multipliers must fall, which those of 萬萬 and 七七八十 do not.
fn with_multipliers(number: &str) -> Option<u64> {
    let (mut total, mut group, mut digits) = (0_u64, 0, None::<u64>);
    let (mut last_small, mut last_large) = (u64::MAX, u64::MAX);
    for c in number.chars() {
        if let Some(digit) = digit(c) {
            digits = Some(digits.unwrap_or(0).checked_mul(10)?.checked_add(digit)?);
        } else if let Some(small) = worth(&SMALL, c) {
            let count = digits.take().unwrap_or(1);
            (count < 10 && small < last_small).then_some(())?;
            (group, last_small) = (group + count * small, small);
        } else {
            let large = worth(&LARGE, c).filter(|&large| large < last_large)?;
            let count = digits.take().unwrap_or(0).checked_add(group).filter(|&it| it > 0)?;
            total = total.checked_add(count.checked_mul(large)?)?;
            (group, last_small, last_large) = (0, u64::MAX, large);
        }
    }
    let units = digits.unwrap_or(0);
    (units < last_small.min(last_large)).then_some(())?;
    total.checked_add(group)?.checked_add(units)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_style() {
        for number in ["15000", "15,000", "一萬五千", "1萬5千", "1萬5,000", "1.5萬", "一五〇〇〇"]
        {
            assert_eq!(digits(number), ["15000"], "{number}");
        }
        assert_eq!(digits("兩百零五"), ["205"]);
        assert_eq!(digits("叄萬伍仟"), ["35000"]);
        assert_eq!(digits("三萬五"), ["35000"]);
        assert_eq!(digits("三千五"), ["3500", "3005"]);
        assert_eq!(digits("廿三"), ["23"]);
    }

    #[test]
    fn refuses_what_is_no_number() {
        for text in ["萬一", "三四", "三四十", "十十", "1.5", "1,5", "99999999999999999999萬"]
        {
            assert_eq!(digits(text), [""; 0], "{text}");
        }
    }
}
