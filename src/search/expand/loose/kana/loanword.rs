//! Foreign sounds that katakana writes in two ways: ヴィオラ and ビオラ.
//!
//! These hold for any word, and so reach the names that the lexicon lacks.

use super::edit::{Edit, swap};

#[rustfmt::skip]
const PAIRS: &[(&str, &str)] = &[
    ("ヴァ", "バ"), ("ヴィ", "ビ"), ("ヴェ", "ベ"), ("ヴォ", "ボ"), ("ヴュ", "ビュ"),
    ("ウィ", "ウイ"), ("ウェ", "ウエ"), ("ウォ", "ウオ"), ("クォ", "クオ"), ("フィ", "フイ"),
];
const SMALL_VOWELS: [char; 5] = ['ァ', 'ィ', 'ェ', 'ォ', 'ュ'];
/// Four kana.
const MIN_NAME_BYTES: usize = 12;
const I_COLUMN: &str = "キギシジチニヒビピミリ";

pub(super) fn edits(before: &str, after: &str, edits: &mut Vec<Edit>) {
    swap(PAIRS, after, edits);
    if !after.chars().nth(1).is_some_and(|next| SMALL_VOWELS.contains(&next)) {
        swap(&[("ヴ", "ブ")], after, edits);
    }
    // Names such as キヤノン keep the large kana of older print. Short words differ by it.
    if before.ends_with(|c| I_COLUMN.contains(c)) && before.len() + after.len() >= MIN_NAME_BYTES {
        swap(&[("ャ", "ヤ"), ("ュ", "ユ"), ("ョ", "ヨ")], after, edits);
    }
}

#[cfg(test)]
mod tests {
    use super::super::edit::edited;
    use super::*;

    #[test]
    fn each_sound_changes_both_ways() {
        for (one, other) in [("ヴィオラ", "ビオラ"), ("ラヴ", "ラブ"), ("キャノン", "キヤノン")]
        {
            assert_eq!(edited(edits, one), [other]);
            assert_eq!(edited(edits, other), [one]);
        }
        assert!(edited(edits, "ミヨコ").is_empty());
    }
}
