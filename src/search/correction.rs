//! Writes a query as it was probably meant.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::schema::{Field, Value};
use tantivy::{DocAddress, DocSet, Searcher, TERMINATED, TantivyDocument};
use unicode_normalization::UnicodeNormalization;

use super::compile::Request;
use super::expand::{DASHES, EmptyVocabulary};
use super::plan::{Plan, Typo};
use super::planner::Planner;
use super::scorers::PlanWeight;
use super::syntax::{Literal, Role, Tree};
use crate::normalize::{Class, normalize};

/// The query of `planner`, with the typos of its `plan` corrected.
pub(super) fn of(
    plan: &Plan,
    planner: &Planner,
    filters: &[Arc<dyn Query>],
    searcher: &Searcher,
) -> tantivy::Result<Option<String>> {
    let (query, fields) = (&planner.request.typed, &plan.respelt_fields);
    let (mut replacements, mut known) = (Vec::new(), HashMap::new());
    for Typo { typed, chunk, corrections } in &plan.typos {
        for meant in corrections {
            if !known.contains_key(meant) {
                known.insert(meant, first_hit(meant, fields, planner, filters, searcher)?);
            }
            // A speller that has too many documents to read takes the text to be there.
            let Some(hit) = known[meant] else { continue };
            let text = for_display(query, typed, meant, || stored(searcher, hit, fields));
            let places = places(&query[chunk.clone()], typed, meant);
            replacements.extend(
                places.map(|it| (chunk.start + it.start..chunk.start + it.end, text.clone())),
            );
            break;
        }
    }
    Ok(Some(replace(query, replacements)).filter(|text| text != query))
}

/// A document that the search may see, and that has `text` in any of the `fields`.
fn first_hit(
    text: &str,
    fields: &[Field],
    planner: &Planner,
    filters: &[Arc<dyn Query>],
    searcher: &Searcher,
) -> tantivy::Result<Option<DocAddress>> {
    let Planner { settings, request, .. } = planner;
    let in_field = |&field: &Field| {
        let field = Some(settings.schema.get_field_name(field).into());
        let literal = Literal { field, text: text.into(), is_quoted: true, ..Literal::default() };
        (Role::Optional, Tree::Literal(literal))
    };
    let mut members = request.filters(settings);
    members.push((Role::Required, Tree::Group(fields.iter().map(in_field).collect())));
    let plan = Request::exactly(Tree::Group(members)).plan(settings, &EmptyVocabulary::default());
    let plan = plan.expect("the filters were parsed before, and any text can be sought");
    let weight =
        PlanWeight::new(plan.into(), filters, EnableScoring::disabled_from_searcher(searcher))?;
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
