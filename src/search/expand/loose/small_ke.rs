//! The small ヶ of place names and counters, and what else is written there: 霞ヶ関 and 霞が関.

use crate::normalize::Class;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// Normalisation has made ヶ and ヵ large, and 箇 into 個.
const IN_NAMES: &[char] = &['ケ', 'が', 'ガ'];
const IN_COUNTERS: &[char] = &['ケ', 'カ', 'か', '個'];
/// What ヶ counts after a number.
const COUNTED: [char; 8] = ['月', '所', '國', '條', '年', '日', '村', '寺'];

pub(super) struct SmallKe;

impl Speller for SmallKe {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let is_ke = |c| c != '個' && (IN_NAMES.contains(&c) || IN_COUNTERS.contains(&c));
        for (at, ke) in typed.text.match_indices(is_ke) {
            let (before, after) = (&typed.text[..at], &typed.text[at + ke.len()..]);
            let (previous, Some(next)) = (before.chars().next_back(), after.chars().next()) else {
                continue;
            };
            let (start, others) = match previous.map(|c| (c, Class::of(c))) {
                Some((_, Class::Hiragana | Class::Katakana)) => continue,
                _ if is_counter(&typed.text[at..]) => (at, IN_COUNTERS),
                Some((c, class)) if class.is_han() && Class::of(next).is_han() => {
                    (at - c.len_utf8(), IN_NAMES)
                }
                _ => continue,
            };
            // In a sentence, a が by itself is the particle.
            let is_particle = ke == "が" && typed.word_after(at).is_some() && typed.is_sentence();
            let words = typed.words_over(start..at + ke.len() + next.len_utf8());
            if is_particle || words.is_empty() || !ke.starts_with(others) {
                continue;
            }
            let head = typed.text.get(typed.words[words.start].start..at);
            let tail = typed.text.get(at + ke.len()..typed.words[words.end - 1].end);
            let Some((head, tail)) = head.zip(tail) else { continue };
            for other in others.iter().filter(|&&other| !ke.starts_with(other)) {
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
        assert_eq!(offered(&SmallKe, "霞|が|関", "霞ヶ関"), ["霞が關 → 霞ケ關"]);
        assert_eq!(offered(&SmallKe, "関ヶ原", "関が原"), ["關ケ原 → 關が原"]);
        assert_eq!(offered(&SmallKe, "3|ヶ月", "3か月、3が月"), ["ケ月 → か月"]);
    }

    #[test]
    fn other_kana_are_left() {
        assert!(offered(&SmallKe, "ポケ|日", "ポカ日").is_empty());
    }
}
