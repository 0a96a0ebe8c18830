//! A plan as tantivy's `Weight`: what is the same for every segment.

use std::sync::Arc;

use tantivy::query::{EmptyScorer, EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::{DocId, Score, Searcher, SegmentReader, TantivyError};

use super::bm25::Statistics;
use super::boolean::All;
use super::build::{Builder, Scoring};
use super::scorer::PlanScorer;
use super::tantivy_query::BoundedWeight;
use super::work;
use crate::search::plan::{Node, Plan};

pub(in crate::search) struct PlanWeight {
    pub(super) plan: Arc<Plan>,
    /// One for each of [`Plan::tantivy_queries`].
    pub(super) tantivy_weights: Vec<BoundedWeight>,
    filters: Vec<BoundedWeight>,
    pub(super) statistics: Statistics,
    pub(super) is_scoring: bool,
    /// Of the whole index. A deletion is not told, and is never refused, as its commit would fail.
    documents: Option<u64>,
}

impl PlanWeight {
    /// Hits must match the `filters` too, which add nothing to their scores.
    pub fn new(
        plan: Arc<Plan>,
        filters: &[Arc<dyn Query>],
        scoring: EnableScoring<'_>,
    ) -> tantivy::Result<Self> {
        let statistics = match scoring {
            EnableScoring::Enabled { statistics_provider, .. } => {
                Statistics::gather(&plan, statistics_provider)?
            }
            EnableScoring::Disabled { .. } => Statistics::default(),
        };
        let no_scoring = scoring.searcher().map_or(scoring, EnableScoring::disabled_from_searcher);
        let queries = plan.tantivy_queries.iter().map(|it| BoundedWeight::new(&**it, scoring));
        let filters = filters.iter().map(|it| BoundedWeight::new(&**it, no_scoring));
        Ok(Self {
            tantivy_weights: queries.collect::<Result<_, _>>()?,
            filters: filters.collect::<Result<_, _>>()?,
            statistics,
            is_scoring: scoring.is_scoring_enabled(),
            documents: scoring.searcher().map(max_docs),
            plan,
        })
    }

    /// For a caller that only goes forward, under which tantivy's own scorers are safe and faster.
    pub fn into_filter(mut self) -> Arc<dyn Weight> {
        match self.lone_weight() {
            Some(index) => self.tantivy_weights.swap_remove(index).weight.into(),
            None => Arc::new(self),
        }
    }

    /// The index of the query of tantivy's that is all there is to run.
    fn lone_weight(&self) -> Option<usize> {
        let (Node::TantivyQuery(index), []) = (&self.plan.root, &self.filters[..]) else {
            return None;
        };
        Some(*index)
    }

    /// A scorer that is yet to find its first document, unless nothing can match.
    fn open(&self, segment: &SegmentReader) -> tantivy::Result<Option<PlanScorer>> {
        let mut builder = Builder::new(segment, self);
        let Some(root) = builder.node(&self.plan.root, Scoring::PLAIN)? else { return Ok(None) };
        let filters = self.filters.iter().map(|filter| filter.branch(segment, 0.0));
        let root = All::branch(filters.chain([Ok(root)]).collect::<Result<_, _>>()?);
        if let Some(documents) = self.documents {
            work::check(root.cost, segment.max_doc(), documents)?;
        }
        let prefilter = builder.prefilter(&self.plan.root, root.cost.visited)?;
        Ok(Some(PlanScorer::new(root, prefilter, builder.finish(), segment.max_doc())))
    }
}

fn max_docs(searcher: &Searcher) -> u64 {
    searcher.segment_readers().iter().map(|segment| u64::from(segment.max_doc())).sum()
}

impl Weight for PlanWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        Ok(match self.open(segment)? {
            Some(scorer) => Box::new(scorer.started(boost)),
            None => Box::new(EmptyScorer),
        })
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.open(segment)?.and_then(|scorer| scorer.explain(doc)).ok_or_else(|| {
            TantivyError::InvalidArgument(format!("Document #({doc}) does not match"))
        })
    }

    fn for_each_pruning(
        &self,
        threshold: Score,
        segment: &SegmentReader,
        collect: &mut dyn FnMut(DocId, Score) -> Score,
    ) -> tantivy::Result<()> {
        // Alone, it can use its block maxima.
        if let Some(index) = self.lone_weight() {
            return self.tantivy_weights[index]
                .weight
                .for_each_pruning(threshold, segment, collect);
        }
        if let Some(scorer) = self.open(segment)? {
            scorer.for_each_pruning(threshold, collect);
        }
        Ok(())
    }
}
