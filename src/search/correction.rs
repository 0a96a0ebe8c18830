//! Writes a query as it was probably meant.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::schema::{Field, Value};
use tantivy::{DocAddress, DocSet, Searcher, TERMINATED, TantivyDocument};
use unicode_normalization::UnicodeNormalization;

use super::compile::{Request, Settings};
use super::expand::{DASHES, EmptyVocabulary, MatchRule, Relation, Spelling, Typed};
use super::plan::Plan;
use super::planner::Planner;
use super::scorers::PlanWeight;
use super::syntax::{Literal, Role, Tree};
use crate::normalize::{Class, normalize};

/// Some typed words, and what may have been meant.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Typo {
    typed: String,
    /// In normalised characters, the likeliest first.
    corrections: Vec<String>,
}

pub(super) fn of(
    planner: &Planner,
    filters: &[Arc<dyn Query>],
    searcher: &Searcher,
) -> tantivy::Result<Option<String>> {
    let Planner { settings, typed: query, request, .. } = planner;
    let fields = request.respell(query, settings, &EmptyVocabulary::default(), |_, _| {});
    let vocabulary = planner.vocabulary_of(&fields, searcher.segment_readers())?;
    let mut typos = Vec::new();
    request.respell(query, settings, &vocabulary, |typed, spellings| {
        typos.extend(self::typos(typed, spellings));
    });
    typos.sort_unstable();

    let mut replacements = Vec::new();
    for Typo { typed, corrections } in typos {
        for meant in corrections {
            // The terms of an index also tell of documents that are deleted or filtered out.
            let plan = quoted(settings, &meant, &fields);
            let Some(hit) = first_hit(plan, filters, searcher)? else { continue };
            let text = for_display(query, &typed, &meant, || stored(searcher, hit, &fields));
            replacements.extend(places(query, &typed, &meant).map(|it| (it, text.clone())));
            break;
        }
    }
    Ok(Some(replace(query, replacements)).filter(|text| text != query))
}

/// The corrections among the `spellings` of a stretch, for words that nothing else explains.
fn typos(typed: &Typed, spellings: &[Spelling]) -> Vec<Typo> {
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
    let is_explained = |words: &Range<usize>| {
        spellings.iter().any(|it| it.words.contains(&words.start) && explains(it))
    };
    let text = |spelling: &Spelling| match (&spelling.rule, spelling.relation) {
        (MatchRule::Substring(text), Relation::Correction { .. } | Relation::LongVowel) => {
            Some(text.clone())
        }
        _ => None,
    };
    (spellings.chunk_by(|a, b| a.words == b.words))
        .map(|same| (&same[0].words, Vec::from_iter(same.iter().filter_map(text))))
        .filter(|(words, corrections)| !corrections.is_empty() && !is_explained(words))
        .map(|(words, corrections)| Typo { typed: typed.span(words.clone()).into(), corrections })
        .collect()
}

/// The plan that finds `text` in any of the `fields`.
fn quoted(settings: &Settings, text: &str, fields: &[Field]) -> Plan {
    let in_field = |&field: &Field| {
        let field = Some(settings.schema.get_field_name(field).into());
        let literal = Literal { field, text: text.into(), is_quoted: true, ..Literal::default() };
        (Role::Optional, Tree::Literal(literal))
    };
    let request = Request::EveryWord(Tree::Group(fields.iter().map(in_field).collect()));
    let compiled = request.plan(text, settings, &EmptyVocabulary::default());
    compiled.expect("any text can be sought in a text field").0
}

fn first_hit(
    plan: Plan,
    filters: &[Arc<dyn Query>],
    searcher: &Searcher,
) -> tantivy::Result<Option<DocAddress>> {
    let scoring = EnableScoring::disabled_from_searcher(searcher);
    let weight = PlanWeight::new(Arc::new(plan), filters, scoring)?;
    for (segment, ordinal) in searcher.segment_readers().iter().zip(0..) {
        let mut hits = weight.scorer(segment, 1.0)?;
        while hits.doc() != TERMINATED {
            if !segment.is_deleted(hits.doc()) {
                return Ok(Some(DocAddress::new(ordinal, hits.doc())));
            }
            hits.advance();
        }
    }
    Ok(None)
}

