//! The parts of Chinese and Taiwanese addresses: 三段, 5之2號 and 4F. Each is a value by itself.

use super::numerals::{between, in_either, in_han};
use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;

const HOUSE: &str = "號";
const FLOORS: [&str; 3] = ["樓", "f", "階"];
const PARTS: [&str; 8] = ["段", "巷", "弄", HOUSE, "棟", "幢", "單元", "室"];
/// After these a number is part of an address, wherever the words were cut.
const BEFORE_PARTS: [char; 9] = ['路', '街', '道', '段', '巷', '弄', '號', '棟', '幢'];
const TOP_FLOOR: u32 = 200;

pub(super) fn read(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    [sub_number, floor, part].iter().find_map(|read| reader.attempt(read))
}

/// 5-2號, 5之2號, 5號之2 or 5之2.
fn sub_number(reader: &mut Reader) -> Option<Form> {
    let main = reader.integer()?;
    let is_marked = reader.sign(&['號']).is_some();
    let joint = reader.sign(&['之']).or_else(|| reader.dash())?;
    let sub = reader.integer()?;
    let is_marked = is_marked || reader.sign(&['號']).is_some();
    // 三之一 is in many titles.
    (is_marked || (joint == '之' && reader.before().ends_with(|c: char| c.is_ascii())))
        .then_some(())?;

    let (of, house) = (Form::text('之'), Form::text(HOUSE));
    let first = Form::text(main).then(of.clone().optional()).or(in_han(main).then(of.clone()));
    let mark_last = first.then(in_either(sub)).then(house.clone());
    let second = of.then(in_either(sub)).or(Form::text(sub).not_before("樓室 f"));
    Some(mark_last.or(in_either(main).then(house).then(second)))
}

fn floor(reader: &mut Reader) -> Option<Form> {
    // The 4f of a4f3 is part of a code.
    let is_code = |text: &str| text.starts_with(|c: char| c.is_ascii_alphanumeric());
    let follows_letter = reader.before().ends_with(|c: char| c.is_ascii_alphabetic());
    (!follows_letter && (!reader.is_inside_word() || is_after_part(reader))).then_some(())?;
    let floor = reader.marked(&FLOORS).filter(|floor| (1..=TOP_FLOOR).contains(floor))?;
    let is_in_code = reader.before().ends_with('f') && is_code(reader.rest());
    (!reader.is_inside_word() && !is_in_code).then(|| between("", floor, &FLOORS))
}

fn part(reader: &mut Reader) -> Option<Form> {
    is_after_part(reader).then_some(())?;
    let (number, mark) = (reader.integer()?, reader.mark(&PARTS)?);
    let form = between("", number, &[mark]);
    // 5之2號 and 2號之5 are other houses than 2號.
    Some(if mark == HOUSE { form.not_after("之").not_before("之") } else { form })
}

fn is_after_part(reader: &Reader) -> bool {
    reader.before().ends_with(BEFORE_PARTS)
}
