//! A search: its page of hits, and what is worked out only when it is asked for.

mod facets;
mod filter;
mod hit;
mod key;
mod sort;

use pyo3::prelude::*;
use tantivy::collector::TopDocs;
use tantivy::query::{AllQuery, ConstScoreQuery, Query};
use tantivy::{DocAddress, Score, Searcher};
use tantivy_han::search::HanQuery;

use self::facets::Facet;
pub use self::filter::Filter;
pub use self::hit::Hit;
use self::hit::HitBuilder;
pub use self::key::Key;
pub use self::sort::{Order, Sort};
use super::fields::Fields;
use super::store::damage;
use crate::error::Result;
use crate::fork;

/// What a search is to find.
pub enum Scope {
    /// The matches of the query.
    Query,
    /// Every document, as there is no query.
    All,
}

pub struct Page {
    pub offset: usize,
    pub limit: usize,
    /// Without one, the best come first.
    pub sort: Option<Sort>,
    pub snippet_chars: usize,
}

/// All that a search matched. It keeps the commit that was searched.
#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Matches {
    searcher: Searcher,
    /// What was typed. It has the filter, so that a correction tells nothing of other documents.
    typed: HanQuery,
    /// The same, or only the filter if nothing was typed.
    query: Box<dyn Query>,
    facets: Vec<Key>,
}

#[pymethods]
impl Matches {
    /// Their number, and each key with its facet.
    fn count(&self, py: Python<'_>) -> Result<(usize, Vec<(&str, Facet)>)> {
        let (total, facets) = self.read(py, || match self.facets.as_slice() {
            [] => Ok((self.query.count(&self.searcher)?, Vec::new())),
            keys => facets::count(&self.searcher, &self.query, keys),
        })?;
        Ok((total, self.facets.iter().map(Key::as_str).zip(facets).collect()))
    }

    fn correction(&self, py: Python<'_>) -> Result<Option<String>> {
        self.read(py, || self.typed.correction(&self.searcher))
    }
}

impl Matches {
    pub fn new(
        searcher: Searcher,
        mut typed: HanQuery,
        scope: Scope,
        filter: Option<Filter>,
        facets: Vec<Key>,
    ) -> Result<Self> {
        let filter = filter.map(|filter| filter.into_query(&searcher)).transpose()?;
        let query: Box<dyn Query> = match (scope, filter) {
            (Scope::All, filter) => {
                Box::new(ConstScoreQuery::new(filter.unwrap_or_else(|| Box::new(AllQuery)), 0.0))
            }
            (Scope::Query, None) => Box::new(typed.clone()),
            (Scope::Query, Some(filter)) => {
                // Under a `BooleanQuery`, tantivy would score every match.
                typed = typed.with_filter(filter);
                Box::new(typed.clone())
            }
        };
        Ok(Self { searcher, typed, query, facets })
    }

    pub fn hits(&self, fields: &Fields, page: &Page) -> Result<Vec<Hit>> {
        let found = self.find(page)?;
        if found.is_empty() {
            return Ok(Vec::new());
        }
        let builder = HitBuilder::new(fields, &self.typed, page.snippet_chars);
        let hit = |(score, address)| Ok(builder.hit(score, &self.searcher.doc(address)?));
        found.into_iter().map(hit).collect()
    }

    fn find(&self, page: &Page) -> tantivy::Result<Vec<(Score, DocAddress)>> {
        // The collector allocates for what it is asked for, so ask for no more than there is.
        let limit = page.limit.min((self.searcher.num_docs() as usize).saturating_sub(page.offset));
        match &page.sort {
            _ if limit == 0 => Ok(Vec::new()),
            Some(sort) => {
                let first = sort.first(&self.searcher, &self.query, page.offset + limit)?;
                Ok(first.into_iter().skip(page.offset).collect())
            }
            None => {
                let best = TopDocs::with_limit(limit).and_offset(page.offset).order_by_score();
                self.searcher.search(&self.query, &best)
            }
        }
    }

    fn read<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> tantivy::Result<T> + Send,
    ) -> Result<T> {
        fork::detach(py, || damage::catch(self.searcher.index(), || Ok(work()?)))
    }
}
