//! A place in the typed text, from which a kind of value reads on.

use super::numerals::{self, read};
use crate::normalize::Class;
use crate::search::expand::script::DASHES;
use crate::search::expand::typed::Typed;

/// No number that anybody types has more characters.
const LONGEST_NUMBER: usize = 24;

/// A method that finds nothing stays where it was.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    typed: &'a Typed<'a>,
    offset: usize,
}

impl<'a> Reader<'a> {
    pub fn new(typed: &'a Typed<'a>, offset: usize) -> Self {
        Self { typed, offset }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn before(&self) -> &'a str {
        &self.typed.text[..self.offset]
    }

    pub fn rest(&self) -> &'a str {
        &self.typed.text[self.offset..]
    }

    /// False inside a number or a run of letters, and after the point of a number.
    pub fn may_start_value(&self) -> bool {
        let Some(next) = self.rest().chars().next().map(Class::of) else { return false };
        let previous = self.before().chars().next_back().map(Class::of);
        let is_fraction = (self.before().strip_suffix(['.', ',']))
            .is_some_and(|before| before.ends_with(|c: char| c.is_ascii_digit()));
        let is_inside = match next {
            Class::Digit => previous == Some(next) || is_fraction,
            Class::Letter | Class::Numeral => previous == Some(next),
            _ => false,
        };
        next.is_unit() && !is_inside
    }

    pub fn is_inside_word(&self) -> bool {
        self.word().is_some_and(|start| start < self.offset)
    }

    /// What is left of the word that has the next character.
    pub fn rest_of_word(&self) -> &'a str {
        let words = &self.typed.words[self.typed.words_over(self.offset..self.offset + 1)];
        words.first().map_or("", |word| &self.typed.text[self.offset..word.end])
    }

    /// Where the word that has the next character starts.
    fn word(&self) -> Option<usize> {
        let words = self.typed.words_over(self.offset..self.offset + 1);
        self.typed.words[words].first().map(|word| word.start)
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.rest()[..bytes];
        self.offset += bytes;
        taken
    }

    /// The first of `marks` that comes next, after a space or none. Letters must be a whole run.
    pub fn mark<'m>(&mut self, marks: &[&'m str]) -> Option<&'m str> {
        let rest = self.rest().strip_prefix(' ').unwrap_or(self.rest());
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let (mark, after) = marks.iter().find_map(|&mark| {
            let after = rest.strip_prefix(mark)?;
            (!(mark.ends_with(is_letter) && after.starts_with(is_letter))).then_some((mark, after))
        })?;
        self.offset = self.typed.text.len() - after.len();
        Some(mark)
    }

    /// One of `signs`, with no space before it.
    pub fn sign(&mut self, signs: &[char]) -> Option<char> {
        let sign = self.rest().chars().next().filter(|c| signs.contains(c))?;
        self.offset += sign.len_utf8();
        Some(sign)
    }

    /// Any dash, or the long vowel that a Japanese keyboard gives for one.
    pub fn dash(&mut self) -> Option<char> {
        self.sign(&DASHES).or_else(|| self.sign(&['ー']))
    }

    /// A run of digits.
    pub fn digits(&mut self) -> Option<&'a str> {
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        (1..=LONGEST_NUMBER).contains(&length).then(|| self.take(length))
    }

    /// A number in digits, numerals or both, with its commas and its point.
    pub fn number(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let is_digit = |at: usize| rest.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let is_part = |&(at, c): &(usize, char)| match c {
            ',' | '.' => at > 0 && is_digit(at - 1) && is_digit(at + 1),
            // Many type a circle for 〇.
            '○' => at > 0,
            _ => numerals::is_part(c),
        };
        let parts = rest.char_indices().take_while(is_part).take(LONGEST_NUMBER + 1);
        let (count, (at, last)) = parts.enumerate().last()?;
        let mut text = &rest[..at + last.len_utf8()];
        // 參 and 陸 start other words: 2019參加.
        if !text.starts_with(numerals::FINANCIAL) {
            text = text.trim_end_matches(numerals::FINANCIAL);
        }
        (count < LONGEST_NUMBER).then(|| self.take(text.len()))
    }

    /// A whole number of a date or an address, after a space or none: 9, 09, 十四 or 一四.
    pub fn integer(&mut self) -> Option<u32> {
        self.attempt(|reader| {
            reader.sign(&[' ']);
            read::integer(reader.number()?)
        })
    }

    /// An [`integer`](Self::integer) with one of `marks` after it.
    pub fn marked(&mut self, marks: &[&str]) -> Option<u32> {
        self.attempt(|reader| reader.integer().filter(|_| reader.mark(marks).is_some()))
    }
}
