//! A parsed query.

use std::fmt;
use std::sync::Arc;

use tantivy::query::{EnableScoring, Query, Weight};
use tantivy::{Searcher, Term};

use super::correction;
use super::deletion::DeletionWeight;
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
}

impl HanQuery {
    pub(super) fn new(planner: Planner) -> Self {
        Self { planner: Arc::new(planner), filters: Vec::new() }
    }

    /// Keeps only the hits that `filter` matches too. Their scores stay as they are.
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
        self
    }

    /// The query as it was probably meant, for "did you mean". `None` if it seems to have no typo.
    ///
    /// It corrects a slip in a Latin word or in katakana, even if loose spellings are off. With
    /// sounds on, it also corrects the wrong Chinese character for the right sound. Only a word
    /// that the documents lack, or nearly lack, is corrected, and only to text of a document that
    /// passes [`with_filter`](Self::with_filter). The rest of the query stays as it was typed.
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
        correction::of(&self.planner, &self.filters, searcher)
    }
}

impl Query for HanQuery {
    fn weight(&self, scoring: EnableScoring<'_>) -> tantivy::Result<Box<dyn Weight>> {
        let plan = match (scoring.searcher(), self.planner.fixed_plan()) {
            (Some(searcher), _) => self.planner.plan_for(searcher.segment_readers())?,
            (None, Some(plan)) => plan.clone(),
            (None, None) => {
                let (planner, filters) = (self.planner.clone(), self.filters.clone());
                return Ok(Box::new(DeletionWeight::new(planner, filters)?));
            }
        };
        Ok(Box::new(PlanWeight::new(plan, &self.filters, scoring)?))
    }

    fn query_terms<'a>(&'a self, visitor: &mut dyn FnMut(&'a Term, bool)) {
        let plan = self.planner.plan_without_index();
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
