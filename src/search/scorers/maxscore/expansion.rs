//! Clauses whose candidates some terms name: other spellings, and what has syntax of its own.

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::bound::TermIndexes;
use crate::search::plan::{ClauseKind, Slots};
use crate::search::scorers::matcher::{Branch, Shared};

pub(in crate::search::scorers) struct Expansion {
    pub branch: Branch,
    pub covers: Slots,
    /// It requires one of these.
    pub terms: TermIndexes,
    /// Whether it matches no more often than those terms occur.
    pub is_counted: bool,
    /// The most that it adds, for each 1 that its branch scores.
    pub gain: Gain,
    stand_in: Option<StandIn>,
}

/// What some clauses add up to.
#[derive(Clone, Copy, Default)]
pub(in crate::search::scorers) struct Gain {
    pub undiscounted: Score,
    /// Before the [discount](super::discount).
    pub deferred: Score,
    /// This one is added in full by any match.
    pub query_share: Score,
}

/// The branch of a substitute scores the share that it earns of each clause that it replaces.
struct StandIn {
    /// The same, for the early matches among those.
    early: Option<Branch>,
    replaced: Vec<Replaced>,
}

/// A clause of the plan, which a substitute may stand in for even if the segment lacks it.
#[derive(Clone, Copy)]
pub(in crate::search::scorers) struct Replaced {
    /// Its index in the plan.
    pub clause: usize,
    pub kind: ClauseKind,
    pub max_score: Score,
    pub query_share: Score,
    /// Its index among the terms.
    pub term: Option<usize>,
}

/// What the substitutes that match one document earn of each clause of the plan.
pub(super) struct Earned {
    scores: Vec<Score>,
    /// The clauses whose scores are not 0.
    clauses: Vec<Replaced>,
}

impl Expansion {
    /// One that adds the score of its `branch`.
    pub fn scoring(branch: Branch, covers: Slots, terms: TermIndexes) -> Self {
        let gain = Gain { undiscounted: 1.0, ..Gain::default() };
        Self { branch, covers, terms, is_counted: false, gain, stand_in: None }
    }

    pub fn standing_in(
        branch: Branch,
        early: Option<Branch>,
        covers: Slots,
        terms: TermIndexes,
        is_counted: bool,
        replaced: Vec<Replaced>,
    ) -> Self {
        let mut gain = Gain::default();
        for clause in &replaced {
            match clause.kind {
                ClauseKind::Term => gain.undiscounted += clause.max_score,
                _ => gain.deferred += clause.max_score,
            }
            gain.query_share += clause.query_share;
        }
        Self {
            branch,
            covers,
            terms,
            is_counted,
            gain,
            stand_in: Some(StandIn { early, replaced }),
        }
    }

    pub fn is_substitute(&self) -> bool {
        self.stand_in.is_some()
    }

    /// The most that it adds to any document.
    pub fn max_gain(&self) -> Gain {
        let (Gain { undiscounted, deferred, query_share }, most) =
            (self.gain, self.branch.max_score);
        Gain { undiscounted: undiscounted * most, deferred: deferred * most, query_share }
    }

    /// The most that it adds to `doc`, whose terms each earn a `share` and leave it the rest.
    pub(super) fn bound(
        &mut self,
        doc: DocId,
        share: impl Fn(usize) -> Score,
        shared: &mut Shared,
    ) -> Option<Gain> {
        self.may_match(doc, &share, shared).then_some(())?;
        let shares = self.terms.iter().map(|&term| share(term)).sum::<Score>();
        let by_terms = if self.is_counted { shares * self.branch.max_score } else { Score::MAX };
        let most = self.branch.upper_bound(doc, shared).min(by_terms);
        let replaced = self.stand_in.iter().flat_map(|it| &it.replaced);
        let earned = replaced.filter_map(|it| Some(it.max_score * share(it.term?)));
        let Gain { undiscounted, deferred, query_share } = self.gain;
        let undiscounted = (undiscounted - earned.sum::<Score>()).max(0.0);
        Some(Gain { undiscounted: undiscounted * most, deferred: deferred * most, query_share })
    }

    #[inline]
    fn may_match(
        &mut self,
        doc: DocId,
        share: impl Fn(usize) -> Score,
        shared: &mut Shared,
    ) -> bool {
        self.terms.iter().any(|&term| share(term) > 0.0) && self.branch.next(doc, shared) == doc
    }

    pub(super) fn replaced(&mut self) -> impl Iterator<Item = &mut Replaced> {
        self.stand_in.iter_mut().flat_map(|it| &mut it.replaced)
    }

    /// `None` unless `doc` matches. A substitute scores 0, and notes what it has `earned`.
    pub(super) fn score(
        &mut self,
        doc: DocId,
        share: impl Fn(usize) -> Score,
        earned: &mut Earned,
        shared: &mut Shared,
    ) -> Option<Score> {
        self.may_match(doc, share, shared).then_some(())?;
        let score = self.branch.score(doc, shared)?;
        let Some(StandIn { early, replaced }) = &mut self.stand_in else { return Some(score) };
        let early = early.as_mut().and_then(|it| it.score(doc, shared)).unwrap_or(0.0);
        for clause in replaced {
            let share = if clause.kind == ClauseKind::Early { early } else { score };
            earned.raise(clause, share * clause.max_score);
        }
        Some(0.0)
    }

    pub(super) fn explain(&mut self, doc: DocId, shared: &mut Shared) -> Option<Explanation> {
        let own = self.branch.explain(doc, shared)?;
        if self.stand_in.is_none() {
            return Some(own);
        }
        let mut explanation =
            Explanation::new("another spelling, and the share that it earns", 0.0);
        explanation.add_detail(own);
        Some(explanation)
    }
}

impl Earned {
    pub fn new(clauses: usize) -> Self {
        Self { scores: vec![0.0; clauses], clauses: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.clauses.drain(..).for_each(|it| self.scores[it.clause] = 0.0);
    }

    fn raise(&mut self, clause: &Replaced, score: Score) {
        let known = &mut self.scores[clause.clause];
        if *known == 0.0 && score > 0.0 {
            self.clauses.push(*clause);
        }
        *known = known.max(score);
    }

    /// The share of a deferred clause that is left for the typed characters to earn.
    #[inline]
    pub fn share_left(&self, clause: usize, max_score: Score) -> Score {
        (1.0 - self.scores[clause] / max_score).max(0.0)
    }

    /// What is earned of the deferred clauses, and of what the terms' own `share` leaves of them.
    pub fn gain(&self, share: impl Fn(usize) -> Score) -> Gain {
        let mut gain = Gain::default();
        for clause in &self.clauses {
            let earned = self.scores[clause.clause];
            if clause.kind != ClauseKind::Term {
                gain.deferred += earned;
                continue;
            }
            let own = clause.term.map_or(0.0, &share);
            gain.undiscounted += earned * (1.0 - own);
            gain.query_share += if own == 0.0 { clause.query_share } else { 0.0 };
        }
        gain
    }
}
