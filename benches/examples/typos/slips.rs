//! Words drawn from passages, each with one random slip.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::Typo;

const COUNT: usize = 300;
const SHORTEST: usize = 6;

/// Whole runs of katakana, so some are compounds.
pub fn katakana(passages: &[String]) -> Vec<Typo> {
    draw(passages, |c| matches!(c, 'ァ'..='ヴ' | 'ー'), 'ァ'..='ン')
}

/// Whole runs of letters that touch no digit, in lower case.
pub fn latin(passages: &[String]) -> Vec<Typo> {
    let passages = Vec::from_iter(passages.iter().map(|passage| passage.to_lowercase()));
    draw(&passages, |c| c.is_ascii_alphanumeric(), 'a'..='z')
}

fn draw(
    passages: &[String],
    is_in_word: fn(char) -> bool,
    keys: RangeInclusive<char>,
) -> Vec<Typo> {
    let words = passages.iter().flat_map(|passage| passage.split(|c| !is_in_word(c)));
    let words = words.filter(|it| it.chars().count() >= SHORTEST && !it.contains(char::is_numeric));
    let mut rng = Rng::with_seed(1);
    let drawn = rng.choose_multiple(BTreeSet::from_iter(words), COUNT);
    let typo = |word: &str| Typo { typed: slip(word, &keys, &mut rng), meant: word.into() };
    drawn.into_iter().map(typo).collect()
}

/// `word` with a character added, dropped or changed, or with two swapped.
fn slip(word: &str, keys: &RangeInclusive<char>, rng: &mut Rng) -> String {
    loop {
        let mut chars = Vec::from_iter(word.chars());
        let (at, key) = (rng.usize(..chars.len()), rng.char(keys.clone()));
        match rng.u8(..4) {
            0 => chars.insert(rng.usize(..=chars.len()), key),
            1 => _ = chars.remove(at),
            2 => chars[at] = key,
            _ => chars.swap(at.saturating_sub(1), at),
        }
        let typed = String::from_iter(chars);
        if typed != word {
            return typed;
        }
    }
}
