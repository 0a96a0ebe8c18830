//! Sorts the clauses of a coverage node by how their documents are found.

use memchr::memchr;
use rustc_hash::FxHashMap;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::schema::Field;
use tantivy::{Score, Term};

use super::{Builder, Built, multiply};
use crate::search::plan::pattern::Key;
use crate::search::plan::{Coverage, ExactMatch, Node, Slots};
use crate::search::scorers::bm25::fieldnorm_ids;
use crate::search::scorers::exact_match::ExactMatcher;
use crate::search::scorers::maxscore::{
    Bound, BranchClause, Clauses, DependentClause, MaxScoreMatcher, TermClause, TermIndexes,
};

#[derive(Default)]
struct Sorted<'a> {
    clauses: Clauses,
    /// Each term's index among the clauses, unless the segment lacks it.
    indexes: FxHashMap<&'a Term, Option<usize>>,
}

/// A clause of the plan that is one term.
struct WeightedTerm<'a> {
    term: &'a Term,
    weight: Score,
    is_in_collection: bool,
    /// See [`Plan::text_of`](crate::search::plan::Plan::text_of).
    text: Field,
    covers: Slots,
}

impl<'a> Builder<'a> {
    pub(super) fn coverage(&mut self, coverage: &'a Coverage, boost: Score) -> Built {
        let Coverage { clauses, floor, exact_matches, .. } = coverage;
        let (mut terms, mut others) = (Vec::with_capacity(clauses.len()), Vec::new());
        for clause in clauses {
            let (node, boost) = match &clause.node {
                Node::Boost(node, own) => (&**node, multiply(boost, *own)),
                node => (node, boost),
            };
            match node {
                Node::Key(key @ Key::Term(term)) => terms.push(WeightedTerm {
                    term,
                    weight: self.statistics.max_term_score(key) * boost,
                    is_in_collection: self.statistics.doc_freq(key) > 0.0,
                    text: self.weight.plan.text_of(term.field()),
                    covers: clause.covers,
                }),
                _ => others.push((node, boost, clause.covers)),
            }
        }
        let mut sorted = self.term_clauses(&terms)?;

        let mut not_deferred = Vec::new();
        for (node, boost, covers) in others {
            match sorted.evaluation(node) {
                Evaluation::Never => {}
                Evaluation::AtOnce => {
                    let branch = self.node(node, boost)?;
                    not_deferred.extend(branch.map(|branch| BranchClause { branch, covers }));
                }
                Evaluation::Deferred(required) => {
                    // It matters only for its score, or for what its terms do not cover.
                    let terms = required.iter().map(|&it| &sorted.clauses.terms[it]);
                    let of_terms = terms.fold(0, |all, term| all | term.covers);
                    let scores = self.weight.is_scoring && boost > 0.0;
                    if (scores || covers & !of_terms != 0)
                        && let Some(branch) = self.node(node, boost)?
                    {
                        let bound = match node {
                            Node::Constant(_) => Bound::AllPresent,
                            _ => Bound::LeastFrequent,
                        };
                        let clause = DependentClause { branch, covers, terms: required, bound };
                        sorted.clauses.deferred.push(clause);
                    }
                }
            }
        }
        // Only now, as these add terms that are no clauses, and no deferred clause may rest on one.
        for clause in not_deferred {
            self.add_expansion_or_standalone(&mut sorted, clause)?;
        }

        let mut sorted = sorted.clauses;
        if sorted.terms.is_empty() && sorted.standalone.is_empty() {
            return Ok(None);
        }
        if self.weight.is_scoring && !exact_matches.is_empty() {
            let gain: Score = clauses.iter().map(|it| self.statistics.max_score(&it.node)).sum();
            for exact in exact_matches {
                let branch = self.exact_match(exact, multiply(gain, boost) * exact.share)?;
                sorted.standalone.extend(branch.map(|branch| BranchClause { branch, covers: 0 }));
            }
        }
        Ok(Some(MaxScoreMatcher::branch(sorted, *floor, self.segment.max_doc())))
    }

