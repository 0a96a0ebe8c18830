//! Other kana for the same word: the other script, and the edits that the files here propose.
//!
//! They are one kind, so that they combine: さーばー finds サーヴァ.

mod edit;
mod iteration;
mod loanword;
mod long_vowel;
mod old;

use std::ops::Range;

use self::edit::Rule;
use crate::normalize::Class;
use crate::search::expand::script::{
    has, is_all, is_katakana, is_particle, to_hiragana, to_katakana,
};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::{MatchRule, Relation};
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

const RULES: &[Rule] = &[long_vowel::edits, loanword::edits, old::edits, iteration::edits];

/// A word in unexpected kana is cut into pieces, so up to this many are tried as one.
const MAX_PIECES: usize = 6;
/// How many spellings of one span are sought that the index does not have as a word.
const MAX_GUESSES: usize = 3;
const LONGEST_MISCUT_NOUN: usize = 4;
const CASE_PARTICLES: [char; 9] = ['の', 'を', 'が', 'は', 'に', 'と', 'で', 'も', 'へ'];

pub(super) struct Kana;

impl Speller for Kana {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let mut start = 0;
        while start < typed.words.len() && !offers.is_spent() {
            let run = start..run_end(typed, start);
            if has(typed.word(start), Class::is_kana) {
                for words in spans(run.clone()).filter(|words| may_be_word(typed, words)) {
                    let is_likely = words.len() == 1 || words == run;
                    if offers.spend(typed.span(words.clone()).len()) {
                        offer(typed, words, is_likely, offers);
                    }
                }
                if !typed.is_sentence() {
                    offer_miscut_noun(typed, run.clone(), offers);
                    offer_for_miscut_document(typed, run.clone(), offers);
                }
                if typed.may_go_on_at(run.end) {
                    offer_completions(typed, run.clone(), offers);
                }
            }
            start = run.end;
        }
    }
}

/// The word after those from `start` that are in one script, with nothing between them.
fn run_end(typed: &Typed, start: usize) -> usize {
    let is_in =
        |script, index| typed.word(index).chars().all(|c| c == 'ー' || Class::of(c) == script);
    let script = [Class::Hiragana, Class::Katakana].into_iter().find(|&it| is_in(it, start));
    let goes_on =
        |&index: &usize| typed.is_joined(index) && script.is_some_and(|it| is_in(it, index));
    start + 1 + (start + 1..typed.words.len()).take_while(goes_on).count()
}

fn spans(run: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let ends = move |start: usize| start + 1..=run.end.min(start + MAX_PIECES);
    run.flat_map(move |start| ends(start).map(move |end| start..end))
}

/// A particle at either end belongs to the sentence, unless nothing is beyond it: は|さみ.
pub(super) fn may_be_word(typed: &Typed, words: &Range<usize>) -> bool {
    let text = typed.span(words.clone());
    let starts_phrase = !typed.is_joined(words.start);
    let is_phrase = starts_phrase && !typed.is_joined(words.end);
    let has_particle = is_particle(typed.word(words.end - 1))
        || (!starts_phrase && is_particle(typed.word(words.start)));
    (2..=32).contains(&text.chars().count()) && (is_phrase || !has_particle || has_rare_kana(text))
}

/// A short noun is often cut as if it were grammar, but the particle after it shows where it ends:
/// ね|この is ねこ and の.
fn offer_miscut_noun(typed: &Typed, run: Range<usize>, offers: &mut Offers) {
    for words in spans(run.clone()).take_while(|words| words.start <= run.start + 1) {
        let text = typed.span(words.clone());
        let Some(noun) = text.strip_suffix(CASE_PARTICLES) else { continue };
        let katakana = to_katakana(noun);
        if noun != typed.word(words.start)
            && words.len() > 1
            && noun.chars().count() <= LONGEST_MISCUT_NOUN
            && katakana != noun
            && !is_particle(noun)
            && offers.has(Terms::Words, &katakana)
        {
            offers.add(words, MatchRule::Words(katakana + &text[noun.len()..]));
        }
    }
}

/// The same in a document, where the last kana and the particle make a function word.
fn offer_for_miscut_document(typed: &Typed, words: Range<usize>, offers: &mut Offers) {
    let text = typed.span(words.clone());
    if !is_all(text, is_katakana) || !(2..=LONGEST_MISCUT_NOUN).contains(&text.chars().count()) {
        return;
    }
    let noun = to_hiragana(text);
    let last = noun.char_indices().next_back().map_or(0, |(at, _)| at);
    for with_particle in CASE_PARTICLES.map(|particle| format!("{noun}{particle}")) {
        if is_particle(&with_particle[last..])
            && !is_particle(&noun)
            && offers.holds(&with_particle)
        {
            offers.add(words.clone(), MatchRule::Words(with_particle));
        }
    }
}

