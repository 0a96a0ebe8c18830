//! Sorts the clauses of a coverage node by how their documents are found.

use memchr::memchr;
use rustc_hash::FxHashMap;
use tantivy::Score;
use tantivy::fieldnorm::FieldNormReader;

use super::required::Limits;
use super::weigh::weigh;
use super::{Builder, Built, Scoring};
use crate::search::plan::pattern::Key;
use crate::search::plan::{
    Clause, ClauseKind, Coverage, ExactMatch, Node, Slots, Substitute, WholeMatch,
};
use crate::search::scorers::bm25::fieldnorm_ids;
use crate::search::scorers::exact_match::ExactMatcher;
use crate::search::scorers::leaf::Similarity;
use crate::search::scorers::matcher::Branch;
use crate::search::scorers::maxscore::{
    Bound, BranchClause, Clauses, DeferredClause, Expansion, FieldPostings, MaxScoreMatcher,
    Replaced, Summand, TermClause, TermIndexes, WholeClause,
};

struct Sorted<'a> {
    clauses: Clauses,
    /// For each clause of the plan: what it is worth, and its term unless the segment lacks it.
    weighed: Vec<Replaced>,
    /// The term of each key that the segment has.
    terms: FxHashMap<&'a Key, usize>,
}

impl Sorted<'_> {
    /// The terms of some `clauses` of the plan, unless the segment lacks one.
    fn all_terms(&self, clauses: &[usize]) -> Option<TermIndexes> {
        clauses.iter().map(|&clause| self.weighed[clause].term).collect()
    }
}