    fn term_clauses(&mut self, terms: &[WeightedTerm<'a>]) -> tantivy::Result<Sorted<'a>> {
        let mut totals = FxHashMap::<Field, Score>::default();
        for term in terms.iter().filter(|it| it.is_in_collection) {
            *totals.entry(term.text).or_default() += term.weight;
        }
        let mut sorted = Sorted::default();
        for &WeightedTerm { term, weight, text, covers, .. } in terms {
            if let Some(index) = self.term_clause(&mut sorted, term)? {
                let total = totals.get(&text).filter(|&&total| total > 0.0);
                let query_share = total.map_or(0.0, |total| weight / total);
                sorted.clauses.terms[index].add_clause(weight, query_share, covers);
            }
        }
        Ok(sorted)
    }

    /// Lets the rarest terms that `clause` requires name its candidates. If it has none, or no
    /// bound, it is standalone.
    fn add_expansion_or_standalone(
        &mut self,
        sorted: &mut Sorted<'a>,
        BranchClause { branch, covers }: BranchClause,
    ) -> tantivy::Result<()> {
        let Some(rarest) = branch.required.0.first().filter(|_| branch.max_score.is_finite())
        else {
            sorted.clauses.standalone.push(BranchClause { branch, covers });
            return Ok(());
        };
        let mut terms = TermIndexes::new();
        for key in rarest {
            for term in self.keys[key.cursor].terms() {
                terms.extend(self.term_clause(sorted, term)?);
            }
        }
        sorted.clauses.expansions.push(DependentClause {
            branch,
            covers,
            terms,
            bound: Bound::AnyPresent,
        });
        Ok(())
    }

    fn exact_match(&mut self, exact: &'a ExactMatch, score: Score) -> Built {
        let Some(ids) = fieldnorm_ids(self.segment, exact.field)? else { return Ok(None) };
        let id = FieldNormReader::fieldnorm_to_id(exact.length);
        if memchr(id, &ids).is_none() {
            return Ok(None);
        }
        Ok(self.node(&exact.node, 0.0)?.map(|branch| ExactMatcher::branch(branch, ids, id, score)))
    }

    /// The index of the clause for `term`, which is opened if need be.
    fn term_clause(
        &mut self,
        sorted: &mut Sorted<'a>,
        term: &'a Term,
    ) -> tantivy::Result<Option<usize>> {
        let Sorted { clauses, indexes } = sorted;
        if let Some(&known) = indexes.get(term) {
            return Ok(known);
        }
        let Some(info) = self.term_info(term)? else {
            indexes.insert(term, None);
            return Ok(None);
        };
        let (reader, saturation) = self.field(term.field())?;
        let (index, field) = (clauses.terms.len(), clauses.field(term.field(), saturation));
        clauses.terms.push(TermClause::open(reader, term, info, field, self.segment.max_doc())?);
        indexes.insert(term, Some(index));
        Ok(Some(index))
    }
}

/// When a clause that is not one term is evaluated.
enum Evaluation {
    /// The segment lacks a term that it requires.
    Never,
    AtOnce,
    /// Last, as it reads the positions of the term clauses with these indexes.
    Deferred(TermIndexes),
}

impl Sorted<'_> {
    fn evaluation(&self, node: &Node) -> Evaluation {
        let keys = match node {
            Node::Pattern(pattern) | Node::Pair(pattern, _) => pattern.keys().required(),
            Node::Early(node) | Node::Constant(node) => match &**node {
                Node::Key(key) => std::slice::from_ref(key),
                node => return self.evaluation(node),
            },
            _ => &[],
        };
        let mut required = TermIndexes::new();
        for key in keys {
            let Key::Term(term) = key else { continue };
            match self.indexes.get(term) {
                Some(Some(index)) => required.push(*index),
                Some(None) => return Evaluation::Never,
                // It is no clause of its own.
                None => {}
            }
        }
        if required.is_empty() { Evaluation::AtOnce } else { Evaluation::Deferred(required) }
    }
}
