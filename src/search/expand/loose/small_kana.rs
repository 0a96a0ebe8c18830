//! The small kana of place names and counters, and what else is written there: 霞ヶ関 and 霞が関,
//! 三ッ沢 and 三ツ沢.

use crate::normalize::Class;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// Normalisation has made ヶ and ヵ large, and 箇 into 個.
const IN_NAMES: &[char] = &['ケ', 'が', 'ガ'];
const IN_COUNTERS: &[char] = &['ケ', 'カ', 'か', '個'];
const AFTER_NUMERALS: &[char] = &['ッ', 'ツ', 'つ', 'っ'];
/// What ヶ counts after a number.
const COUNTED: [char; 8] = ['月', '所', '國', '條', '年', '日', '村', '寺'];

pub(super) struct SmallKana;

impl Speller for SmallKana {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let is_listed = |c| {
            c != '個' && [IN_NAMES, IN_COUNTERS, AFTER_NUMERALS].iter().any(|it| it.contains(&c))
        };
        for (at, kana) in typed.text.match_indices(is_listed) {
            let (before, after) = (&typed.text[..at], &typed.text[at + kana.len()..]);
            let (previous, Some(next)) = (before.chars().next_back(), after.chars().next()) else {
                continue;
            };
            let (start, others) = match previous.map(|c| (c, Class::of(c))) {
                Some((_, Class::Hiragana | Class::Katakana)) => continue,
                _ if is_counter(&typed.text[at..]) => (at, IN_COUNTERS),
                Some((c, Class::Numeral))
                    if kana.starts_with(AFTER_NUMERALS) && Class::of(next).is_han() =>
                {
                    (at - c.len_utf8(), AFTER_NUMERALS)
                }
                Some((c, class)) if class.is_han() && Class::of(next).is_han() => {
                    (at - c.len_utf8(), IN_NAMES)
                }
                _ => continue,
            };
            // In a sentence, a が by itself is the particle.
            let is_particle = kana == "が" && typed.word_after(at).is_some() && typed.is_sentence();
            let words = typed.words_over(start..at + kana.len() + next.len_utf8());
            if is_particle || words.is_empty() || !kana.starts_with(others) {
                continue;
            }
            let head = typed.text.get(typed.words[words.start].start..at);
            let tail = typed.text.get(at + kana.len()..typed.words[words.end - 1].end);
            let Some((head, tail)) = head.zip(tail) else { continue };
            for other in others.iter().filter(|&&other| !kana.starts_with(other)) {
                offers.add_if_held(
                    words.clone(),
                    MatchRule::Substring(format!("{head}{other}{tail}")),
                );
            }
        }
    }
}

fn is_counter(text: &str) -> bool {
    text.strip_prefix(IN_COUNTERS).is_some_and(|rest| rest.starts_with(COUNTED))
}

/// Every way to write `counter`, which may start as ヶ月 does.
pub(super) fn counter_spellings(counter: &str) -> Vec<String> {
    match counter.strip_prefix(IN_COUNTERS) {
        Some(rest) if is_counter(counter) && !counter.starts_with('個') => {
            IN_COUNTERS.iter().map(|ke| format!("{ke}{rest}")).collect()
        }
        _ => vec![counter.into()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn names_and_counters_have_their_own_kana() {
        assert_eq!(offered(&SmallKana, "霞|が|関", "霞ヶ関"), ["霞が關 → 霞ケ關"]);
        assert_eq!(offered(&SmallKana, "関ヶ原", "関が原"), ["關ケ原 → 關が原"]);
        assert_eq!(offered(&SmallKana, "四ッ谷", "四ツ谷"), ["四ッ谷 → 四ツ谷"]);
        assert_eq!(offered(&SmallKana, "3|ヶ月", "3か月、3が月"), ["ケ月 → か月"]);
    }

    #[test]
    fn other_kana_are_left() {
        assert!(offered(&SmallKana, "ポケ|日", "ポカ日").is_empty());
    }
}
