//! What each clause of a coverage node is worth. That does not depend on the segment.

use tantivy::Score;

use super::Scoring;
use crate::search::plan::{Clause, ClauseKind, Coverage, Node};
use crate::search::scorers::bm25::Statistics;
use crate::search::scorers::maxscore::Replaced;

/// Of a pasted text, only so many clauses score, as in Lucene's `MoreLikeThis`. With more, the
/// bounds skip nothing.
const MAX_SCORED_CLAUSES: usize = 512;

pub(super) fn weigh(
    coverage: &Coverage,
    statistics: &Statistics,
    scoring: Scoring,
) -> Vec<Replaced> {
    let Coverage { clauses, substitutes, .. } = coverage;
    let weighed = |(clause, Clause { node, kind, weight, .. }): (usize, &Clause)| Replaced {
        clause,
        kind: *kind,
        max_score: statistics.max_score(node) * scoring.boosted(*weight).boost,
        query_share: 0.0,
        term: None,
    };
    let mut all = Vec::from_iter(clauses.iter().enumerate().map(weighed));
    if all.len() > MAX_SCORED_CLAUSES {
        keep_strongest(&mut all, clauses);
    }
    let is_held = |node: &Node| matches!(node, Node::Key(key) if statistics.doc_freq(key) > 0.0);
    let held = (0..all.len()).filter(|&it| is_held(&clauses[it].node.alternatives()[0]));
    for index in held.chain(substitutes.iter().flat_map(|it| it.replaces.iter().copied())) {
        if clauses[index].kind == ClauseKind::Term {
            all[index].query_share = all[index].max_score;
        }
    }
    let total = all.iter().map(|it| it.query_share).sum::<Score>().max(Score::MIN_POSITIVE);
    all.iter_mut().for_each(|it| it.query_share /= total);
    all
}

/// The others still match, so the hits stay the same.
fn keep_strongest(all: &mut [Replaced], clauses: &[Clause]) {
    let is_dispensable = |clause: &Clause| match clause.kind {
        // The floor turns documents away early only if its terms are among the first read.
        ClauseKind::Term => clause.covers == 0,
        kind => kind != ClauseKind::Other,
    };
    let mut strongest = Vec::from_iter(all);
    strongest.sort_by(|a, b| b.max_score.total_cmp(&a.max_score));
    let weakest = strongest.into_iter().skip(MAX_SCORED_CLAUSES);
    weakest.filter(|it| is_dispensable(&clauses[it.clause])).for_each(|it| it.max_score = 0.0);
}
