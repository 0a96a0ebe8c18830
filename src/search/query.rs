//! A parsed query.

use std::fmt;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::{Searcher, Term};

use super::correction;
use super::deletion::DeletionWeight;
use super::plan::Plan;
use super::planner::Planner;
use super::scorers::PlanWeight;

/// What a [`HanQueryParser`](super::HanQueryParser) makes: a tantivy [`Query`] that can also tell
/// a [`Highlighter`](super::Highlighter) what to mark. Clones share the data.
///
/// Given to `IndexWriter::delete_query`, it deletes the documents that it finds in the last commit
/// of the parser's index, and those added since that match it.
#[derive(Clone)]
pub struct HanQuery {
    pub(super) planner: Arc<Planner>,
    filters: Vec<Arc<dyn Query>>,
    /// It has none while that depends on a searcher which it has not been given.
    pub(super) plan: Option<Arc<Plan>>,
}

impl HanQuery {
    pub(super) fn new(planner: Planner) -> Self {
        Self { plan: planner.fixed_plan(), planner: Arc::new(planner), filters: Vec::new() }
    }

    /// Keeps only the hits that `filter` matches too. Their scores stay as they are.
    ///
    /// Other spellings and corrections come only from the documents that pass it.
    ///
    /// This is much faster than a `BooleanQuery` of the two, under which tantivy scores every hit:
    /// here the documents that cannot reach the page are still skipped.
    ///
    /// ```
    /// use tantivy::Term;
    /// use tantivy::query::TermQuery;
    /// use tantivy::schema::{IndexRecordOption, STRING};
    /// # use tantivy_han::search::{HanField, HanQueryParser};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = HanField::compact(&mut schema, "body");
    /// let owner = schema.add_text_field("owner", STRING);
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # tantivy_han::register(&index);
    /// # let parser = HanQueryParser::new(&index, [body])?;
    ///
    /// let own = TermQuery::new(Term::from_field_text(owner, "mei"), IndexRecordOption::Basic);
    /// let query = parser.parse_best("臺北車站")?.with_filter(Box::new(own));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_filter(mut self, filter: Box<dyn Query>) -> Self {
        self.filters.push(filter.into());
        self.plan = self.planner.fixed_plan();
        self
    }

    /// This query with its plan for `searcher`: the other spellings that its documents hold, of
    /// those that are alive and pass the filters. Call it after [`with_filter`](Self::with_filter).
    ///
    /// A search, its [snippets](super::Highlighter) and its [correction](Self::correction) then
    /// share that plan. Without it, each makes its own.
    ///
    /// ```
    /// # use tantivy::collector::Count;
    /// # use tantivy_han::search::{HanField, HanQueryParser, Highlighter};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = HanField::compact(&mut schema, "body");
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # tantivy_han::register(&index);
    /// # let (searcher, parser) = (index.reader()?.searcher(), HanQueryParser::new(&index, [body])?);
    /// let query = parser.parse_best("りんごの収穫")?.rewrite(&searcher)?;
    /// let total = searcher.search(&query, &Count)?;
    /// let highlighter = Highlighter::new(&query, body);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn rewrite(&self, searcher: &Searcher) -> tantivy::Result<Self> {
        let plan = self
            .planner
            .fixed_plan()
            .map_or_else(|| self.planner.plan(searcher, &self.filters), Ok)?;
        Ok(Self { plan: Some(plan), ..self.clone() })
    }

    pub(super) fn plan_for(&self, searcher: &Searcher) -> tantivy::Result<Arc<Plan>> {
        self.plan.clone().map_or_else(|| self.planner.plan(searcher, &self.filters), Ok)
    }

    /// The query as it was probably meant, for "did you mean". `None` if it seems to have no typo.
    ///
    /// It corrects a slip in a Latin word or in katakana, even if loose spellings are off. With
    /// sounds on, it also corrects the wrong Chinese character for the right sound. Only a word
    /// that the documents lack, or nearly lack, is corrected, and only to text of a document that
    /// passes [`with_filter`](Self::with_filter). The rest of the query stays as it was typed,
    /// and so do quotes, exclusions and filters.
    ///
    /// ```
    /// # use tantivy_han::search::{HanField, HanQueryParser};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = HanField::compact(&mut schema, "body");
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # tantivy_han::register(&index);
    /// # let mut writer = index.writer(50_000_000)?;
    /// # let mut document = tantivy::TantivyDocument::new();
    /// body.add_text(&mut document, "JavaScript 教程");
    /// # writer.add_document(document)?;
    /// # writer.commit()?;
    /// # let (searcher, parser) = (index.reader()?.searcher(), HanQueryParser::new(&index, [body])?);
    /// let query = parser.parse_best("JavaScirpt 教程")?;
    /// assert_eq!(query.correction(&searcher)?.as_deref(), Some("JavaScript 教程"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn correction(&self, searcher: &Searcher) -> tantivy::Result<Option<String>> {
        let plan = match &*self.planner {
            planner if planner.request.is_loose => self.plan_for(searcher)?,
            planner => planner.loosened().plan(searcher, &self.filters)?,
        };
        correction::of(&plan, &self.planner, &self.filters, searcher)
    }
}

impl Query for HanQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        let plan = match (&self.plan, scoring.searcher()) {
            (Some(plan), _) => plan.clone(),
            (None, Some(searcher)) => self.planner.plan(searcher, &self.filters)?,
            (None, None) => {
                let (planner, filters) = (self.planner.clone(), self.filters.clone());
                return Ok(Box::new(DeletionWeight::new(planner, filters)?));
            }
        };
        Ok(Box::new(PlanWeight::new(plan, &self.filters, scoring)?))
    }

    fn query_terms<'a>(&'a self, visitor: &mut dyn FnMut(&'a Term, bool)) {
        let plan = self.plan.as_ref().unwrap_or_else(|| self.planner.plan_without_index());
        plan.root.for_each_key(&mut |key, record| {
            key.terms().iter().for_each(|term| visitor(term, record.has_positions()));
        });
        plan.tantivy_queries.iter().for_each(|query| query.query_terms(visitor));
        self.filters.iter().for_each(|filter| filter.query_terms(visitor));
    }
}

impl fmt::Debug for HanQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("HanQuery");
        tuple.field(self.planner.plan_without_index());
        self.filters.iter().for_each(|filter| _ = tuple.field(filter));
        tuple.finish()
    }
}
