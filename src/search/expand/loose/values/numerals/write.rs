//! The ways in which Chinese and Japanese write a number.

use super::{EVERYDAY, FINANCIAL};

pub(super) const DIGITS: [char; 10] = ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'];
pub(super) const SMALL: [(char, u64); 3] = [('千', 1000), ('百', 100), ('十', 10)];
pub(super) const LARGE: [(char, u64); 3] =
    [('兆', 1_000_000_000_000), ('億', 100_000_000), ('萬', 10_000)];

/// Every way to write the number with these ASCII `digits`, each once.
pub(in super::super) fn spellings(digits: &str) -> Vec<String> {
    let mut spellings = vec![digits.to_owned()];
    spellings.extend(with_commas(digits));
    if digits.len() > 2 || digits == "0" {
        spellings.extend(['〇', '零'].map(|zero| one_by_one(digits, zero)));
    }
    if let Ok(value) = digits.parse::<u64>()
        && !digits.starts_with('0')
        && digits.len() <= 16
    {
        let chinese = chinese(value);
        spellings.extend(financial(&chinese).filter(|_| value >= 100));
        spellings.extend(clipped(value));
        spellings.extend([with_liang(&chinese), chinese]);
        // Without its 零, 三萬五 would be 35000.
        if value < 10_000 || !(1..10).contains(&(value % 10_000)) {
            spellings.extend(in_japanese(value));
        }
        spellings.extend(decimal(value));
    }
    spellings.sort_unstable();
    spellings.dedup();
    spellings
}

/// A number of a date or an address in Han numerals, each way once.
pub(in super::super) fn in_han(value: u64) -> Vec<String> {
    let (digits, chinese) = (value.to_string(), chinese(value));
    let mut spellings = Vec::from(['〇', '零'].map(|zero| one_by_one(&digits, zero)));
    spellings.extend(
        (20..40).contains(&value).then(|| chinese.replace("二十", "廿").replace("三十", "卅")),
    );
    spellings.extend([in_groups(value, |group| japanese(group, "千")), chinese]);
    spellings.retain(|spelling| !spelling.is_empty());
    spellings.sort_unstable();
    spellings.dedup();
    spellings
}

/// 二〇一九.
pub(in super::super) fn one_by_one(digits: &str, zero: char) -> String {
    digits
        .bytes()
        .map(|it| if it == b'0' { zero } else { DIGITS[usize::from(it - b'0')] })
        .collect()
}

fn in_japanese(value: u64) -> [String; 5] {
    [
        in_groups(value, |group| japanese(group, "千")),
        in_groups(value, |group| japanese(group, "一千")),
        in_groups(value, |group| group.to_string()),
        in_groups(value, |group| {
            with_commas(&group.to_string()).unwrap_or_else(|| group.to_string())
        }),
        in_groups(value, |group| match group % 1000 {
            0 => format!("{}千", group / 1000),
            _ => group.to_string(),
        }),
    ]
}

/// The numerals of cheques: all of them, with either form of three, and the few that Japan uses.
fn financial(chinese: &str) -> impl Iterator<Item = String> {
    let write = |count: usize| {
        let financial =
            |c| EVERYDAY[..count].iter().position(|&it| it == c).map_or(c, |at| FINANCIAL[at]);
        String::from_iter(chinese.chars().map(financial))
    };
    let all = write(EVERYDAY.len());
    let all = if all.starts_with('拾') { format!("壹{all}") } else { all };
    [all.replace('叄', "參"), write(3).replace('叄', "參"), all].into_iter()
}

/// 三萬五 and 3萬5, if only the first two digits are not zero.
fn clipped(value: u64) -> Vec<String> {
    let mut multipliers = LARGE.into_iter().chain(SMALL).filter(|it| it.1 >= 100);
    let Some((name, worth)) = multipliers.find(|it| value > it.1) else { return Vec::new() };
    let (count, last) = (value / worth, value % worth / (worth / 10));
    if last == 0 || !value.is_multiple_of(worth / 10) || count >= 100 {
        return Vec::new();
    }
    let in_han = format!("{}{name}{}", chinese(count), DIGITS[last as usize]);
    vec![with_liang(&in_han), in_han, format!("{count}{name}{last}")]
}

