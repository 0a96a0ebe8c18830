//! The other spellings of one query.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tantivy::schema::Field;

use super::Request;
use super::strict::are_neighbours;
use crate::search::expand::{Budget, Expander, SPELLINGS, Spelling, Typed, Vocabulary};
use crate::search::field::FieldAnalyzers;
use crate::search::syntax::{Role, Tree};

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
}

struct Known {
    spellings: Vec<Spelling>,
    uses: usize,
}

impl<'a> Expansions<'a> {
    /// For a `request` that was `typed` so.
    pub fn new(
        request: &'a Request,
        typed: &str,
        expander: Expander,
        vocabulary: &'a dyn Vocabulary,
    ) -> Self {
        let (stretches_left, last_chunk) = match request {
            Request::EveryWord(tree) | Request::EnoughWords(tree) => {
                (stretches(tree), last_chunk(tree))
            }
            Request::AnyTerm(text) => (1, text.split_whitespace().next_back()),
        };
        Self {
            unfinished: last_chunk.filter(|chunk| expander.prefix && typed.ends_with(chunk)),
            expander,
            vocabulary,
            budget: Budget::default(),
            stretches_left,
            known: FxHashMap::default(),
            repeats_left: SPELLINGS,
            fields: Vec::new(),
        }
    }

    /// Those of a stretch that is searched for in `fields`. They are worked out and charged once.
    pub fn of(&mut self, typed: &Typed, fields: &[&FieldAnalyzers]) -> Vec<Spelling> {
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
        known.uses += 1;
        if known.uses > FREE_USES {
            let Some(left) = self.repeats_left.checked_sub(known.spellings.len()) else {
                return Vec::new();
            };
            self.repeats_left = left;
        }
        known.spellings.clone()
    }

    /// Each stretch that was asked about, with its spellings, in no one order.
    pub fn all(&self) -> impl Iterator<Item = (Typed<'_>, &[Spelling])> {
        (self.known.iter())
            .map(|((text, words), known)| (Typed::new(text, words), &*known.spellings))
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

fn last_chunk(tree: &Tree) -> Option<&str> {
    match tree {
        Tree::Group(members) => members
            .last()
            .filter(|(role, _)| *role != Role::Excluded)
            .and_then(|it| last_chunk(&it.1)),
        _ => tree.as_chunk().map(|chunk| &*chunk.text),
    }
}
