//! Numbers, and what they lead to: money, percentages and fractions.

use super::pattern::{Join, Match, Pattern};
use super::sort::Sort;
use super::{address, calendar};
use crate::candidates::Evidence;
use crate::kind::Kind;
use crate::normalize::Class;

/// Where one starts another, the longer comes first.
#[rustfmt::skip]
const CURRENCIES: &[&[char]] = &[
    &['元'], &['圓'], &['塊', '錢'], &['美', '元'], &['美', '金'], &['日', '元'], &['日', '圓'],
    &['歐', '元'], &['港', '元'], &['港', '幣'], &['臺', '幣'], &['韓', '元'], &['韓', '圓'],
    &['英', '鎊'], &['法', '郎'], &['盧', '布'], &['新', '臺', '幣'], &['人', '民', '幣'],
    &['ド', 'ル'], &['ユ', 'ー', 'ロ'], &['ポ', 'ン', 'ド'], &['ウ', 'ォ', 'ン'],
];
const CURRENCY_SIGNS: &[&[char]] = &[&['$'], &['¥'], &['€'], &['£'], &['₩']];

/// The characters that [`find`] takes after a number, besides currencies.
#[cfg(feature = "train")]
const CONTINUATIONS: &str = "○多餘幾年月日時點%‰パ∶分/段巷弄號丁番";

#[cfg(feature = "train")]
pub(super) fn may_follow_number(c: char) -> bool {
    CONTINUATIONS.contains(c) || CURRENCIES.iter().any(|currency| currency[0] == c)
}

#[cfg(feature = "train")]
pub(super) fn may_precede_number(c: char) -> bool {
    c == '第' || CURRENCY_SIGNS.contains(&&[c][..])
}

/// Offers the number at `here`, and the expressions that are built on it.
pub(super) fn find<'a>(here: Pattern<'a>, evidence: &Evidence, offer: &mut impl FnMut(Match<'a>)) {
    let Some(number) = here.number() else { return };
    // 萬一 and 萬萬 are no amounts: a number starts with a digit, or with 十, 百 or 千.
    if number.len() > 1 && !matches!(here.next(), '萬' | '億' | '兆') {
        offer(number.finish(Kind::Number, Sort::Number));
    }
    if number.previous() == '第' {
        let ordinal = number.take_before(1, Join::Loose);
        return ordinal.into_iter().for_each(|it| offer(it.finish(Kind::Number, Sort::Ordinal)));
    }
    let approximate = approximate(number);
    if let Some(approximate) = approximate {
        offer(approximate.finish(Kind::Number, Sort::Approximate));
    }
    let found = match number.next() {
        '年' | '月' => calendar::date(number),
        '日' => money(number).or_else(|| calendar::date(number)),
        '時' | '點' => calendar::time(number),
        '%' | '‰' => number.take(Join::Loose).map(percent),
        'パ' => number.word(&[&['パ', 'ー', 'セ', 'ン', 'ト']]).map(percent),
        '∶' => ratio(number),
        '分' | '/' => fraction(number),
        '段' | '巷' | '弄' | '號' | '丁' | '番' => address::find(number, evidence),
        _ => money(approximate.unwrap_or(number)),
    };
    found.map(offer);
}

/// 150多, 70餘萬, 十幾.
fn approximate(number: Pattern) -> Option<Pattern> {
    let more = number.one_of(&['多', '餘', '幾'], Join::Loose)?;
    Some(more.one_of(&['萬', '億'], Join::Loose).unwrap_or(more))
}

/// 3∶2. With a colon, it would be taken for a time.
fn ratio(first: Pattern) -> Option<Match> {
    let whole = first.take(Join::Loose)?.digits(1..=usize::MAX, Join::Loose)?;
    Some(whole.finish(Kind::Fraction, Sort::Fraction))
}

fn percent(pattern: Pattern) -> Match {
    pattern.finish(Kind::Percent, Sort::Percent)
}

fn money(number: Pattern) -> Option<Match> {
    let amount = number.word(CURRENCIES).or_else(|| {
        let signed = number.word_before(CURRENCY_SIGNS)?;
        let country = signed.cells.spelling(signed.start.saturating_sub(1));
        match country {
            "nt" | "us" | "hk" => signed.take_before(1, Join::Part),
            _ => Some(signed),
        }
    })?;
    Some(amount.finish(Kind::Money, Sort::Money))
}

/// 三分之一, 4分の1, 3/4, and 百分之五, which is a percentage.
fn fraction(first: Pattern) -> Option<Match> {
    let whole = if first.next() == '/' {
        let short = 1..=3;
        Pattern::at(first.cells, first.start).digits(short.clone(), Join::Part)?;
        let whole = first.take(Join::Loose)?.digits(short, Join::Loose)?;
        (whole.next() != '/' && whole.next_class() != Class::Letter).then_some(whole)?
    } else {
        let mut whole = first.take(Join::Loose)?.one_of(&['之', 'の'], Join::Loose)?.number()?;
        whole.optional[0] |= std::mem::take(&mut whole.parts);
        whole
    };
    Some(if first.len() == 1 && first.cells.chars[first.start] == '百' {
        percent(whole)
    } else {
        whole.finish(Kind::Fraction, Sort::Fraction)
    })
}
