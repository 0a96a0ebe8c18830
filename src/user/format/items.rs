//! What an item of a line looks like: a number, a part of speech, a reading, or the parts of a word.

use crate::error::Error;
use crate::normalize::{Class, normalize};

/// jieba's tags of more than one letter.
#[rustfmt::skip]
const JIEBA_TAGS: &[&str] = &[
    "ad", "ag", "an", "df", "dg", "eng", "mg", "mq", "ng", "nr", "nrfg", "nrt", "ns", "nt", "nw",
    "nz", "rg", "rr", "rz", "tg", "ud", "ug", "uj", "ul", "uv", "uz", "vd", "vg", "vi", "vn", "vq",
    "xc", "zg", "PER", "LOC", "ORG", "TIME",
];
/// The names of parts of speech end in one of these.
#[rustfmt::skip]
const PARTS_OF_SPEECH: &[&str] = &[
    "名詞", "動詞", "形容詞", "副詞", "助詞", "連体詞", "接続詞", "接頭詞", "名词", "动词", "形容词",
    "副词", "noun", "verb", "adjective",
];

/// A whole number in either width. One that is too large counts as the largest.
pub(super) fn frequency(item: &str) -> Option<u64> {
    let digit = |c: char| match c {
        '０'..='９' => Some(u32::from(c) - u32::from('０')),
        _ => c.to_digit(10),
    };
    let push = |number: u64, c| Some(number.saturating_mul(10).saturating_add(digit(c)?.into()));
    item.chars().try_fold(0, push).filter(|_| !item.is_empty())
}

/// Whether `item` is meant as a number, whole or not.
pub(super) fn is_numeric(item: &str) -> bool {
    frequency(item).is_some()
        || item.contains(|c: char| c.is_ascii_digit())
            && item.replace(',', "").parse::<f64>().is_ok()
}

pub(super) fn bad_frequency(item: &str) -> Error {
    Error::Invalid(format!(
        "the frequency {item:?} is not a whole number: correct it, or put the word in quotes if \
         this is part of it"
    ))
}

/// Whether `item` may be a part of speech: `nz`, `brand_name`, `カスタム名詞`.
pub(super) fn may_be_tag(item: &str) -> bool {
    let is_identifier = item.starts_with(|c: char| c.is_ascii_lowercase())
        && item.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    is_identifier || is_shaped_like_jieba_tag(item) || item.ends_with(['詞', '词'])
}

pub(super) fn is_shaped_like_jieba_tag(item: &str) -> bool {
    matches!(item.as_bytes(), [b'a'..=b'z'] | [b'a'..=b'z', b'a'..=b'z'] | [b'A'..=b'Z', b'g'])
        || matches!(item, "eng" | "nrt" | "nrfg" | "PER" | "LOC" | "ORG" | "TIME")
}

/// Whether `item` is a part of speech and hardly a word, unlike `tv`, `computer` or 歌詞.
pub(super) fn is_surely_tag(item: &str) -> bool {
    let class = item.split_once("詞-").map_or(item, |(stem, _)| &item[..stem.len() + "詞".len()]);
    matches!(item.as_bytes(), [b'a'..=b'z'])
        || JIEBA_TAGS.contains(&item)
        || PARTS_OF_SPEECH.iter().any(|name| class.ends_with(name))
}

/// Whether `parts` spell `word`.
pub(super) fn spells(parts: &str, word: &str) -> bool {
    let squeeze = |text| normalize(text).replace(char::is_whitespace, "");
    squeeze(word) == squeeze(parts)
}

/// Whether `item` has a syllable with a tone for each ideograph of `word`: `nei5 hou2` in Jyutping,
/// `ni3hao3` or `nǐ hǎo` in pinyin, or `ㄋㄧˇ ㄏㄠˇ`.
pub(super) fn is_reading_of(item: &str, word: &str) -> bool {
    /// Those of the second and fourth tones would also match French.
    const TONE_MARKS: &str = "āēīōūǖǎěǐǒǔǚ";

    let ideographs = word.chars().filter(|&c| Class::of(c).is_han()).count();
    let is_syllable = |syllable: &str| {
        let letters =
            syllable.trim_start_matches([' ', '-']).strip_suffix(|c| matches!(c, '1'..='6'));
        letters.is_some_and(|it| {
            (1..=6).contains(&it.len())
                && it.bytes().all(|byte| byte.is_ascii_lowercase())
                && (it.contains(['a', 'e', 'i', 'o', 'u', 'v']) || matches!(it, "m" | "ng" | "hm"))
        })
    };
    let mut syllables = item.split_inclusive(|c: char| c.is_ascii_digit());
    let is_numbered = syllables.clone().count() >= ideographs && syllables.all(is_syllable);
    let is_marked =
        item.contains(|c| TONE_MARKS.contains(c)) && item.split(' ').count() == ideographs;
    ideographs > 0 && (is_numbered || is_marked || item.starts_with(|c| matches!(c, 'ㄅ'..='ㄩ')))
}
