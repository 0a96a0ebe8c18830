//! Street addresses, found from their first number.

use super::pattern::{Join, Match, Pattern};
use super::sort::Sort;
use crate::candidates::Evidence;
use crate::dictionary::records::Role;
use crate::kind::Kind;
use crate::normalize::FIRST;

#[rustfmt::skip]
const UNITS: &[&[char]] = &[
    &['段'], &['巷'], &['弄'], &['號'], &['樓'], &['室'], &['丁', '目'], &['番', '地'], &['番'],
];
#[rustfmt::skip]
const STREETS: &[&[char]] = &[
    &['大', '道'], &['大', '街'], &['東', '路'], &['西', '路'], &['南', '路'], &['北', '路'],
    &['中', '路'], &['胡', '同'], &['路'], &['街'],
];
/// Hong Kong's roads, which may have their section after them.
#[rustfmt::skip]
const ROADS: &[&[char]] = &[
    &['道'], &['大', '道', '東'], &['大', '道', '西'], &['大', '道', '中'],
    &['道', '東'], &['道', '西'], &['道', '南'], &['道', '北'], &['道', '中'],
];
const MAX_PLACE_NAME: usize = 4;

/// The address whose first number is `number`: 臺北市中山北路二段45號, 港區六本木6丁目10番1號.
pub(super) fn find<'a>(number: Pattern<'a>, evidence: &Evidence) -> Option<Match<'a>> {
    let mut address = number.word(UNITS)?;
    let mut components = 1;
    while let Some(longer) = address.number().and_then(|number| number.word(UNITS)) {
        address = longer.one_of(&['樓'], Join::Part).unwrap_or(longer);
        components += 1;
    }
    while let Some(longer) = (address.one_of(&['之', '-'], Join::Part))
        .map_or(address.digits(1..=3, Join::Part).filter(|it| it.next() == '-'), Pattern::number)
    {
        address = longer.one_of(&['號'], Join::Part).unwrap_or(longer);
        components += 1;
    }
    address.optional = [0; 2];

    let has = |c| number.cells.chars[number.end..address.end].contains(&c);
    address = match address.word_before(STREETS).or_else(|| road(address, evidence)) {
        Some(street) if has('號') => with_name(street).or_else(|| with_short_name(street))?,
        _ if has('目') || has('地') => with_name(address).unwrap_or(address),
        _ if has('番') && has('號') && components > 1 => with_name(address).unwrap_or(address),
        _ => return None,
    };
    Some(with_divisions(address))
}

/// Takes in the 道 of 彌敦道, but not that of 知道 or 頻道. 廣東道 only looks as if it had 東道.
fn road<'a>(address: Pattern<'a>, evidence: &Evidence) -> Option<Pattern<'a>> {
    let mut road = address.word_before(ROADS)?;
    road.optional = [0; 2];
    let ends_word = road.cells.chars[road.start] == '道'
        && evidence.roles(road.start.checked_sub(1)?, 2).has(Role::ROOT)
        && !matches!(road.previous(), '東' | '西' | '南' | '北');
    (!ends_word).then_some(road)
}

/// The Japanese short form, which only a ward or city before it tells from other numbers:
/// 港區六本木6-10-1.
pub(super) fn hyphenated<'a>(here: Pattern<'a>) -> Option<Match<'a>> {
    let then = |so_far: Pattern<'a>| so_far.one_of(&['-'], Join::Part)?.digits(1..=3, Join::Part);
    let named = with_name(then(then(here.digits(1..=2, Join::Part)?)?)?)?;
    matches!(named.previous(), '區' | '市').then(|| with_divisions(named))
}

fn with_divisions(mut address: Pattern) -> Match {
    while is_division(address.previous())
        && let Some(division) = address.take_before(1, Join::Part)
        && let Some(named) = with_name(division).or_else(|| with_short_name(division))
    {
        address = named;
    }
    address.finish(Kind::Address, Sort::Address)
}

fn is_division(c: char) -> bool {
    matches!(c, '省' | '縣' | '市' | '區' | '鄉' | '鎮' | '都' | '府' | '郡')
}

/// Takes in the place name before `pattern`, if a division or the edge of the Han text bounds it.
fn with_name(pattern: Pattern) -> Option<Pattern> {
    let cells = pattern.cells;
    let available = name_cells_before(pattern);
    // A name may itself end like a division (京都府), so look behind two characters first.
    let after_division = [2, 3, 4, 1]
        .into_iter()
        .find(|&len| len + 2 <= available && is_division(cells.chars[pattern.start - len - 1]));
    let has_kana =
        cells.classes[pattern.start - available..pattern.start].iter().any(|it| it.is_kana());
    let longest = 3 + usize::from(has_kana);
    let len = after_division.or((1..=longest).contains(&available).then_some(available))?;
    let is_led =
        len > 2 && after_division.is_none() && is_lead_in(cells.chars[pattern.start - len]);
    pattern.take_before(len - usize::from(is_led), Join::Part)
}

/// Whether `c` is a preposition or copula, which comes before an address and not in it.
fn is_lead_in(c: char) -> bool {
    matches!(c, '在' | '於' | '到' | '至' | '從' | '是' | '為' | '的' | '往' | '住' | '去')
}

/// Takes in two characters, the length of most place names.
fn with_short_name(pattern: Pattern) -> Option<Pattern> {
    (name_cells_before(pattern) >= 2).then(|| pattern.take_before(2, Join::Part))?
}

/// How many of the cells before `pattern` may be of place names.
fn name_cells_before(pattern: Pattern) -> usize {
    let Pattern { cells, start, .. } = pattern;
    let is_han = |cell: usize| cells.classes[cell].is_han();
    let links = |cell: usize| match cells.chars[cell] {
        // 虎ノ門, 千駄ケ谷, 四ツ谷.
        'ノ' | 'ケ' | 'ツ' => cell + 1 < start,
        // 丸の内, 自由が丘. Before a longer name they are particles.
        'の' | 'が' | 'つ' => cell + 2 == start,
        _ => false,
    };
    let before = (FIRST..start).rev().take(MAX_PLACE_NAME + 2);
    before.take_while(|&cell| is_han(cell) || links(cell) && is_han(cell - 1)).count()
}
