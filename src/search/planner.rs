//! Makes the plan of a query for a searcher.
//!
//! Most other spellings are sought only if the index holds them, in a document that the search may
//! see. So a plan is made from all the segments and the filters together, and serves every segment.

use std::sync::{Arc, OnceLock};

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::schema::Field;
use tantivy::{ReloadPolicy, Searcher, SegmentReader};

use super::compile::{Request, Settings};
use super::error::QueryError;
use super::expand::{EmptyVocabulary, IndexVocabulary, Vocabulary};
use super::plan::Plan;
use super::scorers::PlanWeight;

pub(super) struct Planner {
    pub settings: Arc<Settings>,
    pub request: Request,
    /// Whether no spelling depends on what an index holds.
    is_fixed: bool,
    without_index: OnceLock<Arc<Plan>>,
}

impl Planner {
    /// Finds every error of `request`, so that no later compilation has any.
    pub fn new(settings: Arc<Settings>, request: Request) -> Result<Self, QueryError> {
        let mut planner =
            Self { settings, request, is_fixed: false, without_index: OnceLock::new() };
        // A search would throw the plan away, and there is no error to find by making it.
        if !planner.request.can_defer_compilation(&planner.settings) {
            let vocabulary = EmptyVocabulary::default();
            let plan = planner.request.plan(&planner.settings, &vocabulary)?;
            (planner.is_fixed, planner.without_index) =
                (!vocabulary.was_asked(), Arc::new(plan).into());
        }
        Ok(planner)
    }

    /// The same with loose spellings, which find typos.
    pub fn loosened(&self) -> Self {
        let request = Request { is_loose: true, ..self.request.clone() };
        Self {
            settings: self.settings.clone(),
            request,
            is_fixed: false,
            without_index: OnceLock::new(),
        }
    }

    /// The plan, if it is known to be the same for every index.
    pub fn fixed_plan(&self) -> Option<Arc<Plan>> {
        self.without_index.get().filter(|_| self.is_fixed).cloned()
    }

    /// The plan without the spellings that depend on what an index holds.
    pub fn plan_without_index(&self) -> &Arc<Plan> {
        self.without_index.get_or_init(|| self.plan_with(&EmptyVocabulary::default()))
    }

    pub fn plan(
        &self,
        searcher: &Searcher,
        filters: &[Arc<dyn Query>],
    ) -> tantivy::Result<Arc<Plan>> {
        let filters = self.filter_weights(searcher, filters)?;
        Ok(self.plan_with(&self.vocabulary(searcher.segment_readers(), &filters)?))
    }

    pub fn plan_with(&self, vocabulary: &dyn Vocabulary) -> Arc<Plan> {
        let compiled = self.request.plan(&self.settings, vocabulary);
        Arc::new(compiled.expect("no error depends on the vocabulary, and `new` found none"))
    }

    /// Those of the `filters`, and of any that are typed in the query.
    pub fn filter_weights(
        &self,
        searcher: &Searcher,
        filters: &[Arc<dyn Query>],
    ) -> tantivy::Result<Vec<Arc<dyn Weight>>> {
        let scoring = EnableScoring::disabled_from_searcher(searcher);
        let typed = self
            .request
            .filter_plan(&self.settings)
            .map(|plan| Ok(PlanWeight::new(plan.into(), &[], scoring)?.into_filter()));
        filters.iter().map(|filter| filter.weight(scoring).map(Arc::from)).chain(typed).collect()
    }

    /// The terms of the documents of `segments` that are alive and pass the `filters`.
    pub fn vocabulary(
        &self,
        segments: &[SegmentReader],
        filters: &[Arc<dyn Weight>],
    ) -> tantivy::Result<IndexVocabulary> {
        let sought = self.sought_fields();
        let texts = self.settings.han_fields.iter().filter(|it| sought.contains(&it.field()));
        IndexVocabulary::new(segments, texts, filters)
    }

    /// The fields in which other spellings are sought.
    fn sought_fields(&self) -> &[Field] {
        match self.request.tree.names_a_field() {
            true => &self.plan_without_index().respelt_fields,
            false => &self.settings.default_fields,
        }
    }

    /// The last commit of the parser's index, for a caller that is given no searcher.
    pub fn last_commit(&self) -> tantivy::Result<Searcher> {
        let reader = self.settings.index.reader_builder().reload_policy(ReloadPolicy::Manual);
        Ok(reader.try_into()?.searcher())
    }
}