/// What a document stores in `fields`. It only hints at a script, so it may as well be nothing.
fn stored(searcher: &Searcher, address: DocAddress, fields: &[Field]) -> String {
    let document = searcher.doc::<TantivyDocument>(address).unwrap_or_default();
    let values = fields.iter().flat_map(|&field| document.get_all(field));
    values.filter_map(|value| value.as_str()).collect()
}

/// `meant`, which is normalised, as whoever typed the `query` would write it.
fn for_display(query: &str, typed: &str, meant: &str, hit: impl FnOnce() -> String) -> String {
    let typed = Vec::from_iter(typed.nfkc());
    let is_typed = |at: usize, c: char| {
        typed.get(at).is_some_and(|own| normalize(&own.to_string()) == c.to_string())
    };
    if meant.starts_with(|c| Class::of(c).is_han()) {
        // A homophone is as long as the typed text, whose own characters stay.
        let written = in_script(query, meant, hit);
        let characters = meant.chars().zip(written.chars()).enumerate();
        characters
            .map(|(at, (c, written))| if is_typed(at, c) { typed[at] } else { written })
            .collect()
    } else if typed.iter().all(|c| c.is_uppercase()) {
        meant.to_uppercase()
    } else {
        // Each letter takes the case of the typed one that it is, counting from either end.
        let shifted = |at: usize| (at + typed.len()).checked_sub(meant.chars().count());
        let letter = |(at, c): (usize, char)| match [Some(at), shifted(at)]
            .into_iter()
            .flatten()
            .find(|&at| is_typed(at, c))
        {
            Some(own) if at > 0 && own > 0 => typed[own],
            _ if at == 0 && typed[0].is_uppercase() => c.to_uppercase().next().unwrap_or(c),
            _ => c,
        };
        meant.chars().enumerate().map(letter).collect()
    }
}

/// `meant` in the script of the `query`, or else in that of a `hit`.
#[cfg(feature = "sound")]
fn in_script(query: &str, meant: &str, hit: impl FnOnce() -> String) -> String {
    use super::expand::Script;
    /// So many characters of a document tell its script.
    const SAMPLE: usize = 200;
    let of_hit = || Script::of(&String::from_iter(hit().chars().take(SAMPLE)));
    Script::of(query).or_else(of_hit).unwrap_or(Script::Simplified).write(meant)
}

/// Only sounds correct Chinese.
#[cfg(not(feature = "sound"))]
fn in_script(_query: &str, meant: &str, _hit: impl FnOnce() -> String) -> String {
    meant.into()
}

/// The bytes of `query` that say `typed`, and not as part of a longer word.
fn places(query: &str, typed: &str, meant: &str) -> impl Iterator<Item = Range<usize>> {
    let is_run = |c: char| Class::of(c).is_run();
    query.match_indices(typed).filter_map(move |(start, _)| {
        let (before, after) = (&query[..start], &query[start + typed.len()..]);
        let is_inside =
            typed.starts_with(is_run) && (before.ends_with(is_run) || after.starts_with(is_run));
        // A dash that was typed for the last long vowel is outside every word.
        let ends_in_dash = meant.ends_with('ー') && !typed.ends_with(['ー', 'ｰ']);
        let after = after.strip_prefix(DASHES).filter(|_| ends_in_dash).unwrap_or(after);
        (!is_inside).then_some(start..query.len() - after.len())
    })
}

/// Of `replacements` that overlap, the first and longest is made.
fn replace(text: &str, mut replacements: Vec<(Range<usize>, String)>) -> String {
    replacements.sort_by_key(|(bytes, _)| (bytes.start, Reverse(bytes.end)));
    let (mut replaced, mut copied) = (String::new(), 0);
    for (bytes, replacement) in replacements {
        if let Some(between) = text.get(copied..bytes.start) {
            replaced.extend([between, &replacement]);
            copied = bytes.end;
        }
    }
    replaced + &text[copied..]
}
