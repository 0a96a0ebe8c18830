//! Korean nouns without the particles that are written onto them: 학교에서 and 학교.

use std::ops::ControlFlow::Continue;

use crate::normalize::Class;
use crate::search::expand::script::{is_all, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::spelling::MatchRule;
use crate::search::expand::typed::Typed;
use crate::search::expand::vocabulary::Terms;

const AFTER_ANY: &str =
    "에서 에게 에 께서 께 한테 부터 까지 보다 처럼 마다 조차 밖에 만큼 하고 의 도 만 들 입니다";
const AFTER_CONSONANT: &str = "은 을 이 과 으로 으로서 으로써 이나 이랑 이다";
const AFTER_VOWEL: &str = "는 를 가 와 로 로서 로써 나 랑";
/// These end many nouns too: 고양이, 사과, 회의.
const AMBIGUOUS: [char; 9] = ['이', '가', '과', '로', '의', '도', '만', '나', '랑'];
/// 학생들에게는 has three.
const MAX_PARTICLES: usize = 3;

pub(super) struct Korean;

impl Speller for Korean {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for index in 0..typed.words.len() {
            let word = typed.word(index);
            if !is_all(word, |class| class == Class::Hangul) || !offers.spend(4) {
                continue;
            }
            let words = index..index + 1;
            for noun in nouns(word) {
                let is_sure = word[noun.len()..].strip_prefix(AMBIGUOUS) != Some("");
                if is_sure && !is_one_char(noun) {
                    offers.add_if_held(words.clone(), MatchRule::Substring(noun.into()));
                    continue;
                }
                let mut others = Vec::new();
                offers.scan_prefix(Terms::Words, noun, |term| {
                    if term != word && (term == noun || nouns(term).contains(&noun)) {
                        others.push(term.to_owned());
                    }
                    Continue(())
                });
                // One syllable and a doubtful particle is most often a noun, unless the syllable
                // is closed, as in 책이.
                if is_sure || !is_one_char(noun) || final_consonant(noun).is_some() {
                    offers.add_held_words(words.clone(), others);
                    if is_sure {
                        offers.add_if_held(words.clone(), MatchRule::Words(noun.into()));
                    }
                }
            }
        }
    }
}

/// What `word` may be without one or more particles.
fn nouns(word: &str) -> Vec<&str> {
    let mut nouns = Vec::new();
    let mut last = vec![word];
    for _ in 0..MAX_PARTICLES {
        last = last.into_iter().flat_map(without_particle).collect();
        nouns.extend(&last);
    }
    nouns
}

fn without_particle(word: &str) -> impl Iterator<Item = &str> {
    const RIEUL: u32 = 8;
    let lists = [(AFTER_ANY, None), (AFTER_CONSONANT, Some(true)), (AFTER_VOWEL, Some(false))];
    lists.into_iter().flat_map(move |(particles, needs_consonant)| {
        particles.split(' ').filter_map(move |particle| {
            let noun = word.strip_suffix(particle).filter(|noun| !noun.is_empty())?;
            let consonant = final_consonant(noun);
            let agrees = needs_consonant.is_none_or(|needs| needs == consonant.is_some())
                || (consonant == Some(RIEUL) && particle.starts_with('로'));
            agrees.then_some(noun)
        })
    })
}

/// The number of the consonant that closes the last syllable.
fn final_consonant(word: &str) -> Option<u32> {
    const FINALS: u32 = 28;
    let syllable = u32::from(word.chars().next_back()?).checked_sub('가'.into())?;
    Some(syllable % FINALS).filter(|&consonant| consonant != 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn particles_come_off_where_they_agree() {
        assert_eq!(nouns("학생들에게는"), ["학생들에게", "학생들", "학생"]);
        assert_eq!(nouns("서울로"), ["서울"]);
        assert!(nouns("마을").is_empty() && nouns("사과").is_empty());
    }

    #[test]
    fn a_doubtful_noun_must_be_a_word() {
        assert_eq!(offered(&Korean, "학교에서", "학교 앞"), ["학교에서 → 학교"]);
        assert_eq!(offered(&Korean, "친구가", "친구를 만났다"), ["친구가 → [친구를]"]);
        assert!(offered(&Korean, "고양이", "고양시").is_empty());
    }
}
