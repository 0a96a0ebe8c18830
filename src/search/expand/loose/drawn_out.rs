//! Vowels that casual writing draws out: ありがとー for ありがとう, すごーーい for すごい.

use std::ops::Range;

use crate::normalize::Class;
use crate::search::expand::script::{has, is_all, is_hiragana, is_particle};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

const BAR: char = 'ー';
/// What may be typed to draw a vowel out. The waves are punctuation, which is optional anyway.
const MARKS: [char; 6] = [BAR, 'ぁ', 'ぃ', 'ぅ', 'ぇ', 'ぉ'];
/// The most bars that are sought in one place.
const MAX_BARS: usize = 4;
/// A shorter word is another one with a bar: おい and おーい.
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=12;
/// The kana that end in each vowel, and those that make it long.
const VOWELS: [(&str, &str); 5] = [
    ("あかがさざただなはばぱまやゃらわ", "あ"),
    ("いきぎしじちぢにひびぴみり", "い"),
    ("うくぐすずつづぬふぶぷむゆゅる", "う"),
    ("えけげせぜてでねへべぺめれ", "いえ"),
    ("おこごそぞとどのほぼぽもよょろ", "うお"),
];

pub(super) struct DrawnOut;

impl Speller for DrawnOut {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if !has(typed.text, is_hiragana) {
            return;
        }
        let is_part = |index| typed.word(index).chars().all(|c| c == BAR || is_hiragana_kana(c));
        let has_part = |index| is_part(index) || has(typed.word(index), is_hiragana);
        for run in typed.runs(has_part, |index| typed.is_joined(index) && is_part(index)) {
            let has_marks = |words: &Range<usize>| typed.span(words.clone()).contains(MARKS);
            // The marks cut a word anywhere, so each stretch around them is tried.
            let spans =
                run.clone().flat_map(|start| (start + 1..=run.end).map(move |end| start..end));
            let spans = spans.take(if has_marks(&run) { LENGTHS.end().pow(2) } else { 0 });
            spans.filter(has_marks).for_each(|words| offer_plain(typed, words, offers));

            let words = run.clone().map(|index| index..index + 1);
            let whole = (run.len() > 1 && run.len() == typed.words.len()).then_some(run);
            for words in words.chain(whole).filter(|it| !typed.is_sentence() && !has_marks(it)) {
                offer_drawn_out(typed, words, offers);
            }
        }
    }
}

fn is_hiragana_kana(c: char) -> bool {
    is_hiragana(Class::of(c))
}

fn long_vowels(kana: char) -> &'static str {
    VOWELS.iter().find(|(column, _)| column.contains(kana)).map_or("", |it| it.1)
}

/// The typed words with each stretch of marks left out, or written as the vowel that it is.
fn offer_plain(typed: &Typed, words: Range<usize>, offers: &mut Offers) {
    /// Three stretches of marks have no more.
    const MAX_SPELLINGS: usize = 27;
    let text = typed.span(words.clone());
    let is_followed_by_mark = typed.text[typed.words[words.end - 1].end..].starts_with(MARKS);
    if text.starts_with(MARKS) || is_followed_by_mark {
        return;
    }
    let mut spellings = vec![String::new()];
    for piece in text.split_inclusive(MARKS) {
        let plain = piece.trim_end_matches(MARKS);
        spellings.iter_mut().for_each(|spelling| spelling.push_str(plain));
        let last = plain.chars().next_back().filter(|_| plain != piece);
        let vowels = last.map_or("", long_vowels).chars();
        let longer =
            vowels.flat_map(|vowel| spellings.iter().map(move |it| format!("{it}{vowel}")));
        spellings.extend(Vec::from_iter(longer));
        spellings.truncate(MAX_SPELLINGS);
    }
    for spelling in spellings {
        if LENGTHS.contains(&spelling.chars().count()) && offers.holds(&spelling) {
            offers.add(words.clone(), MatchRule::Substring(spelling));
        }
    }
}

/// The typed words with bars in one place, after a vowel or instead of one.
fn offer_drawn_out(typed: &Typed, words: Range<usize>, offers: &mut Offers) {
    let text = typed.span(words.clone());
    if !LENGTHS.contains(&text.chars().count()) || is_particle(text) || !is_all(text, Class::is_cjk)
    {
        return;
    }
    // Among other words, one in hiragana is mostly grammar.
    let is_alone = !typed.is_joined(words.start) && !typed.is_joined(words.end);
    for ((_, kana), (at, next)) in text.char_indices().zip(text.char_indices().skip(1)) {
        let (head, tail) = text.split_at(at);
        if long_vowels(kana).is_empty() {
            continue;
        }
        let after_vowel = long_vowels(kana).contains(next).then(|| &tail[next.len_utf8()..]);
        for bars in 1..=MAX_BARS {
            let start = format!("{head}{}", String::from(BAR).repeat(bars));
            let is_worth_it = offers.is_quick_to_check(&start)
                || (is_alone && words.len() == 1 && offers.is_worth_checking(text, &start));
            if !(is_worth_it && offers.holds(&start)) {
                break;
            }
            for spelling in after_vowel.into_iter().chain([tail]).map(|it| [&start, it].concat()) {
                if offers.holds(&spelling) {
                    offers.add(words.clone(), MatchRule::Substring(spelling));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn bars_are_put_in() {
        assert_eq!(offered(&DrawnOut, "おはよう", "おはよー"), ["おはよう → おはよー"]);
        assert_eq!(
            offered(&DrawnOut, "楽しい", "楽しーい"),
            ["樂しい → 樂しー", "樂しい → 樂しーい"]
        );
    }

    #[test]
    fn marks_are_taken_out() {
        assert_eq!(offered(&DrawnOut, "す|ごーー|い", "すごい"), ["すごーーい → すごい"]);
        assert_eq!(
            offered(&DrawnOut, "おはよぉ", "おはよう").last().unwrap(),
            "おはよぉ → おはよう"
        );
    }

    #[test]
    fn katakana_keep_their_bars() {
        assert!(offered(&DrawnOut, "この|ビール", "このビル").is_empty());
    }
}
