//! The plan that a highlighter reads.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::leaves::PreparedPlan;
use super::postings::Values;
use crate::search::expand::TextVocabulary;
use crate::search::field::{Analyzer, FieldAnalyzers};
use crate::search::query::HanQuery;

pub(super) struct Plans {
    pub query: HanQuery,
    /// The texts of a page share it.
    shared: OnceLock<PreparedPlan>,
}

impl Plans {
    pub fn new(query: HanQuery) -> Self {
        Self { query, shared: OnceLock::new() }
    }

    /// That of the query. One that was not rewritten has none, and only an index tells its typos.
    pub fn shared(&self) -> &PreparedPlan {
        let HanQuery { planner, plan, .. } = &self.query;
        self.shared.get_or_init(|| {
            let plan =
                plan.clone().or_else(|| self.query.plan_for(&planner.last_commit().ok()?).ok());
            let plan = plan.unwrap_or_else(|| planner.plan_without_index().clone());
            PreparedPlan::new(plan, &planner.settings.schema)
        })
    }

    /// The one with the spellings that `values` hold, unless the query has a plan of its own.
    pub fn of_text(&self, field: &FieldAnalyzers, values: &Values) -> Option<PreparedPlan> {
        let HanQuery { planner, plan: None, .. } = &self.query else { return None };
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
        Some(PreparedPlan::new(planner.plan_with(&vocabulary), &planner.settings.schema))
    }
}
