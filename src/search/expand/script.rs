//! Questions about normalised text that several kinds ask.

use unicode_normalization::char::{compose, decompose_canonical};

use crate::normalize::Class;

/// The voicing marks as characters of their own, which the tokenizer takes for punctuation.
pub(super) const VOICED: char = '゛';
pub(super) const HALF_VOICED: char = '゜';
/// Each of those with its combining form.
const MARKS: [(char, char); 2] = [(VOICED, '\u{3099}'), (HALF_VOICED, '\u{309A}')];

/// What looks like the long vowel ー, and is punctuation.
pub(in crate::search) const DASHES: [char; 10] =
    ['-', '－', '‐', '‑', '‒', '–', '—', '―', '−', '─'];

/// Particles, auxiliaries and the pieces of light verbs, as the tokenizer cuts them.
#[rustfmt::skip]
const PARTICLES: &[&str] = &[
    "から", "まで", "より", "など", "ほど", "だけ", "しか", "でも", "とも",
    "ので", "のに", "けど", "こそ", "さえ", "って", "たり", "たら", "ながら",
    "です", "でし", "ます", "まし", "ませ", "だっ", "だろう", "ない", "なかっ",
    "なく", "たい", "れる", "られ", "られる", "せる", "させ", "させる", "よう",
    "そう", "する", "いる", "ある", "あっ", "あり", "なる", "なっ", "なり",
    "いう", "おり", "つい", "よっ", "よる", "おい", "こと", "もの", "ため",
    "これ", "それ", "あれ", "どれ", "この", "その", "あの", "どの", "どこ",
    "どう", "いつ", "なに", "なん", "また",
];

pub(super) fn is_hiragana(class: Class) -> bool {
    class == Class::Hiragana
}

pub(super) fn is_katakana(class: Class) -> bool {
    class == Class::Katakana
}

/// Whether `c` is a small Latin letter, with or without an accent.
pub(super) fn is_latin(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'a'..='z' | 'ß'..='ɏ' | '\u{1E00}'..='\u{1EFF}')
}

pub(super) fn has(text: &str, is_wanted: impl Fn(Class) -> bool) -> bool {
    text.chars().map(Class::of).any(is_wanted)
}

pub(super) fn is_all(text: &str, is_wanted: impl Fn(Class) -> bool) -> bool {
    !text.is_empty() && text.chars().map(Class::of).all(is_wanted)
}

pub(super) fn is_one_char(text: &str) -> bool {
    text.chars().take(2).count() == 1
}

/// Whether `word` is Japanese grammar, as any one hiragana is taken to be.
pub(super) fn is_particle(word: &str) -> bool {
    is_all(word, is_hiragana) && (is_one_char(word) || PARTICLES.contains(&word))
}

pub(super) fn to_katakana(text: &str) -> String {
    text.chars()
        .map(|c| if matches!(c, 'ぁ'..='ゔ' | 'ゝ' | 'ゞ') { shift(c, 1) } else { c })
        .collect()
}

pub(super) fn to_hiragana(text: &str) -> String {
    text.chars()
        .map(|c| if matches!(c, 'ァ'..='ヴ' | 'ヽ' | 'ヾ') { shift(c, -1) } else { c })
        .collect()
}

fn shift(kana: char, direction: i32) -> char {
    let distance = 'ア' as i32 - 'あ' as i32;
    char::from_u32(u32::from(kana).wrapping_add_signed(direction * distance)).unwrap_or(kana)
}

/// ガ, from カ and [`VOICED`].
pub(super) fn with_mark(kana: char, mark: char) -> Option<char> {
    compose(kana, MARKS.iter().find(|it| it.0 == mark)?.1)
}

/// カ and [`VOICED`], from ガ.
pub(super) fn without_mark(kana: char) -> Option<(char, char)> {
    let (mut plain, mut last) = (None, kana);
    decompose_canonical(kana, |part| (plain, last) = (plain.or(Some(part)), part));
    Some((plain?, MARKS.iter().find(|it| it.1 == last)?.0))
}
