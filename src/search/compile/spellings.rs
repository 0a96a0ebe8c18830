//! How a field matches another spelling, and what that is worth.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use tantivy::schema::Field;
use tantivy::{Score, Term};

use super::analyzed::{AnalyzedQuery, Unit};
use super::evidence::Evidence;
use crate::normalize::Class;
use crate::search::expand::{MatchRule, Relation, Spelling, Typed};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::pattern::{Annotated, Guarded, Key, Phrase, Spot};
use crate::search::plan::{Node, Scale};

/// What a spelling is worth among free words, as a multiple of the typed evidence that it lacks.
const VARIANT: Score = 0.6;
const SYNONYM: Score = 0.85;
/// What each of these is worth, as a multiple of a variant.
const COMPLETION: Score = 0.6;
#[cfg(feature = "sound")]
const NEAR_SOUND: Score = 0.4;
/// A form of grammar, as して is of する. Most Japanese texts have it, and if it weighed more, it
/// would be sought in them all.
const GRAMMAR: Score = 0.02;
/// What a correction is worth, as a multiple of the one before it.
/// The first is worth a synonym.
const NEXT_CORRECTION: Score = 0.5;
/// What ー for a dash is worth, as a multiple of a synonym. A dash is not indexed, so サ－バ－ as
/// typed finds サバ, which must rank lower.
const LONG_VOWEL: Score = 2.0;

/// Next to a Han numeral, any of these makes a longer number.
const NUMERALS: &str = "〇零一二兩三四五六七八九十廿卅百千萬億兆";
/// Next to digits, only these do: 1萬5000, 25萬.
const MULTIPLIERS: &str = "百千萬億兆";

/// The highlighter marks the keys and patterns of the node, except what is `unmarked`.
pub(super) fn node(analyzers: &FieldAnalyzers, rule: &MatchRule) -> Option<Node> {
    let read =
        |source| Some(AnalyzedQuery::new(analyzers, source)).filter(|it| !it.units.is_empty());
    match rule {
        MatchRule::Substring(source) => Some(substring(&read(source)?).into()),
        MatchRule::Prefix(source) => Some(read(source)?.prefix().into()),
        MatchRule::Words(source) => words(&read(source)?),
        MatchRule::AnyUnit(terms) => any_of(analyzers.grams.field, terms),
        MatchRule::AnyWord(terms) => any_of(analyzers.field(), terms),
        MatchRule::Followed { word, by } => followed(analyzers, word, by),
        MatchRule::Number(source) => Some(number(&read(source)?)),
        MatchRule::Punctuated(source) => Some(punctuated(&read(source)?)),
        MatchRule::Interrupted(word) => interrupted(&read(word)?),
        #[cfg(feature = "sound")]
        MatchRule::All(rules) => {
            Node::all(rules.iter().map(|rule| node(analyzers, rule)).collect::<Option<Vec<_>>>()?)
        }
    }
}

/// A clause for each part of a stretch that has other `spellings`, after its bytes. Each stands in
/// for the `evidence` of the typed words.
pub(super) fn substitutes(
    analyzers: &FieldAnalyzers,
    spellings: &[Spelling],
    typed: &Typed,
    evidence: &[Evidence],
    is_grammar: impl Fn(Range<usize>) -> bool,
) -> Vec<(Range<usize>, Node)> {
    let mut by_bytes = BTreeMap::<_, Vec<Node>>::new();
    for spelling in spellings {
        let (start, end) =
            (typed.words[spelling.words.start].start, typed.words[spelling.words.end - 1].end);
        let replaced = evidence.iter().filter(|it| start <= it.bytes.start && it.bytes.end <= end);
        if let Some(node) = substitute(analyzers, spelling, distinct(replaced)) {
            let is_variant = matches!(spelling.relation, Relation::Variant);
            let is_grammar = is_kana_form(&spelling.rule) || is_variant && is_grammar(start..end);
            let node = node.boosted(if is_grammar { GRAMMAR } else { 1.0 });
            by_bytes.entry((start, end)).or_default().push(node);
        }
    }
    by_bytes.into_iter().map(|((start, end), nodes)| (start..end, Node::DisMax(nodes))).collect()
}

/// A pair may be a word and a whole chunk too. It is then one clause, with the highest weight.
fn distinct<'e>(evidence: impl Iterator<Item = &'e Evidence>) -> Vec<&'e Evidence> {
    let key = |it: &&'e Evidence| (it.bytes.start, it.field, &it.term, it.is_early());
    let mut all = Vec::from_iter(evidence);
    all.sort_by(|a, b| key(a).cmp(&key(b)).then(b.weight.total_cmp(&a.weight)));
    all.dedup_by(|a, b| key(a) == key(b));
    all
}

/// `spelling`, in place of the `replaced` evidence that it does not share. The more it shares, the
/// less it adds: the units of 売り上げ already bring it close to 売上.
fn substitute(
    analyzers: &FieldAnalyzers,
    spelling: &Spelling,
    replaced: Vec<&Evidence>,
) -> Option<Node> {
    let node = node(analyzers, &spelling.rule)?;
    let (shared, lacking): (Vec<_>, Vec<_>) = replaced.into_iter().partition(|evidence| {
        evidence.field == analyzers.grams.field
            && holds(&spelling.rule, &evidence.term.replace(' ', ""))
    });
    let (lacking_early, lacking): (Vec<_>, Vec<_>) =
        lacking.into_iter().partition(|it| it.is_early());
    let sum = |all: &[&Evidence]| {
        Node::Any(all.iter().map(|it| it.node.clone().boosted(it.weight)).collect())
    };
    let (scale, discount) = worth(spelling.relation);
    Some(match scale {
        Scale::AtMost => {
            let weight = |all: &[&Evidence]| {
                all.iter().filter(|it| !it.is_early()).map(|it| it.weight).sum::<Score>()
            };
            let share = weight(&lacking) / (weight(&shared) + weight(&lacking)).max(Score::EPSILON);
            node.instead_of(sum(&lacking), Scale::AtMost).boosted(VARIANT * discount * share)
        }
        Scale::Equal => {
            let early = node.early().map(|it| it.instead_of(sum(&lacking_early), Scale::Equal));
            let node = node.instead_of(sum(&lacking), Scale::Equal);
            Node::all([node].into_iter().chain(early))?.boosted(SYNONYM * discount)
        }
    })
}

