//! A plan as tantivy runs it.

use std::sync::Arc;

use tantivy::query::{EmptyScorer, EnableScoring, Explanation, Scorer, Weight};
use tantivy::{DocId, DocSet, Score, SegmentReader, TERMINATED, TantivyError};

use super::bm25::Statistics;
use super::build::Builder;
use super::matcher::{Branch, MARGIN, Shared};
use super::plan::{Node, Plan};
use super::repeats::Repeats;
use super::sieve::Sieve;

pub(in crate::search) fn weight(
    plan: Arc<Plan>,
    scoring: EnableScoring<'_>,
) -> tantivy::Result<Box<dyn Weight>> {
    let stock = plan.stock.iter().map(|query| query.weight(scoring)).collect::<Result<_, _>>()?;
    let statistics = match scoring {
        EnableScoring::Enabled { statistics_provider, .. } => {
            Statistics::gather(&plan.root, statistics_provider)?
        }
        EnableScoring::Disabled { .. } => Statistics::default(),
    };
    let repeats = Repeats::of(&plan.root);
    Ok(Box::new(PlanWeight {
        plan,
        repeats,
        stock,
        statistics,
        is_scoring: scoring.is_scoring_enabled(),
    }))
}

struct PlanWeight {
    plan: Arc<Plan>,
    repeats: Repeats,
    stock: Vec<Box<dyn Weight>>,
    statistics: Statistics,
    is_scoring: bool,
}

impl PlanWeight {
    /// A scorer that is yet to find its first document, unless nothing can match.
    fn open(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Option<PlanScorer>> {
        let is_scoring = self.is_scoring;
        let mut builder =
            Builder::new(segment, &self.statistics, &self.repeats, &self.stock, is_scoring);
        let Some(root) = builder.node(&self.plan.root, boost)? else { return Ok(None) };
        Ok(Some(PlanScorer {
            sieve: builder.sieve(&root.needs)?,
            root,
            shared: Shared {
                cursors: builder.cursors,
                memos: builder.memos,
                places: Vec::new(),
                is_scoring,
            },
            end: segment.max_doc(),
            need: Score::MIN,
            doc: 0,
            score: 0.0,
        }))
    }
}

impl Weight for PlanWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        let Some(mut scorer) = self.open(segment, boost)? else { return Ok(Box::new(EmptyScorer)) };
        scorer.find(0);
        Ok(Box::new(scorer))
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        let scorer = self.open(segment, 1.0)?.filter(|scorer| doc < scorer.end);
        let explanation = scorer.and_then(|mut it| it.root.explain(doc, &mut it.shared));
        explanation.ok_or_else(|| {
            TantivyError::InvalidArgument(format!("Document #({doc}) does not match"))
        })
    }

    fn for_each_pruning(
        &self,
        threshold: Score,
        segment: &SegmentReader,
        collect: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        if let Node::Stock(index) = self.plan.root {
            return self.stock[index].for_each_pruning(threshold, segment, collect);
        }
        let Some(mut scorer) = self.open(segment, 1.0)? else { return Ok(()) };
        scorer.narrow(threshold);
        let mut doc = scorer.find(0);
        while doc != TERMINATED {
            if scorer.score > scorer.need {
                let need = collect(doc, scorer.score);
                scorer.narrow(need);
            }
            doc = scorer.advance();
        }
        Ok(())
    }
}

/// It always rests on a match, and stays where it is if told to seek backwards, so that it is safe
/// under any query of tantivy's.
struct PlanScorer {
    root: Branch,
    sieve: Option<Sieve>,
    shared: Shared,
    end: DocId,
    /// Documents that score no more than this may be passed over.
    need: Score,
    doc: DocId,
    score: Score,
}

impl PlanScorer {
    fn narrow(&mut self, need: Score) {
        if need > self.need {
            self.need = need;
            self.root.narrow(need);
        }
    }

    /// Moves to the first match from `target` on.
    fn find(&mut self, mut target: DocId) -> DocId {
        let Self { root, sieve, shared, need, .. } = self;
        self.doc = loop {
            if let Some(sieve) = sieve.as_mut().filter(|_| target < self.end) {
                target = sieve.next(target, &mut shared.cursors);
            }
            if target >= self.end {
                break TERMINATED;
            }
            let next = root.next(target, shared);
            if next == target
                && (*need <= 0.0 || root.estimate(target, shared) * MARGIN > *need)
                && let Some(score) = root.score(target, shared)
            {
                self.score = score;
                break target;
            }
            target = next.max(target + 1);
        };
        self.doc
    }
}

impl DocSet for PlanScorer {
    fn advance(&mut self) -> DocId {
        self.find(self.doc + 1)
    }

    fn seek(&mut self, target: DocId) -> DocId {
        if target <= self.doc { self.doc } else { self.find(target) }
    }

    fn doc(&self) -> DocId {
        self.doc
    }

    fn size_hint(&self) -> u32 {
        self.root.cost.min(self.end.into()) as u32
    }
}

impl Scorer for PlanScorer {
    fn score(&mut self) -> Score {
        self.score
    }
}
