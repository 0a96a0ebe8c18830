//! Romaji, in Hepburn's and the Kunrei spelling and as input methods take it.

use unicode_normalization::char::decompose_canonical;

pub(super) const VOWELS: [char; 5] = ['a', 'i', 'u', 'e', 'o'];

/// Consonants, with their kana before each of the vowels. The usual kana comes first.
#[rustfmt::skip]
pub(super) const ROWS: &[(&str, [&str; 5])] = &[
    ("", ["あ", "い", "う", "え", "お"]),
    ("k", ["か", "き", "く", "け", "こ"]), ("ky", ["きゃ", "", "きゅ", "きぇ", "きょ"]),
    ("g", ["が", "ぎ", "ぐ", "げ", "ご"]), ("gy", ["ぎゃ", "", "ぎゅ", "ぎぇ", "ぎょ"]),
    ("s", ["さ", "し", "す", "せ", "そ"]), ("sy", ["しゃ", "", "しゅ", "しぇ", "しょ"]),
    ("sh", ["しゃ", "し", "しゅ", "しぇ", "しょ"]),
    ("z", ["ざ", "じ", "ず", "ぜ", "ぞ"]), ("zy", ["じゃ", "", "じゅ", "じぇ", "じょ"]),
    ("j", ["じゃ", "じ", "じゅ", "じぇ", "じょ"]), ("jy", ["じゃ", "", "じゅ", "じぇ", "じょ"]),
    ("t", ["た", "ち", "つ", "て", "と"]), ("ty", ["ちゃ", "", "ちゅ", "ちぇ", "ちょ"]),
    ("t", ["", "てぃ", "とぅ", "", ""]), ("th", ["", "てぃ", "てゅ", "", ""]),
    ("ch", ["ちゃ", "ち", "ちゅ", "ちぇ", "ちょ"]), ("cy", ["ちゃ", "", "ちゅ", "ちぇ", "ちょ"]),
    ("ts", ["つぁ", "つぃ", "つ", "つぇ", "つぉ"]),
    ("d", ["だ", "でぃ", "ず", "で", "ど"]), ("dy", ["じゃ", "", "じゅ", "", "じょ"]),
    ("d", ["", "じ", "どぅ", "", ""]), ("dy", ["", "", "でゅ", "", ""]),
    ("dh", ["", "でぃ", "でゅ", "", ""]), ("dz", ["", "じ", "ず", "", ""]),
    ("n", ["な", "に", "ぬ", "ね", "の"]), ("ny", ["にゃ", "", "にゅ", "にぇ", "にょ"]),
    ("h", ["は", "ひ", "ふ", "へ", "ほ"]), ("hy", ["ひゃ", "", "ひゅ", "ひぇ", "ひょ"]),
    ("f", ["ふぁ", "ふぃ", "ふ", "ふぇ", "ふぉ"]), ("fy", ["", "", "ふゅ", "", ""]),
    ("b", ["ば", "び", "ぶ", "べ", "ぼ"]), ("by", ["びゃ", "", "びゅ", "びぇ", "びょ"]),
    ("p", ["ぱ", "ぴ", "ぷ", "ぺ", "ぽ"]), ("py", ["ぴゃ", "", "ぴゅ", "ぴぇ", "ぴょ"]),
    ("m", ["ま", "み", "む", "め", "も"]), ("my", ["みゃ", "", "みゅ", "みぇ", "みょ"]),
    ("y", ["や", "", "ゆ", "いぇ", "よ"]),
    ("r", ["ら", "り", "る", "れ", "ろ"]), ("ry", ["りゃ", "", "りゅ", "りぇ", "りょ"]),
    ("w", ["わ", "うぃ", "", "うぇ", "を"]), ("w", ["", "", "", "", "うぉ"]),
    ("v", ["ゔぁ", "ゔぃ", "ゔ", "ゔぇ", "ゔぉ"]),
];

/// A beat of Japanese, as it may have been meant.
pub(super) struct Mora {
    pub kana: &'static str,
    /// The bytes that were typed for it.
    pub length: usize,
    /// Its vowel, and whether that was marked as long.
    pub vowel: Option<(char, bool)>,
}

/// The morae that `text` may start with, the likeliest first.
pub(super) fn morae(text: &str) -> Vec<Mora> {
    let mut morae = Vec::new();
    let consonants = text.bytes().take(3).take_while(|it| is_consonant(char::from(*it))).count();
    let (consonants, rest) = text.split_at(consonants);
    if let Some(typed) = rest.chars().next()
        && let Some((column, is_long)) = vowel(typed)
    {
        let (length, after) = (consonants.len() + typed.len_utf8(), &rest[typed.len_utf8()..]);
        let rows = ROWS.iter().filter(|(row, kana)| *row == consonants && !kana[column].is_empty());
        for kana in rows.map(|(_, kana)| kana[column]) {
            morae.push(Mora { kana, length, vowel: Some((VOWELS[column], is_long)) });
            // Passports write Ohno and Satoh, and input methods take a hyphen for ー.
            if typed == 'o' && after.starts_with('h') || after.starts_with('-') {
                morae.push(Mora { kana, length: length + 1, vowel: Some((VOWELS[column], true)) });
            }
        }
    }
    let mut push = |kana, length| morae.push(Mora { kana, length, vowel: None });
    match *text.as_bytes() {
        [b'n', b'n', ..] => [1, 2].into_iter().for_each(|length| push("ん", length)),
        // The apostrophe of kin'youbi is often left out.
        [b'n', ..] | [b'm', b'b' | b'm' | b'p', ..] => push("ん", 1),
        [b't', b'c', ..] => push("っ", 1),
        [first, second, ..] if first == second && is_consonant(first.into()) => push("っ", 1),
        _ => {}
    }
    morae
}

/// The kana that `text` may be the start of, if it is consonants alone: きょ for ky, or っ for t.
pub(super) fn begun(text: &str) -> impl Iterator<Item = &'static str> {
    let rows = ROWS.iter().filter(move |(consonants, _)| consonants.starts_with(text));
    let kana = rows.flat_map(|(_, kana)| kana).copied().filter(|kana| !kana.is_empty());
    let is_one_consonant = text.parse().is_ok_and(is_consonant);
    kana.chain(is_one_consonant.then_some("っ")).chain((text == "m").then_some("ん"))
}

fn is_consonant(c: char) -> bool {
    c.is_ascii_lowercase() && !VOWELS.contains(&c)
}

/// The column of a vowel, and whether it has a macron or a circumflex.
fn vowel(c: char) -> Option<(usize, bool)> {
    let (mut column, mut is_long) = (None, false);
    decompose_canonical(c, |part| match part {
        '\u{304}' | '\u{302}' => is_long = true,
        _ => column = VOWELS.iter().position(|&vowel| vowel == part),
    });
    Some((column?, is_long))
}
