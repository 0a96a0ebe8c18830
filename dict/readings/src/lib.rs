//! The readings behind the feature `sound` of [`tantivy-han`](https://docs.rs/tantivy-han). They
//! are a crate of their own so that only those who want them download them.
//!
//! Each table is sorted lines of a key, a tab, and values between spaces, so it is searched where
//! it lies. Words are in the normalised characters of `tantivy-han`, which pins this crate's exact
//! version. A *cost* is about the bits that it takes to pick a word: the commoner, the lower.
//!
//! The tables are under CC BY-SA 4.0: see `NOTICE` in the package.
#![no_std]

/// Chinese words and characters by their pinyin, each with its cost: `TuShuGuan`, `圖書館15`.
pub static MANDARIN: &str = include_str!("../tables/mandarin.txt");

/// The syllables of each character, with their tones: `行`, `Hang2 Xing2`. Tone 5 is neutral.
pub static CHARACTERS: &str = include_str!("../tables/characters.txt");

/// The pinyin of words whose characters could be read otherwise: `銀行`, `YinHang`.
pub static POLYPHONES: &str = include_str!("../tables/polyphones.txt");

/// Characters in Simplified and Traditional, and the words that have them otherwise: `頭發`,
/// `头发 頭髮`.
pub static WRITTEN: &str = include_str!("../tables/written.txt");

/// Japanese words by their hiragana, each with its cost: `たまご`, `卵12 玉子16`.
pub static JAPANESE: &str = include_str!("../tables/japanese.txt");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_has_a_key_and_values_and_the_keys_ascend() {
        for table in [MANDARIN, CHARACTERS, POLYPHONES, WRITTEN, JAPANESE] {
            assert!(table.ends_with('\n') && !table.contains('\r'));
            let keys = table.lines().map(|line| line.split_once('\t').unwrap().0);
            assert!(keys.is_sorted_by(|first, second| first < second));
        }
    }
}