/// 3,980, if `digits` is a number that is long enough.
fn with_commas(digits: &str) -> Option<String> {
    let is_number = digits.is_ascii() && !digits.starts_with('0');
    (is_number && (4..=18).contains(&digits.len())).then(|| {
        let mut grouped = digits.to_owned();
        (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| grouped.insert(at, ','));
        grouped
    })
}

/// Each group of four digits that is not zero, with the numeral after it and what that is worth.
fn groups(value: u64) -> impl Iterator<Item = (u64, Option<char>, u64)> {
    let places = LARGE.into_iter().map(|(name, worth)| (Some(name), worth)).chain([(None, 1)]);
    places.map(move |(name, worth)| (value / worth % 10_000, name, worth)).filter(|it| it.0 > 0)
}

fn in_groups(value: u64, write: impl Fn(u64) -> String) -> String {
    let mut text = String::new();
    for (group, name, _) in groups(value) {
        text.push_str(&write(group));
        text.extend(name);
    }
    text
}

/// Each digit of a group that is not zero, with the numeral after it and what that is worth.
fn places(group: u64) -> impl Iterator<Item = (char, Option<char>, u64)> {
    let places = SMALL.into_iter().map(|(name, worth)| (Some(name), worth)).chain([(None, 1)]);
    let digit = move |worth: u64| DIGITS[(group / worth % 10) as usize];
    places.map(move |(name, worth)| (digit(worth), name, worth)).filter(|it| it.0 != DIGITS[0])
}

/// 百五, with no 一 before a multiplier except as in `thousand`.
fn japanese(group: u64, thousand: &str) -> String {
    let mut text = String::new();
    for (digit, name, _) in places(group) {
        match (digit, name) {
            ('一', Some('千')) => text.push_str(thousand),
            ('一', Some(name)) => text.push(name),
            _ => text.extend([digit].into_iter().chain(name)),
        }
    }
    text
}

/// 一百零五, with a 零 for each stretch of empty places.
fn chinese(value: u64) -> String {
    let mut text = String::new();
    let mut last_worth = 0;
    for (group, name, group_worth) in groups(value) {
        for (digit, name, worth) in places(group) {
            if last_worth > worth * group_worth * 10 {
                text.push('零');
            }
            text.extend([digit].into_iter().chain(name));
            last_worth = worth * group_worth;
        }
        text.extend(name);
        last_worth = group_worth;
    }
    if text.starts_with("一十") {
        text.remove(0);
    }
    text
}

/// 兩 for the 二 that counts things, hundreds or more.
fn with_liang(chinese: &str) -> String {
    let text = chinese.replace("二千", "兩千").replace("二百", "兩百");
    match text.strip_prefix('二') {
        Some(rest) if !rest.starts_with('十') => format!("兩{rest}"),
        _ => text,
    }
}

/// 1.5萬, where two decimals suffice.
fn decimal(value: u64) -> Option<String> {
    let (name, worth) = LARGE.into_iter().find(|&(_, worth)| value > worth)?;
    let rest = value % worth;
    (rest > 0 && rest.is_multiple_of(worth / 100)).then(|| {
        let hundredths = format!("{:02}", rest / (worth / 100));
        format!("{}.{}{name}", value / worth, hundredths.trim_end_matches('0'))
    })
}

#[cfg(test)]
mod tests {
    use super::super::read;
    use super::*;

    #[test]
    fn writes_each_style() {
        assert_eq!(spellings("2"), ["2", "二", "兩"]);
        assert_eq!(spellings("15"), ["15", "十五"]);
        assert_eq!(in_han(105), ["一〇五", "一百零五", "一零五", "百五"]);
        for expected in ["15,000", "1.5萬", "1萬5千", "1萬5000", "一萬五千", "一萬五", "壹萬伍仟"]
        {
            assert!(spellings("15000").contains(&expected.into()), "{expected}");
        }
    }

    #[test]
    fn every_spelling_reads_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let rest =
                (0..random.usize(..16)).map(|_| random.choice(b"000125").map(|&it| it as char));
            let digits = String::from_iter(Vec::from_iter(rest.flatten()));
            let digits = format!("{}{digits}", random.u8(1..10));
            for spelling in spellings(&digits) {
                assert!(read::digits(&spelling).contains(&digits), "{spelling}");
            }
        }
    }
}
