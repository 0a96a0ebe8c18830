//! Runs a query whose plan depends on the index, where tantivy gives it no searcher.

use std::sync::Arc;

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::{DocId, Score, Searcher, SegmentReader};

use super::expand::OverlayVocabulary;
use super::plan::Plan;
use super::planner::Planner;
use super::scorers::PlanWeight;

/// A deletion is shown one segment at a time. Each would have spellings of its own, up to the same
/// caps, and together they would delete more than a search finds. So this one plans from the last
/// commit, as a search does.
pub(super) struct DeletionWeight {
    planner: Arc<Planner>,
    filters: Vec<Arc<dyn Query>>,
    last_commit: Searcher,
    plan: Arc<Plan>,
}

impl DeletionWeight {
    pub fn new(planner: Arc<Planner>, filters: Vec<Arc<dyn Query>>) -> tantivy::Result<Self> {
        let last_commit = planner.last_commit()?;
        Ok(Self { plan: planner.plan(&last_commit, &filters)?, last_commit, planner, filters })
    }

    fn weight(&self, segment: &SegmentReader) -> tantivy::Result<PlanWeight> {
        let committed = self.last_commit.segment_readers();
        let plan = if committed.iter().any(|it| it.segment_id() == segment.segment_id()) {
            self.plan.clone()
        } else {
            let later = std::slice::from_ref(segment);
            let filters = &self.planner.filter_weights(&self.last_commit, &self.filters)?;
            self.planner.plan_with(&OverlayVocabulary {
                committed: self.planner.vocabulary(committed, filters)?,
                later: self.planner.vocabulary(later, filters)?,
                both: self.planner.vocabulary(&[committed, later].concat(), filters)?,
            })
        };
        PlanWeight::new(plan, &self.filters, EnableScoring::disabled_from_schema(segment.schema()))
    }
}

impl Weight for DeletionWeight {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        self.weight(segment)?.scorer(segment, boost)
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.weight(segment)?.explain(segment, doc)
    }
}
