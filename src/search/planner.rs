//! Compiles a query when it must, and keeps the plans.
//!
//! Most other spellings are sought only if the index holds them, so a query may have another plan
//! for each searcher. That plan is made from all the segments together, and serves them all.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use tantivy::index::SegmentId;
use tantivy::schema::Field;
use tantivy::{ReloadPolicy, Searcher, SegmentReader, TantivyError};

use super::compile::{Request, Settings};
use super::error::QueryError;
use super::expand::{EmptyVocabulary, Fields, IndexVocabulary, Vocabulary};
use super::plan::Plan;

/// The hits of one page may come from several shards, each with a plan of its own.
const MAX_RECENT_PLANS: usize = 16;

/// The latest first, each after the segments that it was made for.
type RecentPlans = VecDeque<(Vec<SegmentId>, Arc<Plan>)>;

pub(super) struct Planner {
    pub settings: Arc<Settings>,
    /// The query as it was typed.
    pub typed: String,
    pub request: Request,
    plans: Plans,
}

enum Plans {
    /// No spelling depends on what an index holds.
    Fixed(Arc<Plan>),
    PerIndex {
        /// Those in which spellings are sought.
        fields: Vec<Field>,
        without_index: OnceLock<PlanWithoutIndex>,
        recent: Mutex<RecentPlans>,
    },
}

/// A plan that was made with an empty vocabulary.
struct PlanWithoutIndex {
    plan: Arc<Plan>,
    /// Whether any speller asked the vocabulary, so that an index could add to the plan.
    depends_on_index: bool,
}

impl Planner {
    /// Finds every error of `request`, so that no later compilation has any.
    pub fn new(settings: Arc<Settings>, typed: &str, request: Request) -> Result<Self, QueryError> {
        let per_index = |fields, without_index| Plans::PerIndex {
            fields,
            without_index,
            recent: Mutex::default(),
        };
        // A search would throw the plan away, and there is no error to find by making it.
        let plans = if request.can_defer_compilation(&settings) {
            per_index(settings.default_fields.clone(), OnceLock::new())
        } else {
            let vocabulary = EmptyVocabulary::default();
            let (plan, fields) = request.plan(typed, &settings, &vocabulary)?;
            let (plan, depends_on_index) = (Arc::new(plan), vocabulary.was_asked());
            match depends_on_index {
                true => per_index(fields, PlanWithoutIndex { plan, depends_on_index }.into()),
                false => Plans::Fixed(plan),
            }
        };
        Ok(Self { settings, typed: typed.into(), request, plans })
    }

    /// The plan, if it is known to be the same for every index.
    pub fn fixed_plan(&self) -> Option<&Arc<Plan>> {
        match &self.plans {
            Plans::Fixed(plan) => Some(plan),
            Plans::PerIndex { .. } => None,
        }
    }

    /// The plan without the spellings that depend on what an index holds.
    pub fn plan_without_index(&self) -> &Arc<Plan> {
        match &self.plans {
            Plans::Fixed(plan) => plan,
            Plans::PerIndex { without_index, .. } => &self.compile_once(without_index).plan,
        }
    }

    /// Whether the plan may differ from one index to another.
    pub fn depends_on_index(&self) -> bool {
        match &self.plans {
            Plans::Fixed(_) => false,
            Plans::PerIndex { without_index, .. } => {
                self.compile_once(without_index).depends_on_index
            }
        }
    }

    fn compile_once<'a>(&self, cell: &'a OnceLock<PlanWithoutIndex>) -> &'a PlanWithoutIndex {
        cell.get_or_init(|| {
            let vocabulary = EmptyVocabulary::default();
            let plan = self.plan_with(&vocabulary);
            PlanWithoutIndex { plan, depends_on_index: vocabulary.was_asked() }
        })
    }

    /// The plan for a searcher with these `segments`.
    pub fn plan_for(&self, segments: &[SegmentReader]) -> tantivy::Result<Arc<Plan>> {
        let Some(mut recent) = self.recent() else { return Ok(self.plan_without_index().clone()) };
        let ids = Vec::from_iter(segments.iter().map(SegmentReader::segment_id));
        if let Some((_, plan)) = recent.iter().find(|(known, _)| *known == ids) {
            return Ok(plan.clone());
        }
        let plan = self.plan_with(&self.vocabulary(segments)?);
        recent.truncate(MAX_RECENT_PLANS - 1);
        recent.push_front((ids, plan.clone()));
        Ok(plan)
    }

    /// The plans of the latest searches, the latest first.
    pub fn recent_plans(&self) -> Vec<Arc<Plan>> {
        match self.recent() {
            Some(recent) => recent.iter().map(|(_, plan)| plan.clone()).collect(),
            None => vec![self.plan_without_index().clone()],
        }
    }

    /// A plan with the spellings that `vocabulary` holds. It is not kept.
    pub fn plan_with(&self, vocabulary: &dyn Vocabulary) -> Arc<Plan> {
        let compiled = self.request.plan(&self.typed, &self.settings, vocabulary);
        Arc::new(compiled.expect("no error depends on the vocabulary, and `new` found none").0)
    }

    /// The terms of `segments`, in the fields where spellings are sought.
    pub fn vocabulary(&self, segments: &[SegmentReader]) -> tantivy::Result<IndexVocabulary> {
        let sought = match &self.plans {
            Plans::Fixed(_) => &[][..],
            Plans::PerIndex { fields, .. } => fields,
        };
        self.vocabulary_of(sought, segments)
    }

    /// The terms of `segments`, in the fields that are `sought`.
    pub fn vocabulary_of(
        &self,
        sought: &[Field],
        segments: &[SegmentReader],
    ) -> tantivy::Result<IndexVocabulary> {
        let han_fields = self.settings.han_fields.iter().filter(|it| sought.contains(&it.field()));
        let fields = Vec::from_iter(han_fields.map(|analyzers| Fields {
            words: analyzers.field(),
            units: analyzers.grams.field,
            has_pairs: analyzers.layout.has_pairs(),
        }));
        IndexVocabulary::new(segments, &fields)
    }

    /// The last commit of the parser's index, for a caller that is given no searcher.
    pub fn last_commit(&self) -> Result<Searcher, TantivyError> {
        let reader = self.settings.index.reader_builder().reload_policy(ReloadPolicy::Manual);
        Ok(reader.try_into()?.searcher())
    }

    fn recent(&self) -> Option<MutexGuard<'_, RecentPlans>> {
        let Plans::PerIndex { recent, .. } = &self.plans else { return None };
        Some(recent.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
