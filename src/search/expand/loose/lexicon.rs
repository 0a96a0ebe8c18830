//! The spellings that dictionaries list for a word: 西瓜 and スイカ, 引っ越し and 引越, 番薯 and 蕃薯.

use std::ops::Range;

use tantivy_han_spellings::WORDS;

use super::kana::may_be_word;
use crate::frequency::{Language, zipf};
use crate::normalize::Class;
use crate::search::expand::script::{
    has, is_all, is_hiragana, is_one_char, is_particle, to_hiragana, to_katakana,
};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

/// Fewer kana than this lie inside other words by chance.
const TELLING_KANA: usize = 4;
/// A spelling is rare beside a word whose Zipf frequency is this much higher.
const RARER_ZIPF: f32 = 1.0;
/// What a word counts as that is too rare to have a frequency.
const UNLISTED_ZIPF: f32 = 2.5;

pub(super) struct Lexicon;

/// A listed word that starts at a typed one.
struct Entry<'a> {
    words: Range<usize>,
    text: &'a str,
    /// What is left of the last word: the 書 of 申込書.
    rest: &'a str,
    spellings: &'static str,
}

impl Speller for Lexicon {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        // The words before these are part of a longer entry, and of one that was found.
        let (mut listed, mut found) = (0, 0);
        for start in 0..typed.words.len() {
            if !has(typed.word(start), Class::is_cjk) && !typed.is_joined(start + 1) {
                continue;
            } else if !offers.spend(1) {
                return;
            }
            for entry in entries(typed, start).iter().rev() {
                // The pieces of a word in kana are no words: かた|つむり.
                let end = entry.words.end;
                let is_piece =
                    end <= if is_all(entry.text, Class::is_kana) { listed } else { found };
                if !is_piece {
                    listed = listed.max(end);
                    found = if offer(typed, entry, offers) { found.max(end) } else { found };
                }
            }
        }
    }
}

/// Those that start at the word `start`, the shortest first.
fn entries<'a>(typed: &Typed<'a>, start: usize) -> Vec<Entry<'a>> {
    let offset = typed.words[start].start;
    let entry = |(text, spellings): (&'a str, _)| {
        let words = typed.words_over(offset..offset + text.len());
        let rest = typed.text.get(offset + text.len()..typed.words[words.end - 1].end)?;
        let is_word = match is_all(text, Class::is_kana) {
            true => rest.is_empty() && !is_particle(text) && may_be_word(typed, &words),
            // It may start a compound, but 話し is no part of 話します.
            false => rest.is_empty() || (!is_one_char(text) && is_all(rest, Class::is_han)),
        };
        is_word.then_some(Entry { words, text, rest, spellings })
    };
    let mut rows = WORDS.prefixes_of(&typed.text[offset..]);
    rows.extend(in_other_script(typed, start).filter(|row| !rows.iter().any(|it| it.0 == row.0)));
    rows.sort_by_key(|(text, _)| text.len());
    rows.into_iter().filter_map(entry).collect()
}

/// The row for kana that nobody writes in this script, such as ショウユ, up to the next space.
fn in_other_script<'a>(typed: &Typed<'a>, start: usize) -> Option<(&'a str, &'static str)> {
    if typed.is_joined(start) {
        return None;
    }
    let more = (start + 1..).take_while(|&index| typed.is_joined(index)).count();
    let text = typed.span(start..start + 1 + more);
    if !has(text, Class::is_kana) || frequency(text) > UNLISTED_ZIPF {
        return None;
    }
    Some((text, WORDS.get(&to_hiragana(text)).or_else(|| WORDS.get(&to_katakana(text)))?))
}

