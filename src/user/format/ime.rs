//! What Microsoft IME, Google's and ATOK export: a reading, its word and a part of speech.

use super::items::{is_numeric, is_surely_tag, may_be_tag, spells};
use crate::normalize::Class;

/// How Microsoft's and ATOK's exports begin. Each line of such a heading starts with `!`.
const SIGNATURES: [&str; 2] = ["!Microsoft IME", "!!ATOK"];
/// Their parts of speech that do not end in 詞. ATOK adds a `*` or a `$`.
#[rustfmt::skip]
const CLASSES: &[&str] = &[
    "名", "姓", "人名", "地名", "地名その他", "組織", "固有人名", "固有人姓", "固有地名", "固有組織", "固有一般",
    "短縮よみ", "短縮読み", "顔文字", "記号", "単漢字", "独立語", "慣用句", "名詞サ変", "名詞形動", "サジェストのみ",
];

pub(super) fn is_signature(line: &str) -> bool {
    SIGNATURES.iter().any(|signature| line.starts_with(signature))
}

/// Whether `cells` are such a row, or its reverse, in a text that has no signature.
pub(super) fn is_row(cells: &[&str]) -> bool {
    let [first, word, third, ..] = *cells else { return false };
    let [first, word, third] = [first, word, third].map(|cell| cell.trim_matches('"'));
    // In other layouts, a frequency, a tag or parts follow a word in hiragana.
    let fits = |reading, class| is_reading(reading) && is_class(class) && !spells(word, reading);
    (fits(first, third) || fits(third, first) && !may_be_tag(word))
        && !(word.is_empty() || is_numeric(word) || is_surely_tag(word) || is_class(word))
}

/// It may have letters and digits too.
fn is_reading(cell: &str) -> bool {
    let is_hiragana = |c| Class::of(c) == Class::Hiragana;
    cell.contains(is_hiragana)
        && !cell.contains(|c| Class::of(c).is_cjk() && !is_hiragana(c) && !"ーヴ".contains(c))
}

fn is_class(cell: &str) -> bool {
    let cell = cell.trim_end_matches(['*', '$']);
    CLASSES.contains(&cell) || !cell.is_ascii() && is_surely_tag(cell)
}
