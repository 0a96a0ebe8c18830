//! What the last word may be the start of: Python for py.
//!
//! Chinese and Japanese text needs nothing here, as any start of it is a substring. A kind that
//! respells a word completes its own spellings.

use super::speller::{Offers, Speller};
use super::spelling::{MatchRule, Relation};
use super::typed::Typed;
use crate::normalize::Class;

pub(super) struct Completion;

impl Speller for Completion {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let end = typed.words.len();
        if typed.may_go_on_at(end) && typed.text.ends_with(|c| Class::of(c).is_run()) {
            let rule = MatchRule::Prefix(typed.word(end - 1).into());
            offers.add_as(Relation::Completion, end - 1..end, rule);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    #[test]
    fn only_a_run_at_the_very_end_goes_on() {
        assert_eq!(offered(&Completion, "ja py…", ""), ["py → py*"]);
        for query in ["py", "py.…", "py|教…"] {
            assert!(offered(&Completion, query, "").is_empty(), "{query}");
        }
    }
}
