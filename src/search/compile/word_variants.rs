//! The spellings of words that share a term, as 弁護 and 辯護 do.
//!
//! The word field finds them without help. But their units differ, and most of a score is in those.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::analyzed::AnalyzedQuery;
use crate::normalize::variants;
use crate::search::expand::{MatchRule, Relation, Spelling, Typed};
use crate::user::UserDictionary;

/// A long query seeks so many by their units, and the rest by their terms alone.
const MAX_SPELLINGS: usize = 64;

/// The other spellings of each of the user's groups, by its term.
#[derive(Clone)]
pub(super) struct WordVariants(Arc<FxHashMap<String, Vec<String>>>);

impl WordVariants {
    pub fn new(dictionary: &UserDictionary) -> Self {
        let mut groups = FxHashMap::<_, Vec<_>>::default();
        for (spelling, term) in dictionary.lexicon().iter().flat_map(|it| &it.terms) {
            groups.entry(term.clone()).or_default().push(spelling.clone());
        }
        groups.values_mut().for_each(|spellings| spellings.sort_unstable());
        Self(groups.into())
    }

    /// Those of the words of `query`, which was `typed` so.
    pub fn spellings(&self, query: &AnalyzedQuery, typed: &Typed) -> Vec<Spelling> {
        let mut found = Vec::new();
        for word in &query.words {
            let own = self.0.get(&word.text).into_iter().flatten().map(String::as_str);
            let mut others =
                own.chain(variants::spellings_of(&word.text).iter().copied()).peekable();
            let bytes = word.offset_from..word.offset_to;
            let words = typed.words_over(bytes.clone());
            if others.peek().is_none() || words.is_empty() {
                continue;
            }
            let as_typed = query.term(query.units_in(&bytes));
            for other in others.chain([&*word.text]).filter(|&other| other != as_typed) {
                let rule = MatchRule::Words(other.into());
                found.push(Spelling { words: words.clone(), rule, relation: Relation::Variant });
            }
        }
        found.truncate(MAX_SPELLINGS);
        found
    }
}
