//! The other spellings of one query.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tantivy::schema::Field;

use super::stretch::Stretch;
use crate::search::expand::{
    Budget, Expander, MatchRule, Relation, SPELLINGS, Spelling, Typed, Vocabulary,
};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::Typo;
use crate::search::syntax::{Role, Tree, are_neighbours};

/// A side of `OR` is compiled twice: to rank by it, and to let it match by itself.
const FREE_USES: usize = 2;

pub(super) struct Expansions<'a> {
    expander: Expander,
    vocabulary: &'a dyn Vocabulary,
    budget: Budget,
    /// How many stretches have yet to take their share of the budget.
    stretches_left: usize,
    /// The chunk at the end of the query, if typing may go on there.
    unfinished: Option<&'a str>,
    /// By the text and the words of each stretch.
    known: FxHashMap<(String, Vec<Range<usize>>), Known>,
    /// How many more spellings may be given out for stretches that a query repeats.
    repeats_left: usize,
    /// The fields in which other spellings were sought.
    pub fields: Vec<Field>,
    pub typos: Vec<Typo>,
}

struct Known {
    spellings: Vec<Spelling>,
    uses: usize,
}

impl<'a> Expansions<'a> {
    /// For a `tree` that was `typed` so.
    pub fn new(
        tree: &'a Tree,
        typed: &str,
        expander: Expander,
        vocabulary: &'a dyn Vocabulary,
    ) -> Self {
        Self {
            unfinished: tree.last_chunk().filter(|chunk| expander.prefix && typed.ends_with(chunk)),
            expander,
            vocabulary,
            budget: Budget::default(),
            stretches_left: stretches(tree),
            known: FxHashMap::default(),
            repeats_left: SPELLINGS,
            fields: Vec::new(),
            typos: Vec::new(),
        }
    }

    /// Those of a stretch that is searched for in `fields`. They are worked out and charged once.
    pub fn of(
        &mut self,
        stretch: &Stretch,
        typed: &Typed,
        fields: &[&FieldAnalyzers],
    ) -> Vec<Spelling> {
        for field in fields.iter().map(|analyzers| analyzers.field()) {
            if !self.fields.contains(&field) {
                self.fields.push(field);
            }
        }
        if !self.expander.is_on() {
            return Vec::new();
        }
        let known =
            self.known.entry((typed.text.into(), typed.words.into())).or_insert_with(|| {
                let is_unfinished = typed.text.rsplit(' ').next() == self.unfinished;
                let typed = Typed { is_unfinished, ..*typed };
                let reserved = self.budget.reserve_for_others(self.stretches_left);
                let spellings = self.expander.spellings(&typed, self.vocabulary, &mut self.budget);
                self.budget.release(reserved);
                self.stretches_left = self.stretches_left.saturating_sub(1);
                Known { spellings, uses: 0 }
            });
        self.typos.extend(typos(stretch, typed, &known.spellings));
        known.uses += 1;
        if known.uses > FREE_USES {
            let Some(left) = self.repeats_left.checked_sub(known.spellings.len()) else {
                return Vec::new();
            };
            self.repeats_left = left;
        }
        known.spellings.clone()
    }
}

/// How many stretches of `tree` may have other spellings.
fn stretches(tree: &Tree) -> usize {
    match tree {
        Tree::Boost(tree, _) => stretches(tree),
        Tree::Group(members) => (members.chunk_by(are_neighbours).map(|chunk| &chunk[0]))
            .filter(|(role, _)| *role != Role::Excluded)
            .map(|(_, tree)| stretches(tree))
            .sum(),
        _ => tree.as_chunk().is_some().into(),
    }
}

/// The corrections among the `spellings` of a stretch, for words that nothing else explains.
fn typos(stretch: &Stretch, typed: &Typed, spellings: &[Spelling]) -> impl Iterator<Item = Typo> {
    let explains = |spelling: &Spelling| match spelling.relation {
        Relation::Synonym => true,
        // Pinyin and romaji are no misspelt English.
        #[cfg(feature = "sound")]
        Relation::Sound => {
            typed.span(spelling.words.clone()).is_ascii()
                && !matches!(spelling.rule, MatchRule::All(_))
        }
        _ => false,
    };
    let text = |spelling: &Spelling| match (&spelling.rule, spelling.relation) {
        (MatchRule::Substring(text), Relation::Correction { .. } | Relation::LongVowel) => {
            Some(text.clone())
        }
        _ => None,
    };
    spellings.chunk_by(|a, b| a.words == b.words).filter_map(move |same| {
        let (words, corrections) = (&same[0].words, Vec::from_iter(same.iter().filter_map(text)));
        if corrections.is_empty()
            || spellings.iter().any(|it| it.words.contains(&words.start) && explains(it))
        {
            return None;
        }
        let chunk =
            stretch.sources.get(stretch.chunks_over(&typed.words[words.start]).start)?.clone();
        Some(Typo { typed: typed.span(words.clone()).into(), chunk, corrections })
    })
}
