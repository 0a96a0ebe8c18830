//! How common words are, from the tables in `dict/generated/`.

use std::sync::LazyLock;

use fst::Map;

/// A language with frequencies of its own: 的 is far commoner in Chinese.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Chinese,
    Japanese,
}

/// Ten times the Zipf frequency of each word. Opening one reads only its header.
type Table = LazyLock<Map<&'static [u8]>>;

static CHINESE: Table = Table::new(|| open(include_bytes!(concat!(env!("OUT_DIR"), "/zh.fst"))));
static JAPANESE: Table = Table::new(|| open(include_bytes!(concat!(env!("OUT_DIR"), "/ja.fst"))));

fn open(bytes: &'static [u8]) -> Map<&'static [u8]> {
    Map::new(bytes).expect("build.rs wrote a map")
}

/// The Zipf frequency of a normalised word: the base-10 logarithm of its count in a billion words.
///
/// It is given to a tenth, and runs from 2.7 to under 8. It is 0 for a rarer word, and for one with
/// a digit or a symbol. Japanese words are IPADIC's, and inflected forms are counted apart.
pub(crate) fn zipf(word: &str, language: Language) -> f32 {
    let table = match language {
        Language::Chinese => &CHINESE,
        Language::Japanese => &JAPANESE,
    };
    table.get(word).map_or(0.0, |tenths| tenths as f32 / 10.0)
}

#[cfg(test)]
mod tests {
    use super::Language::{Chinese, Japanese};
    use super::*;
    use crate::normalize;

    #[test]
    fn every_listed_word_is_normalised_and_has_its_frequency() {
        for (language, table) in [
            (Chinese, include_str!("../dict/generated/frequencies-zh.txt")),
            (Japanese, include_str!("../dict/generated/frequencies-ja.txt")),
        ] {
            for line in table.lines().filter(|line| !line.starts_with('#')) {
                let (tenths, words) = line.split_once('\t').unwrap();
                let expected = tenths.parse::<f32>().unwrap() / 10.0;
                for word in words.split(' ') {
                    assert_eq!((normalize(word).as_str(), zipf(word, language)), (word, expected));
                }
            }
        }
    }

    #[test]
    fn languages_are_counted_apart() {
        assert!(zipf("的", Chinese) > zipf("的", Japanese) + 1.0);
        assert!(zipf("ます", Japanese) > 6.0);
        assert_eq!(zipf("ます", Chinese), 0.0);
    }

    #[test]
    fn all_spellings_agree() {
        for (spellings, language) in
            [(["什么", "什麼"], Chinese), (["头发", "頭髮"], Chinese), (["予定", "預定"], Japanese)]
        {
            let [one, other] = spellings.map(|word| zipf(&normalize(word), language));
            assert!(one > 4.0 && one == other, "{spellings:?}: {one} and {other}");
        }
    }

    #[test]
    fn an_unlisted_word_has_none() {
        assert_eq!(["", "的的的的的", "2031"].map(|word| zipf(word, Chinese)), [0.0; 3]);
    }
}