/// `spelling`, in place of a `typed` word that every hit must have in some spelling.
pub(super) fn for_required_word(spelling: Node, relation: Relation, typed: Node) -> Node {
    let (scale, discount) = worth(relation);
    spelling.instead_of(typed, scale).boosted(discount)
}

/// How a spelling's score follows that of the typed words, and a factor for the less likely kinds.
///
/// By BM25 alone the rarer correction would win, where the commoner is the likelier.
fn worth(relation: Relation) -> (Scale, Score) {
    match relation {
        Relation::Variant => (Scale::AtMost, 1.0),
        #[cfg(feature = "sound")]
        Relation::Sound => (Scale::AtMost, 1.0),
        #[cfg(feature = "sound")]
        Relation::NearSound => (Scale::AtMost, NEAR_SOUND),
        Relation::Completion => (Scale::AtMost, COMPLETION),
        Relation::Synonym | Relation::SameNumber => (Scale::Equal, 1.0),
        Relation::LongVowel => (Scale::Equal, LONG_VOWEL),
        Relation::Correction { rank } => (Scale::Equal, NEXT_CORRECTION.powi(rank.into())),
    }
}

/// Whether it is one kana and its auxiliary.
fn is_kana_form(rule: &MatchRule) -> bool {
    matches!(rule, MatchRule::Followed { word, .. } if word.starts_with(|c| Class::of(c).is_kana()))
}

/// Whether a document that matches `rule` has the typed `gram` for that reason alone.
fn holds(rule: &MatchRule, gram: &str) -> bool {
    match rule {
        MatchRule::Substring(source)
        | MatchRule::Words(source)
        | MatchRule::Number(source)
        | MatchRule::Punctuated(source)
        | MatchRule::Followed { word: source, .. } => has_gram(source, gram),
        MatchRule::AnyWord(words) => words.iter().all(|word| has_gram(word, gram)),
        MatchRule::AnyUnit(_) | MatchRule::Prefix(_) => false,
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
    (!terms.is_empty()).then_some(Node::Key(Key::AnyOf(terms)))
}

fn words(query: &AnalyzedQuery) -> Option<Node> {
    match query.whole_words() {
        _ if !query.has_all_words() => None,
        Some(words) if query.are_words_enough() => Some(words),
        words => Node::all([substring(query).into()].into_iter().chain(words.map(Node::unmarked))),
    }
}

fn followed(analyzers: &FieldAnalyzers, word: &str, followers: &[&str]) -> Option<Node> {
    let with = |follower: &&str| {
        substring(&AnalyzedQuery::new(analyzers, &[word, follower].concat())).into()
    };
    let substrings = Node::dis_max(followers.iter().map(with))?;
    // Only a field that has words of one unit can confirm it.
    let word = AnalyzedQuery::new(analyzers, word).whole_words();
    Node::all([substrings].into_iter().chain(word.map(Node::unmarked)))
}

fn number(query: &AnalyzedQuery) -> Node {
    let has_pairs = query.analyzers.layout.has_pairs();
    let (first, last) = (&query.units[0], &query.units[query.units.len() - 1]);
    let neighbours = |unit: &Unit| match unit.class {
        Class::Numeral => NUMERALS.chars(),
        Class::Digit => MULTIPLIERS.chars(),
        _ => "".chars(),
    };
    // Where there are pairs, only they tell 十五 from 十、五.
    let is_paired = |unit: &Unit| has_pairs && unit.class.is_cjk();
    let before = neighbours(first).map(|numeral| {
        let rest = if is_paired(first) { &first.term } else { "" };
        (Spot::FromStart(-1), query.key(&format!("{numeral}{rest}")))
    });
    let after = neighbours(last).map(|numeral| match is_paired(last) {
        true => (Spot::FromEnd(-1), query.key(&format!("{}{numeral}", last.term))),
        false => (Spot::FromEnd(0), query.key(&numeral.to_string())),
    });
    Node::Pattern(Arc::new(Guarded::new(substring(query), before.chain(after))))
}

/// The source, where its punctuation is required.
fn punctuated(query: &AnalyzedQuery) -> Node {
    if let Some(phrase) = query.with_breaks() {
        return phrase.into();
    }
    let breaks = (0..).zip(query.units.windows(2)).filter(|(_, two)| !two[1].is_joined);
    let pairs = breaks
        .map(|(at, two)| (Spot::FromStart(at), query.key(&[&*two[0].term, &two[1].term].concat())));
    Node::Pattern(Arc::new(Guarded::new(substring(query), pairs)))
}

fn interrupted(query: &AnalyzedQuery) -> Option<Node> {
    let word = Vec::from_iter(query.units.iter().flat_map(|unit| unit.term.chars()));
    let pattern = || Annotated::new(query.analyzers.grams.field, &word, query.break_key());
    (word.len() > 1).then(|| Node::Pattern(Arc::new(pattern())))
}