impl<'a> Builder<'a> {
    pub(super) fn coverage(&mut self, coverage: &'a Coverage, scoring: Scoring) -> Built {
        let weighed = weigh(coverage, self.statistics, scoring);
        let gain = weighed.iter().map(|it| it.max_score).sum();
        let mut sorted = Sorted { clauses: Clauses::default(), weighed, terms: Default::default() };
        let of_kind = |kinds: &'static [ClauseKind]| {
            coverage.clauses.iter().enumerate().filter(move |(_, it)| kinds.contains(&it.kind))
        };
        for (index, clause) in of_kind(&[ClauseKind::Term]) {
            self.add_term(&mut sorted, index, clause)?;
        }
        for (index, clause) in of_kind(&[ClauseKind::Phrase, ClauseKind::Early]) {
            let weight = if sorted.weighed[index].max_score > 0.0 { clause.weight } else { 0.0 };
            self.add_deferred(&mut sorted, index, clause, scoring.boosted(weight))?;
        }
        for (_, Clause { node, weight, covers, .. }) in of_kind(&[ClauseKind::Other]) {
            if let Some(branch) = self.node(node, scoring.boosted(*weight))? {
                self.add_other(&mut sorted, node, branch, *covers)?;
            }
        }
        for substitute in &coverage.substitutes {
            self.add_substitute(&mut sorted, substitute)?;
        }
        if self.weight.is_scoring && gain > 0.0 {
            for whole in &coverage.whole_matches {
                let clause = self.whole(&sorted, whole, gain)?;
                sorted.clauses.whole.extend(clause);
            }
            for exact in &coverage.exact_matches {
                let branch = self.exact_match(exact, gain)?;
                let clause = branch.map(|branch| BranchClause { branch, covers: 0 });
                sorted.clauses.standalone.extend(clause);
            }
        }
        let may_match = !sorted.clauses.terms.is_empty() || !sorted.clauses.standalone.is_empty();
        Ok(may_match
            .then(|| MaxScoreMatcher::branch(sorted.clauses, coverage, self.segment.max_doc())))
    }

    fn add_term(
        &mut self,
        sorted: &mut Sorted<'a>,
        index: usize,
        clause: &'a Clause,
    ) -> tantivy::Result<()> {
        let Replaced { max_score: weight, query_share, .. } = sorted.weighed[index];
        let (covers, postings) = (clause.covers, Default::default());
        let mut term = TermClause { weight, query_share, covers, is_clause: true, postings };
        for node in clause.node.alternatives() {
            if let Node::Key(key) = node
                && let Some(postings) = self.postings(&mut sorted.clauses, key)?
            {
                term.postings.push(postings);
                sorted.terms.insert(key, sorted.clauses.terms.len());
            }
        }
        if !term.postings.is_empty() {
            sorted.weighed[index].term = Some(sorted.clauses.terms.len());
            sorted.clauses.terms.push(term);
        }
        Ok(())
    }

    fn add_deferred(
        &mut self,
        sorted: &mut Sorted<'a>,
        index: usize,
        Clause { node, covers, requires, .. }: &'a Clause,
        scoring: Scoring,
    ) -> tantivy::Result<()> {
        let Some(terms) = sorted.all_terms(requires).filter(|it| !it.is_empty()) else {
            return Ok(());
        };
        // It matters only for its score, or for what its terms do not cover.
        let of_terms = terms.iter().fold(0, |all, &it| all | sorted.clauses.terms[it].covers);
        let scores = self.weight.is_scoring && scoring.boost > 0.0;
        if (scores || covers & !of_terms != 0)
            && let Some(branch) = self.node(node, scoring)?
        {
            let bound = match node.alternatives().iter().any(|it| matches!(it, Node::Constant(_))) {
                true => Bound::AllPresent,
                false => Bound::LeastFrequent,
            };
            let covers = *covers;
            sorted.clauses.deferred.push(DeferredClause {
                branch,
                covers,
                terms,
                bound,
                clause: index,
            });
        }
        Ok(())
    }

    fn add_other(
        &mut self,
        sorted: &mut Sorted<'a>,
        node: &'a Node,
        branch: Branch,
        covers: Slots,
    ) -> tantivy::Result<()> {
        match self.naming_terms(sorted, node)?.filter(|_| branch.max_score.is_finite()) {
            Some(terms) => {
                sorted.clauses.expansions.push(Expansion::scoring(branch, covers, terms))
            }
            None => sorted.clauses.standalone.push(BranchClause { branch, covers }),
        }
        Ok(())
    }

    fn add_substitute(
        &mut self,
        sorted: &mut Sorted<'a>,
        substitute: &'a Substitute,
    ) -> tantivy::Result<()> {
        let Substitute { node, covers, replaces } = substitute;
        let Some(branch) = self.node(node, Scoring::without_idf(Similarity::Bm25, 1.0))? else {
            return Ok(());
        };
        let terms = self.naming_terms(sorted, node)?.expect("every spelling requires a key");
        let replaces = replaces.iter().filter(|_| self.weight.is_scoring);
        let replaced = Vec::from_iter(replaces.map(|&clause| sorted.weighed[clause]));
        let early = match replaced.iter().any(|it| it.kind == ClauseKind::Early) {
            true => self.node(node, Scoring::without_idf(Similarity::EarlyBm25, 1.0))?,
            false => None,
        };
        let is_naming = |key: &Key| match key {
            Key::Term(term) => {
                sorted.terms.get(key).is_some_and(|it| terms.contains(it))
                    || matches!(self.term_infos.get(term), Some(None))
            }
            _ => false,
        };
        // A set is read without its frequencies.
        let mut postings = terms.iter().flat_map(|&it| &sorted.clauses.terms[it].postings);
        let is_counted =
            postings.all(|it| matches!(it.key, Key::Term(_))) && is_counted_by(node, &is_naming);
        let expansion = Expansion::standing_in(branch, early, *covers, terms, is_counted, replaced);
        sorted.clauses.expansions.push(expansion);
        Ok(())
    }

    /// Terms of which every match of `node` has one. Those that are no clauses are added.
    fn naming_terms(
        &mut self,
        sorted: &mut Sorted<'a>,
        node: &'a Node,
    ) -> tantivy::Result<Option<TermIndexes>> {
        let rarest = self.required(node, Limits { disjunctions: 1, keys: usize::MAX })?;
        let Some(keys) = rarest.first() else { return Ok(None) };
        let mut terms = TermIndexes::new();
        for &(key, _) in keys {
            if !sorted.terms.contains_key(key)
                && let Some(postings) = self.postings(&mut sorted.clauses, key)?
            {
                sorted.terms.insert(key, sorted.clauses.terms.len());
                sorted.clauses.terms.push(TermClause::naming(postings));
            }
            terms.extend(sorted.terms.get(key).copied());
        }
        Ok(Some(terms))
    }

    fn whole(
        &mut self,
        sorted: &Sorted,
        whole: &'a WholeMatch,
        gain: Score,
    ) -> tantivy::Result<Option<WholeClause>> {
        let Sorted { clauses, weighed, .. } = sorted;
        let chunks = whole.requires.iter().map(|chunk| sorted.all_terms(chunk));
        let Some(chunks) = chunks.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let scoring = Scoring::without_idf(Similarity::Constant, 1.0);
        let Some(branch) = self.node(&whole.node, scoring)? else { return Ok(None) };
        let is_respelt = !whole.respelt.is_empty();

        // Where there are several fields, each chunk may be in another.
        let least_cost =
            |terms: &TermIndexes| terms.iter().map(|&it| clauses.terms[it].cost()).min();
        let terms = match whole.is_in_one_field {
            true => chunks.into_iter().flatten().collect(),
            false => chunks
                .into_iter()
                .min_by_key(|it| least_cost(it).unwrap_or(u64::MAX))
                .unwrap_or_default(),
        };
        let one_of: TermIndexes = if is_respelt {
            let substitutes = clauses.expansions.iter().filter(|it| it.is_substitute());
            substitutes.flat_map(|it| it.terms.iter().copied()).collect()
        } else {
            let typed = whole.requires_one.iter().filter(|_| terms.is_empty());
            typed.filter_map(|&clause| weighed[clause].term).collect()
        };
        if one_of.is_empty() && (is_respelt || terms.is_empty()) {
            return Ok(None);
        }
        let summand = |field: Option<usize>| {
            let own = field.map(|field| clauses.fields[field].0);
            let limit = whole.limits.iter().find(|it| Some(it.0) == own);
            let max = limit.map_or(Score::MAX, |it| it.1).min(branch.max_score) * gain;
            let (terms, one_of) = (terms.clone(), one_of.clone());
            Summand { bound: Bound::AllPresent, field: field.unwrap_or(0), terms, one_of, max }
        };
        let bounds = match terms.is_empty() {
            true => vec![summand(None)],
            false => clauses.fields_with(&terms).map(Some).map(summand).collect(),
        };
        Ok((!bounds.is_empty()).then_some(WholeClause { branch, gain, is_respelt, bounds }))
    }

    fn exact_match(&mut self, exact: &'a ExactMatch, score: Score) -> Built {
        let Some(ids) = fieldnorm_ids(self.segment, exact.field)? else { return Ok(None) };
        let id = FieldNormReader::fieldnorm_to_id(exact.length);
        if memchr(id, &ids).is_none() {
            return Ok(None);
        }
        let substring = self.node(&exact.node, Scoring::PLAIN.boosted(0.0))?;
        Ok(substring.map(|branch| ExactMatcher::branch(branch, ids, id, score)))
    }

    /// `None` if the segment lacks `key`.
    fn postings(
        &mut self,
        clauses: &mut Clauses,
        key: &'a Key,
    ) -> tantivy::Result<Option<FieldPostings>> {
        let (saturation, blocks) = (self.field(key.field())?.1, self.blocks(key)?);
        Ok(blocks.map(|blocks| {
            let field = clauses.field(key.field(), saturation);
            FieldPostings::new(key.clone(), blocks, field, self.segment.max_doc())
        }))
    }
}

/// Whether each match that `node` scores has an occurrence of its own of a key that `is_naming`.
fn is_counted_by(node: &Node, is_naming: &dyn Fn(&Key) -> bool) -> bool {
    match node {
        Node::Boost(_, 0.0) => true,
        Node::Key(key) => is_naming(key),
        // One that requires no key is named by the terms of its spellings, which stand beside it.
        Node::Pattern(pattern) => {
            pattern.keys().required == 0 || pattern.keys().required().iter().any(is_naming)
        }
        _ => node.children().all(|child| is_counted_by(child, is_naming)),
    }
}
