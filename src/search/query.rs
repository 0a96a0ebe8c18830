//! A parsed query.

use std::fmt;
use std::sync::{Arc, OnceLock};

use tantivy::query::{EnableScoring, Explanation, Query, Scorer, Weight};
use tantivy::schema::Field;
use tantivy::{DocId, Score, SegmentReader, TantivyError, Term};

use super::compile::{Request, Settings};
use super::error::QueryError;
use super::expand::{EmptyVocabulary, Fields, IndexVocabulary};
use super::scorers::{self, Plan};

/// What a [`HanQueryParser`](super::HanQueryParser) makes: a tantivy [`Query`] that can also tell
/// a [`Highlighter`](super::Highlighter) what to mark. Clones share the data.
///
/// ```
/// use tantivy::query::{AllQuery, BooleanQuery};
/// # use tantivy_han::search::{HanField, HanQueryParser};
/// # let mut schema = tantivy::schema::Schema::builder();
/// # let body = HanField::declare(&mut schema, "body");
/// # let index = tantivy::Index::create_in_ram(schema.build());
/// # tantivy_han::register(&index);
/// # let permitted = AllQuery;
///
/// let query = HanQueryParser::new(&index, [body])?.parse("臺北車站")?;
/// let filtered = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(permitted)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct HanQuery {
    pub(super) settings: Arc<Settings>,
    pub(super) request: Arc<Request>,
    /// It lacks the spellings that depend on what an index holds.
    plan: Arc<OnceLock<Arc<Plan>>>,
    /// The texts that such spellings are to be sought in.
    unsettled: Arc<[Field]>,
}

impl HanQuery {
    pub(super) fn new(settings: &Arc<Settings>, request: Request) -> Result<Self, QueryError> {
        // A search would throw the plan away, and there is no error to find by making it.
        let (plan, unsettled) = if request.only_respells_texts(settings) {
            (OnceLock::new(), settings.default_fields.clone())
        } else {
            let vocabulary = EmptyVocabulary::default();
            let (plan, respelt) = request.plan(settings, &vocabulary)?;
            (Arc::new(plan).into(), if vocabulary.was_asked() { respelt } else { Vec::new() })
        };
        Ok(Self {
            settings: settings.clone(),
            request: Arc::new(request),
            plan: Arc::new(plan),
            unsettled: unsettled.into(),
        })
    }

    fn plan(&self) -> &Arc<Plan> {
        self.plan.get_or_init(|| {
            let planned = self.request.plan(&self.settings, &EmptyVocabulary::default());
            Arc::new(planned.expect("a request that may fail is planned at once").0)
        })
    }

    fn plan_for(&self, segments: &[SegmentReader]) -> tantivy::Result<Arc<Plan>> {
        let texts = self.settings.texts.iter().filter(|it| self.unsettled.contains(&it.field()));
        let fields = Vec::from_iter(texts.map(|text| Fields {
            words: text.field(),
            units: text.grams.field,
            has_pairs: text.layout.has_pairs(),
        }));
        let vocabulary = IndexVocabulary::new(segments, &fields)?;
        match self.request.plan(&self.settings, &vocabulary) {
            Ok((plan, _)) => Ok(Arc::new(plan)),
            Err(error) => Err(TantivyError::InvalidArgument(error.to_string())),
        }
    }
}

impl Query for HanQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        match scoring.searcher() {
            _ if self.unsettled.is_empty() => scorers::weight(self.plan().clone(), scoring),
            Some(searcher) => scorers::weight(self.plan_for(searcher.segment_readers())?, scoring),
            None => Ok(Box::new(BySegment(self.clone()))),
        }
    }

    fn query_terms<'a>(&'a self, visitor: &mut dyn FnMut(&'a Term, bool)) {
        self.plan().root.for_each_key(&mut |key, has_positions| {
            key.terms().iter().for_each(|term| visitor(term, has_positions));
        });
        self.plan().stock.iter().for_each(|query| query.query_terms(visitor));
    }
}

impl fmt::Debug for HanQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("HanQuery").field(self.plan()).finish()
    }
}

/// Settles a query anew for each segment, as a deletion has no searcher.
struct BySegment(HanQuery);

impl BySegment {
    fn weight(&self, segment: &SegmentReader) -> tantivy::Result<Box<dyn Weight>> {
        let plan = self.0.plan_for(std::slice::from_ref(segment))?;
        scorers::weight(plan, EnableScoring::disabled_from_schema(segment.schema()))
    }
}

impl Weight for BySegment {
    fn scorer(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Box<dyn Scorer>> {
        self.weight(segment)?.scorer(segment, boost)
    }

    fn explain(&self, segment: &SegmentReader, doc: DocId) -> tantivy::Result<Explanation> {
        self.weight(segment)?.explain(segment, doc)
    }
}
