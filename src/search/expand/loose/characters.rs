//! Variant characters that are too rare for the tokenizer's groups: 草 and 艸, 碗 and 盌.

use tantivy_han_spellings::CHARACTERS;

use super::substitution;
use crate::normalize::Class;
use crate::search::expand::script::{has, is_one_char};
use crate::search::expand::speller::{Offers, Speller};
use crate::search::expand::typed::Typed;

pub(super) struct RareCharacters;

impl Speller for RareCharacters {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let has_han = |index| has(typed.word(index), Class::is_han);
        for run in typed.runs(has_han, |index| typed.is_joined(index)) {
            for index in run.clone() {
                substitution::offer(typed, index..index + 1, variants, offers);
            }
            // The tokenizer does not know a word with a rare character, and cuts it apart.
            let is_cut = run.len() > 1 && run.clone().any(|index| is_one_char(typed.word(index)));
            if is_cut && !typed.is_sentence() {
                substitution::offer(typed, run, variants, offers);
            }
        }
    }
}

fn variants(character: char) -> impl Iterator<Item = char> {
    let variants = CHARACTERS.get(character.encode_utf8(&mut [0; 4])).unwrap_or_default();
    variants.chars().filter(|&it| it != ' ')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn rare_and_everyday_characters_find_each_other() {
        assert_eq!(offered(&RareCharacters, "草書", "艸書、艸木"), ["草書 → 艸書"]);
        assert_eq!(offered(&RareCharacters, "艸|書", "草書"), ["艸 → 草", "艸書 → 草書"]);
    }

    #[test]
    fn two_everyday_characters_stay_apart() {
        assert!(offered(&RareCharacters, "番號", "蕃號").is_empty());
    }
}
