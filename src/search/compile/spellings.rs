//! How a field matches another spelling, and what that is worth.

use std::sync::Arc;

use tantivy::schema::Field;
use tantivy::{Score, Term};

use super::analyzed::AnalyzedQuery;
use super::forms;
use crate::normalize::Class;
use crate::query::WEIGHTS;
use crate::search::expand::{MatchRule, Relation, Spelling};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::Node;
use crate::search::plan::pattern::{Annotated, Guarded, Key, Phrase};

/// More terms than this are read as one set, which tells neither how often nor how early.
const MAX_COUNTED_TERMS: usize = 8;

/// Its keys and patterns are of the gram field, apart from those with a boost of 0.
/// Without idfs, it scores at most 1.
pub(super) fn node(analyzers: &FieldAnalyzers, rule: &MatchRule) -> Option<Node> {
    let read =
        |source| Some(AnalyzedQuery::new(analyzers, source)).filter(|it| !it.units.is_empty());
    match rule {
        MatchRule::Substring(source) => Some(substring(&read(source)?).into()),
        MatchRule::Prefix(source) => Some(read(source)?.prefix().into()),
        MatchRule::Words(source) => words(&read(source)?),
        MatchRule::AnyUnit(terms) => any_of(analyzers.grams.field, terms),
        MatchRule::AnyWord(terms) => {
            let substrings = terms.iter().filter_map(|term| Some(substring(&read(term)?).into()));
            Some(as_words(Node::dis_max(substrings)?, any_of(analyzers.field(), terms)?))
        }
        MatchRule::Followed { word, by } => followed(analyzers, word, by),
        MatchRule::Form(form) => forms::node(analyzers, form),
        MatchRule::Punctuated(source) => Some(punctuated(&read(source)?)),
        MatchRule::Interrupted(word) => interrupted(&read(word)?),
        #[cfg(feature = "sound")]
        MatchRule::All(rules) => {
            let nodes = rules.iter().map(|rule| node(analyzers, rule));
            Some(Node::all(nodes.collect::<Option<Vec<_>>>()?)?.boosted(1.0 / rules.len() as Score))
        }
    }
}

/// What a spelling earns of what the typed characters would have.
pub(super) fn worth(spelling: &Spelling) -> Score {
    match spelling.relation {
        Relation::Variant | Relation::Synonym | Relation::LongVowel => WEIGHTS.variant,
        Relation::SameValue => WEIGHTS.variant / WEIGHTS.part_of_value,
        #[cfg(feature = "sound")]
        Relation::Sound => WEIGHTS.sound,
        #[cfg(feature = "sound")]
        Relation::NearSound => WEIGHTS.near_sound,
        Relation::Completion if is_faithful(spelling) => WEIGHTS.prefix,
        Relation::Completion => WEIGHTS.completion,
        Relation::Correction { rank } => {
            WEIGHTS.correction * WEIGHTS.next_correction.powi(rank.into())
        }
    }
}

/// Whether it is what was typed, and no guess at it. Only such a spelling makes a whole match.
pub(super) fn is_faithful(spelling: &Spelling) -> bool {
    match spelling.relation {
        Relation::Variant | Relation::Synonym | Relation::SameValue | Relation::LongVowel => true,
        Relation::Completion => matches!(spelling.rule, MatchRule::Prefix(_)),
        _ => false,
    }
}

/// Whether it is one kana and its auxiliary.
pub(super) fn is_kana_form(rule: &MatchRule) -> bool {
    matches!(rule, MatchRule::Followed { word, .. } if word.starts_with(|c| Class::of(c).is_kana()))
}

/// Whether a document that matches `rule` has the typed `gram` for that reason alone.
pub(super) fn holds(rule: &MatchRule, gram: &str) -> bool {
    match rule {
        MatchRule::Substring(source)
        | MatchRule::Words(source)
        | MatchRule::Punctuated(source)
        | MatchRule::Followed { word: source, .. } => has_gram(source, gram),
        MatchRule::AnyWord(words) => words.iter().all(|word| has_gram(word, gram)),
        MatchRule::AnyUnit(_) | MatchRule::Prefix(_) | MatchRule::Form(_) => false,
        MatchRule::Interrupted(_) => gram.chars().count() == 1,
        #[cfg(feature = "sound")]
        MatchRule::All(rules) => rules.iter().any(|rule| holds(rule, gram)),
    }
}

/// A run of letters or digits is one unit, so 04月 does not have the 4 of 4月.
fn has_gram(source: &str, gram: &str) -> bool {
    let is_boundary = |at: usize| {
        let (before, after) = (source[..at].chars().next_back(), source[at..].chars().next());
        before
            .map(Class::of)
            .filter(|class| class.is_run())
            .is_none_or(|class| after.map(Class::of) != Some(class))
    };
    source.match_indices(gram).any(|(at, _)| is_boundary(at) && is_boundary(at + gram.len()))
}

fn substring(query: &AnalyzedQuery) -> Phrase {
    query.substring(query.all())
}

fn any_of(field: Field, terms: &[String]) -> Option<Node> {
    let terms = Vec::from_iter(terms.iter().map(|term| Term::from_field_text(field, term)));
    match terms.len() {
        ..=MAX_COUNTED_TERMS => Node::dis_max(terms.into_iter().map(Key::Term).map(Node::Key)),
        _ => Some(Node::Key(Key::AnyOf(terms))),
    }
}

fn words(query: &AnalyzedQuery) -> Option<Node> {
    let substring = Node::from(substring(query));
    match query.whole_words() {
        _ if !query.has_all_words() => None,
        Some(words) if query.are_words_enough() => Some(as_words(substring, words)),
        words => Node::all([substring].into_iter().chain(words.map(Node::condition))),
    }
}

/// The `substring` tells how often and how early, and the `words` tell what to mark.
fn as_words(substring: Node, words: Node) -> Node {
    Node::All(vec![substring.unmarked(), words.boosted(0.0)])
}

fn followed(analyzers: &FieldAnalyzers, word: &str, followers: &[&str]) -> Option<Node> {
    let with = |follower: &&str| {
        substring(&AnalyzedQuery::new(analyzers, &[word, follower].concat())).into()
    };
    let substrings = Node::dis_max(followers.iter().map(with))?;
    // Only a field that has words of one unit can confirm it.
    let word = AnalyzedQuery::new(analyzers, word).whole_words();
    Node::all([substrings].into_iter().chain(word.map(Node::condition)))
}

/// The source, where its punctuation is required.
fn punctuated(query: &AnalyzedQuery) -> Node {
    if let Some(phrase) = query.with_breaks() {
        return phrase.into();
    }
    let breaks = (0..).zip(query.units.windows(2)).filter(|(_, two)| !two[1].is_joined);
    let pairs = breaks.map(|(at, two)| (at, query.key(&[&*two[0].term, &two[1].term].concat())));
    Node::Pattern(Arc::new(Guarded::new(substring(query), pairs)))
}

fn interrupted(query: &AnalyzedQuery) -> Option<Node> {
    let word = Vec::from_iter(query.units.iter().flat_map(|unit| unit.term.chars()));
    let pattern = || Annotated::new(query.analyzers.grams.field, &word, query.break_key());
    (word.len() > 1).then(|| Node::Pattern(Arc::new(pattern())))
}