/// Returns whether the index has any of its spellings.
fn offer(typed: &Typed, entry: &Entry, offers: &mut Offers) -> bool {
    let (mut rules, mut short_words) = (Vec::new(), Vec::new());
    let is_chinese = is_likely_chinese(typed, entry);
    let is_wanted = |&it: &&str| match is_chinese {
        true => is_all(it, Class::is_han) && it.chars().count() == entry.text.chars().count(),
        false => !is_particle(it),
    };
    for spelling in entry.spellings.split(' ').filter(|&it| it != entry.text).filter(is_wanted) {
        let text = [spelling, entry.rest].concat();
        let rule = if is_one_char(spelling) {
            // A sentence has too many short words, and one kanji is in too many documents.
            let is_telling = !typed.is_sentence() || entry.text.chars().count() > 2;
            let is_held = entry.rest.is_empty() && is_telling && offers.may_hold(spelling);
            is_held.then_some(MatchRule::Words(text))
        } else if offers.has(Terms::Words, &text) {
            if may_be_inside_word(entry, &text) {
                short_words.push(text);
                continue;
            }
            Some(MatchRule::Substring(text))
        } else if is_worth_reading(typed, entry, &text, offers) && offers.holds(&text) {
            let is_short = may_be_inside_word(entry, &text);
            Some(if is_short { MatchRule::Words(text) } else { MatchRule::Substring(text) })
        } else {
            None
        };
        rules.extend(rule);
    }
    rules.extend((!short_words.is_empty()).then_some(MatchRule::AnyWord(short_words)));
    let is_found = !rules.is_empty();
    rules.into_iter().for_each(|rule| offers.add(entry.words.clone(), rule));
    is_found
}

/// Whether `entry` is among other words with no kana, and is no more common in Japanese.
fn is_likely_chinese(typed: &Typed, entry: &Entry) -> bool {
    (typed.is_joined(entry.words.start) || typed.is_joined(entry.words.end))
        && !has(typed.text, Class::is_kana)
        && (is_one_char(entry.text) || zipf(entry.text, Language::Chinese) > frequency(entry.text))
}

/// Whether `spelling` must be a word of the document. スーパーマン has no supermarket.
fn may_be_inside_word(entry: &Entry, spelling: &str) -> bool {
    let length = spelling.chars().count();
    let is_clipped = entry.text.starts_with(spelling) && length + 1 < entry.text.chars().count();
    is_all(spelling, Class::is_kana) && (length < TELLING_KANA || is_clipped)
}

/// Whether to read positions for a `spelling` that is no word of the index. Kana are in so many
/// documents that this is slow, and most common words have some rare spelling in kana.
fn is_worth_reading(typed: &Typed, entry: &Entry, spelling: &str, offers: &mut Offers) -> bool {
    let is_two_hiragana = is_all(spelling, is_hiragana) && spelling.chars().count() == 2;
    let is_rare = frequency(spelling) + RARER_ZIPF < frequency(entry.text);
    let is_doubtful = is_rare || (typed.is_sentence() && is_all(spelling, Class::is_kana));
    !is_two_hiragana && (!is_doubtful || offers.is_quick_to_check(spelling))
}

fn frequency(text: &str) -> f32 {
    zipf(text, Language::Japanese).max(UNLISTED_ZIPF)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normalize::normalize;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_tables_are_normalised() {
        for table in [
            include_str!("../../../../dict/spellings/tables/words.txt"),
            include_str!("../../../../dict/spellings/tables/characters.txt"),
            include_str!("../../../../dict/spellings/tables/stems.txt"),
        ] {
            let stale = table.lines().find(|&line| normalize(line) != line);
            assert_eq!(stale, None, "run dict/spellings/scripts/generate.py");
        }
    }

    #[test]
    fn okurigana_come_and_go() {
        assert_eq!(offered(&Lexicon, "引っ越し", "引越の日"), ["引っ越し → 引越"]);
        assert_eq!(offered(&Lexicon, "申込書", "申し込み書"), ["申込書 → 申し込み書"]);
        assert_eq!(offered(&Lexicon, "答え", "答は三"), ["答え → [答]"]);
    }

    #[test]
    fn kana_in_either_script_find_kanji() {
        assert_eq!(offered(&Lexicon, "冷たい|スイカ|を", "西瓜"), ["スイカ → 西瓜"]);
        assert_eq!(offered(&Lexicon, "ボクメツ", "撲滅"), ["ボクメツ → 撲滅"]);
    }

    #[test]
    fn a_word_in_kana_is_not_read_in_pieces() {
        assert_eq!(offered(&Lexicon, "かた|つむり", "肩と蝸牛"), ["かたつむり → 蝸牛"]);
    }

    #[test]
    fn words_that_share_only_their_kana_stay_apart() {
        for (query, document) in [("公園", "講演"), ("箸", "橋"), ("生き物", "生物の授業")]
        {
            assert_eq!(offered(&Lexicon, query, document), [""; 0], "{query}");
        }
    }
}