/// Where typing may go on, a spelling need not be a whole word: りん is on the way to リンゴ.
fn offer_completions(typed: &Typed, run: Range<usize>, offers: &mut Offers) {
    for words in spans(run.clone()).filter(|words| words.end == run.end) {
        let text = typed.span(words.clone());
        for script in [to_katakana(text), to_hiragana(text)] {
            for spelling in edit::spellings(&script, RULES, offers) {
                if !spelling.contains(text) && offers.holds(&spelling) {
                    let rule = MatchRule::Substring(spelling);
                    offers.add_as(Relation::Completion, words.clone(), rule);
                }
            }
        }
    }
}

fn offer(typed: &Typed, words: Range<usize>, is_likely: bool, offers: &mut Offers) {
    let text = typed.span(words.clone());
    // Checking a guess reads positions, which a sentence affords only where cuts are surely bad.
    let may_guess = |spelling: &str| !typed.is_sentence() || has_rare_kana(spelling);
    let mut scripts = vec![text.to_owned()];
    for other in [to_katakana(text), to_hiragana(text)] {
        if other != text && !is_particle(&other) {
            scripts.push(other);
        }
    }
    let (mut known, mut guesses) = (Vec::new(), 0);
    for (script, is_typed_script) in scripts.iter().zip([true, false, false]) {
        for spelling in edit::spellings(script, RULES, offers) {
            if spelling.contains(text) {
                continue;
            }
            let is_word = offers.has(Terms::Words, &spelling);
            let form = open_form(text, &spelling, is_typed_script).filter(|_| is_likely);
            match form {
                Some(form @ MatchRule::Substring(_)) if is_word => offers.add(words.clone(), form),
                _ if is_word => known.push(spelling),
                Some(form)
                    if guesses < MAX_GUESSES && may_guess(&spelling) && offers.holds(&spelling) =>
                {
                    guesses += 1;
                    offers.add(words.clone(), form);
                }
                _ => {}
            }
        }
    }
    if !known.is_empty() {
        offers.add(words, MatchRule::AnyWord(known));
    }
}

/// How to find `spelling` where a document is not cut at its ends alone. The likelier it is to
/// lie inside another word by chance, the stricter the form: しか is not the start of シカゴ.
fn open_form(typed: &str, spelling: &str, is_typed_script: bool) -> Option<MatchRule> {
    let (substring, words) =
        (MatchRule::Substring(spelling.into()), MatchRule::Words(spelling.into()));
    let length = spelling.chars().count();
    if is_typed_script && (has_rare_kana(spelling) || (has_rare_kana(typed) && length >= 3)) {
        return Some(substring);
    }
    let count = |script| spelling.chars().filter(|&c| Class::of(c) == script).count();
    let (hiragana, katakana) = (count(Class::Hiragana), count(Class::Katakana));
    if is_typed_script {
        (katakana == length && length >= 4).then_some(substring)
    } else if katakana == length {
        (length >= 5).then_some(words)
    } else if hiragana + katakana >= 3 {
        Some(if length >= 4 { substring } else { words })
    } else {
        None
    }
}

/// Whether `text` has kana that the tokenizer has seldom seen, and so cuts badly.
fn has_rare_kana(text: &str) -> bool {
    text.contains(['ゝ', 'ゞ', 'ヽ', 'ヾ', 'ゐ', 'ゑ', 'ヰ', 'ヱ', 'ヴ', 'ゔ'])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_other_script_is_sought_as_a_whole_word() {
        assert_eq!(offered(&Kana, "りんご", "青森のリンゴ"), ["りんご → [リンゴ]"]);
        assert_eq!(offered(&Kana, "歯ぶらし", "歯ブラシ"), ["齒ぶらし → 齒ブラシ"]);
        assert!(offered(&Kana, "しか", "シカゴ").is_empty());
    }

    #[test]
    fn pieces_are_tried_together() {
        assert_eq!(offered(&Kana, "白い|こん|ぴゅー|たー|の", "コンピューター").len(), 1);
    }

    #[test]
    fn a_particle_ends_a_noun_wherever_it_was_cut() {
        assert_eq!(offered(&Kana, "ね|この|写真", "ネコの写真"), ["ねこの → [ネコの]"]);
    }

    #[test]
    fn particles_have_no_other_script() {
        assert!(offered(&Kana, "駅|から", "カラの箱").is_empty());
        assert!(offered(&Kana, "タイ", "食べたい").is_empty());
    }

    #[test]
    fn edits_combine() {
        assert_eq!(offered(&Kana, "さーばー", "サーヴァの設定"), ["さーばー → [サーヴァ]"]);
    }
}
