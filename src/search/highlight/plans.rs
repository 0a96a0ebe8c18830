//! Which plans a highlighter reads.
//!
//! A hit is best explained by the very plan that found it. But a highlighter is given no searcher,
//! and may be shown a text that is in no index.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

use super::leaves::PreparedPlan;
use super::postings::Values;
use crate::search::expand::TextVocabulary;
use crate::search::field::{Analyzer, FieldAnalyzers};
use crate::search::plan::Plan;
use crate::search::planner::Planner;

pub(super) struct Plans {
    pub planner: Arc<Planner>,
    /// Those of the latest searches, so that the texts of a page share them.
    searched: Mutex<Vec<Arc<PreparedPlan>>>,
    last_commit: OnceLock<Option<Arc<PreparedPlan>>>,
}

impl Plans {
    pub fn new(planner: Arc<Planner>) -> Self {
        Self { planner, searched: Mutex::default(), last_commit: OnceLock::new() }
    }

    /// Those of the query's latest searches, if it has had any.
    pub fn searched(&self) -> Vec<Arc<PreparedPlan>> {
        let mut prepared = self.searched.lock().unwrap_or_else(PoisonError::into_inner);
        let prepare = |plan: Arc<Plan>| {
            let known = prepared.iter().find(|it| Arc::ptr_eq(&it.plan, &plan));
            known.cloned().unwrap_or_else(|| Arc::new(self.prepare(plan)))
        };
        *prepared = self.planner.recent_plans().into_iter().map(prepare).collect();
        prepared.clone()
    }

    /// The one that a search of the parser's index would have, unless that cannot be read.
    pub fn of_last_commit(&self) -> Option<Arc<PreparedPlan>> {
        let prepare = || {
            let searcher = self.planner.last_commit().ok()?;
            let vocabulary = self.planner.vocabulary(searcher.segment_readers()).ok()?;
            Some(Arc::new(self.prepare(self.planner.plan_with(&vocabulary))))
        };
        self.last_commit.get_or_init(prepare).clone()
    }

    /// The one with the spellings that `values` hold.
    pub fn of_text(&self, field: &FieldAnalyzers, values: &Values) -> PreparedPlan {
        if !self.planner.depends_on_index() {
            return self.prepare(self.planner.plan_without_index().clone());
        }
        let terms = |analyzer: &Analyzer| {
            let mut terms = FxHashSet::<String>::default();
            for (_, value) in values {
                analyzer.for_each_token(value, |token| {
                    // Most tokens of a long text are repeats, which need no copy.
                    if !terms.contains(&token.text) {
                        terms.insert(token.text.clone());
                    }
                });
            }
            terms
        };
        let vocabulary = TextVocabulary::new(terms(&field.words), terms(&field.grams));
        self.prepare(self.planner.plan_with(&vocabulary))
    }

    fn prepare(&self, plan: Arc<Plan>) -> PreparedPlan {
        PreparedPlan::new(plan, &self.planner.settings.schema)
    }
}
