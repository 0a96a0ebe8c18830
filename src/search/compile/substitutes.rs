//! Lets other spellings stand in for the clauses of what was typed.

use std::ops::Range;

use tantivy::Score;

use super::analyzed::AnalyzedQuery;
use super::clauses::Placements;
use super::evidence::Source;
use super::spellings;
use crate::query::{WEIGHTS, Words};
use crate::search::expand::{Relation, Spelling, Typed};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::{Node, Substitute};

/// Another spelling of some units of a stretch.
pub(super) struct Alternative {
    pub units: Range<usize>,
    pub spelling: Spelling,
    /// Whether it can be part of a whole match.
    pub is_faithful: bool,
    worth: Score,
    /// For each field.
    pub nodes: Vec<Option<Node>>,
}

impl Alternative {
    pub fn is_value(&self) -> bool {
        self.spelling.relation == Relation::SameValue
    }

    /// Whether it stands for all of these `units`.
    pub fn has(&self, units: &Range<usize>) -> bool {
        self.units.start <= units.start && units.end <= self.units.end
    }
}

/// One for each of the `spellings` of `query`, in order of their units.
pub(super) fn alternatives(
    spellings: Vec<Spelling>,
    typed: &Typed,
    query: &AnalyzedQuery,
    words: &Words,
    fields: &[&FieldAnalyzers],
) -> Vec<Alternative> {
    let alternative = |spelling: Spelling| {
        let (first, last) = (spelling.words.start, spelling.words.end - 1);
        let units = query.units_in(&(typed.words[first].start..typed.words[last].end));
        let is_grammar = spellings::is_kana_form(&spelling.rule)
            || spelling.relation == Relation::Variant
                && words.is_grammar(&query.units, units.clone());
        Alternative {
            units,
            is_faithful: !is_grammar && spellings::is_faithful(&spelling),
            worth: if is_grammar { WEIGHTS.grammar } else { spellings::worth(&spelling) },
            nodes: fields.iter().map(|field| spellings::node(field, &spelling.rule)).collect(),
            spelling,
        }
    };
    let mut all = Vec::from_iter(spellings.into_iter().map(alternative));
    all.retain(|it| !it.units.is_empty() && it.nodes.iter().any(Option::is_some));
    all.sort_by_key(|it| (it.units.start, it.units.end));
    all
}

/// That of some `alternatives` for the same units. It covers nothing yet.
pub(super) fn substitute(
    alternatives: &[Alternative],
    query: &AnalyzedQuery,
    placements: &Placements,
) -> Substitute {
    let replaced = placements.within(alternatives[0].units.clone()).filter(|it| match it.source {
        // The units of 売り上げ already earn some of what those of 売上 would.
        Source::Units | Source::EarlyUnit => {
            let gram = query.units.term(it.units.clone());
            !alternatives.iter().all(|it| spellings::holds(&it.spelling.rule, &gram))
        }
        Source::Word => true,
        Source::ExactSpelling => false,
    });
    let nodes = alternatives
        .iter()
        .flat_map(|it| it.nodes.iter().flatten().map(|node| node.clone().boosted(it.worth)));
    let mut substitute = Substitute {
        node: Node::DisMax(nodes.collect()),
        covers: 0,
        replaces: replaced.map(|it| it.clause).collect(),
    };
    substitute.replaces.sort_unstable();
    substitute.replaces.dedup();
    substitute
}
