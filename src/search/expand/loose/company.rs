//! The legal form of a Japanese company, in full or in brackets: 株式会社青空, (株)青空 and 青空㈱.

use std::ops::Range;

use crate::search::expand::script::is_particle;
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;

/// Each form and its abbreviation, in normalised characters. ㈱ has become (株).
#[rustfmt::skip]
const FORMS: [(&str, &str); 18] = [
    ("株式會社", "株"), ("有限會社", "有"), ("合同會社", "同"), ("合資會社", "資"), ("合名會社", "名"),
    ("相互會社", "相"), ("一般社團法人", "一社"), ("一般財團法人", "一財"), ("公益社團法人", "公社"),
    ("公益財團法人", "公財"), ("社團法人", "社"), ("財團法人", "財"), ("醫療法人", "醫"), ("學校法人", "學"),
    ("社會福祉法人", "福"), ("宗教法人", "宗"), ("獨立行政法人", "獨"), ("特定非營利活動法人", "特非"),
];
const MAX_WORDS_IN_NAME: usize = 6;

pub(super) struct CompanyForms;

impl Speller for CompanyForms {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        if !typed.text.contains(['社', '法', '(', ')']) {
            return;
        }
        let mut start = 0;
        while start < typed.words.len() {
            let Some((form, spellings)) = form_at(typed, start) else {
                start += 1;
                continue;
            };
            if typed.span(form.clone()) != spellings.0 {
                offers.add_if_held(form.clone(), MatchRule::Substring(spellings.0.into()));
            }
            for name in names_beside(typed, &form) {
                let words = name.start.min(form.start)..name.end.max(form.end);
                offer(typed, words, typed.span(name), spellings, offers);
            }
            start = form.end;
        }
    }
}

/// The words of the form that starts at the word `start`, and its two spellings.
fn form_at(typed: &Typed, start: usize) -> Option<(Range<usize>, (&'static str, &'static str))> {
    let word = &typed.words[start];
    // The word of ㈱ includes its brackets.
    let offset = word.start + usize::from(typed.word(start).starts_with('('));
    let (before, text) = typed.text.split_at(offset);
    FORMS.into_iter().find_map(|(full, short)| {
        let is_closed = |rest: &str| rest.starts_with(')');
        let is_short = before.ends_with('(') && text.strip_prefix(short).is_some_and(is_closed);
        let length =
            text.starts_with(full).then_some(full.len()).or(is_short.then_some(short.len()))?;
        Some((typed.words_over(offset..offset + length), (full, short)))
    })
}

/// The words after the `form` and those before it, as far as a space or a particle.
fn names_beside(typed: &Typed, form: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let is_name = |index: usize| !is_particle(typed.word(index));
    let after = (form.end..typed.words.len())
        .take_while(|&it| is_name(it) && (it == form.end || typed.is_joined(it)))
        .take(MAX_WORDS_IN_NAME);
    let before = (0..form.start)
        .rev()
        .take_while(|&it| is_name(it) && (it + 1 == form.start || typed.is_joined(it + 1)))
        .take(MAX_WORDS_IN_NAME);
    let names = [form.end..form.end + after.count(), form.start - before.count()..form.start];
    names.into_iter().filter(|name| !name.is_empty())
}

/// One character says nothing by itself, so it is sought beside the name, with its bracket.
fn offer(
    typed: &Typed,
    words: Range<usize>,
    name: &str,
    (full, short): (&str, &str),
    offers: &mut Offers,
) {
    for text in [format!("{full} {name}"), format!("{name} {full}")] {
        if text.replace(' ', "") != typed.span(words.clone()) {
            offers.add_if_held(words.clone(), MatchRule::Substring(text));
        }
    }
    for text in [format!("{short}){name}"), format!("{name}({short}")] {
        if !typed.span(words.clone()).contains(&text) && offers.may_hold(&text) {
            offers.add(words.clone(), MatchRule::Punctuated(text));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normalize::normalize;
    use crate::search::expand::testing::offered;

    #[test]
    fn the_forms_are_normalised() {
        let all = String::from_iter(FORMS.iter().flat_map(|it| [it.0, it.1]));
        assert_eq!(normalize(&all), all);
    }

    #[test]
    fn an_abbreviation_is_sought_on_either_side_of_the_name() {
        assert_eq!(
            offered(&CompanyForms, "株式|会社|青空|の|住所", "㈱青空"),
            ["株式會社青空 → 株)青空", "株式會社青空 → 青空(株"]
        );
    }

    #[test]
    fn only_brackets_make_an_abbreviation() {
        assert_eq!(offered(&CompanyForms, "(有)", "有限会社"), ["有 → 有限會社"]);
        assert!(offered(&CompanyForms, "会社|の|株", "株式会社").is_empty());
    }
}
