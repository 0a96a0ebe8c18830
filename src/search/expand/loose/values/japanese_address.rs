//! Japanese house numbers: 2-14-3, 二丁目14番3号 and 2丁目14番地の3. Sapporo's 北3条 too.

use super::number::is_counter;
use super::numerals::{ONE_DIGIT, in_either, in_han};
use super::reader::Reader;
use crate::search::expand::form::Form;
use crate::search::expand::speller::Offers;

const CHOME: [&str; 2] = ["丁目", "丁"];
const BLOCK: [&str; 2] = ["番地", "番"];
const HOUSE: [&str; 1] = ["號"];
/// What stands for a dash. Any other dash is punctuation.
const JOINTS: [&str; 4] = ["ー", "の", "ノ", "之"];
const MAX_CHOME: u32 = 42;
/// The last is that of a room.
const MAX_NUMBERS: usize = 4;
/// With fewer digits, a list in one run is another number: 2143 for 2-14-3.
const MIN_DIGITS_IN_CODE: usize = 5;

/// The mark after the first number.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Chome,
    Block,
    /// A dash, which may stand for either.
    Unmarked,
}

pub(super) fn read(reader: &mut Reader, _: &mut Offers) -> Option<Form> {
    reader.attempt(row).or_else(|| house_numbers(reader))
}

/// 北3条.
fn row(reader: &mut Reader) -> Option<Form> {
    let direction = Form::text(reader.sign(&['東', '西', '南', '北'])?);
    Some(direction.then(in_either(reader.marked(&["條"])?)).then(Form::text('條')))
}

fn house_numbers(reader: &mut Reader) -> Option<Form> {
    let typed = reader.rest();
    let mut numbers = vec![number(reader)?];
    let start = match reader.mark(&[CHOME[0], BLOCK[0], BLOCK[1]]) {
        Some(mark) if mark == CHOME[0] => Start::Chome,
        Some(_) => Start::Block,
        None => Start::Unmarked,
    };
    let (mut is_marked, mut has_marks) = (start != Start::Unmarked, start != Start::Unmarked);
    while let Some(next) = reader.attempt(|reader| {
        let has_joint = reader.dash().or_else(|| reader.sign(&['の', 'ノ'])).is_some();
        let next = number(reader).filter(|_| has_joint || is_marked)?;
        is_marked = reader.mark(&[BLOCK[0], BLOCK[1], HOUSE[0]]).is_some();
        // 2丁目3階 has a floor, and 3-5歳 is a range.
        let counts = reader.is_inside_word() || is_counter(reader.rest_of_word());
        (is_marked || !counts || numbers.len() > 1 && has_joint).then_some(next)
    }) {
        numbers.push(next);
        has_marks |= is_marked;
    }
    let is_address = match (start, &numbers[..]) {
        (Start::Chome, [chome, ..]) => *chome <= MAX_CHOME,
        (_, [_]) => false,
        // 2019-2020 is a range.
        (Start::Unmarked, [_, second]) => *second < 1000,
        _ => true,
    };
    (is_address && numbers.len() <= MAX_NUMBERS).then_some(())?;

    // With dashes alone, it may be the number of a part.
    let typed = &typed[..typed.len() - reader.rest().len()];
    let code = String::from_iter(typed.chars().filter(char::is_ascii_digit));
    let code = (!has_marks && code.len() >= MIN_DIGITS_IN_CODE).then_some(code);
    Some(form(&numbers, start).or(Form::any_text(code)))
}

/// House numbers have no leading zeros.
fn number(reader: &mut Reader) -> Option<u32> {
    (!reader.rest().starts_with(['0', ' '])).then_some(())?;
    reader.integer().filter(|&number| number < 10_000)
}

fn form(numbers: &[u32], start: Start) -> Form {
    let mut form = Form::EMPTY;
    for (index, &number) in numbers.iter().enumerate() {
        let may_be_chome = index == 0 && start != Start::Block && number <= MAX_CHOME;
        let chome = CHOME.iter().filter(|_| may_be_chome);
        let others = BLOCK.iter().chain(&HOUSE).filter(|_| index > 0 || start != Start::Chome);
        let marks = Form::any_text(chome.chain(others));
        let (digits, han) = (Form::text(number), in_han(number));
        form = form.then(if numbers.len() == 1 {
            digits.or(han).then(marks)
        } else if index + 1 == numbers.len() {
            digits.or(han).then(marks.optional())
        } else {
            // Two numbers in Han numerals need a mark between them, or they would be one.
            let joints = Form::any_text(JOINTS);
            let joint = marks.then(joints.clone().optional()).or(joints);
            digits.clone().or(digits.or(han).then(joint))
        });
    }
    match start {
        // 1-2-14 is not in 2丁目.
        Start::Chome if numbers.len() > 1 => form.not_after("目番地").not_after(ONE_DIGIT),
        _ => form,
    }
}
