//! What `tantivy_han.Index` calls.

mod document;
mod documents;
mod fields;
mod search;
mod store;
mod value;

use std::path::PathBuf;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tantivy::collector::DocSetCollector;
use tantivy::query::{TermQuery, TermSetQuery};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocAddress, Score, Searcher};
use tantivy_han::search::{HanQuery, HanQueryParser};

use self::document::{Document, Id, TEXT};
pub use self::documents::Documents;
pub use self::search::Matches;
use self::search::{Filter, Hit, Key, Order, Page, Scope, Sort};
use self::store::{Boosts, Options, Store};
use self::value::Place;
use crate::dictionaries::Dictionaries;
use crate::error::Result;
use crate::fork;

#[pyclass(frozen, weakref, module = "tantivy_han._native")]
pub struct Index {
    store: Store,
    parser: HanQueryParser,
    /// With no fields named, a document without "text" probably has it under another key.
    requires_text: bool,
}

#[pymethods]
impl Index {
    #[new]
    #[pyo3(signature = (
        folder, dictionaries, *, fields, loose_spelling, sound, regional_vocabulary, lock_timeout,
        reindex
    ))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn new(
        py: Python<'_>,
        folder: Option<PathBuf>,
        dictionaries: &Dictionaries,
        fields: Option<Vec<(String, Score)>>,
        loose_spelling: bool,
        sound: bool,
        regional_vocabulary: bool,
        lock_timeout: Option<f64>,
        reindex: bool,
    ) -> Result<Self> {
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let options = Options {
            folder,
            boosts: fields.map(Boosts),
            tokenizer: dictionaries.tokenizer(),
            lock_timeout: lock_timeout.map(duration),
            reindex,
        };
        let store = Store::open(py, &options)?;
        let parser = fork::detach(py, || parser(&store))?
            .with_loose_spelling(loose_spelling)
            .with_sound(sound)
            .with_regional_vocabulary(regional_vocabulary);
        let requires_text = options.boosts.is_none() && store.fields.keys() == [TEXT];
        Ok(Self { store, parser, requires_text })
    }

    fn add(&self, documents: &Bound<'_, PyAny>) -> Result<()> {
        let checked = value::each(documents, Place::Argument("documents"), |document, place| {
            let mut document = Document::from_python(document, place)?;
            if self.requires_text {
                document::required(&document.data, TEXT, place)?;
            }
            self.store.fields.check(&mut document, place).and(Ok(document))
        })?;
        self.store.add(documents.py(), checked)
    }

    fn delete(&self, ids: &Bound<'_, PyAny>) -> Result<usize> {
        let checked = value::each(ids, Place::Argument("ids"), Id::from_python)?;
        let query = TermSetQuery::new(checked.iter().map(|id| self.store.fields.term(id)));
        self.store.delete(ids.py(), Box::new(query))
    }

    fn delete_where(&self, py: Python<'_>, filter: &Bound<'_, PyAny>) -> Result<usize> {
        let filter = Filter::from_python(filter, &self.store.fields)?;
        let query = self.store.read(py, |searcher| filter.into_query(&searcher))?;
        self.store.delete(py, query)
    }

    fn get(&self, py: Python<'_>, id: &Bound<'_, PyAny>) -> Result<Option<Document>> {
        let id = Id::from_python(id, Place::Argument("id"))?;
        self.store.read(py, |searcher| {
            let stored = self.find(&searcher, &id)?.map(|address| searcher.doc(address));
            Ok(stored.transpose()?.map(|document| self.store.fields.decode(&document)))
        })
    }

    fn contains(&self, py: Python<'_>, id: &Bound<'_, PyAny>) -> Result<bool> {
        let id = Id::from_python(id, Place::Argument("id"))?;
        self.store.read(py, |searcher| Ok(self.find(&searcher, &id)?.is_some()))
    }

    /// Without a `query`, every document that meets the filter matches.
    #[pyo3(signature = (
        query, *, r#match, floor, syntax, prefix, filter, facets, sort, offset, limit, snippet_chars
    ))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn search(
        &self,
        py: Python<'_>,
        query: Option<&str>,
        r#match: &str,
        floor: Option<f32>,
        syntax: bool,
        prefix: bool,
        filter: Option<&Bound<'_, PyAny>>,
        facets: Vec<String>,
        sort: Option<&str>,
        offset: usize,
        limit: usize,
        snippet_chars: usize,
    ) -> Result<(Vec<Hit>, Matches)> {
        let fields = &self.store.fields;
        let filter = filter.map(|filter| Filter::from_python(filter, fields)).transpose()?;
        let facets = facets.iter().map(|key| self.key(key, "facets")).collect::<PyResult<_>>()?;
        let sort = sort.map(|sort| self.sort(sort)).transpose()?;
        let page = Page { offset, limit, sort, snippet_chars };
        self.store.read(py, |searcher| {
            let parser = self.parser.clone().with_syntax(syntax).with_prefix(prefix);
            let typed = parse(parser, query.unwrap_or_default(), r#match, floor)?;
            let scope = if query.is_some() { Scope::Query } else { Scope::All };
            let matches = Matches::new(searcher, typed, scope, filter, facets)?;
            Ok((matches.hits(fields, &page)?, matches))
        })
    }

    fn documents(&self, py: Python<'_>) -> Result<Documents> {
        self.store.read(py, |searcher| Ok(Documents::new(searcher, self.store.fields.clone())))
    }

    fn count(&self, py: Python<'_>) -> Result<u64> {
        self.store.read(py, |searcher| Ok(searcher.num_docs()))
    }

    fn release_writer(&self, py: Python<'_>) -> Result<()> {
        self.store.turns.release(py)
    }

    fn notice_fork(&self, py: Python<'_>) {
        self.store.turns.notice_fork(py);
    }
}

impl Index {
    fn find(&self, searcher: &Searcher, id: &Id) -> Result<Option<DocAddress>> {
        let query = TermQuery::new(self.store.fields.term(id), IndexRecordOption::Basic);
        Ok(searcher.search(&query, &DocSetCollector)?.into_iter().next())
    }

    fn key(&self, key: &str, argument: &str) -> PyResult<Key> {
        let name = format!("{key:?} in {argument}");
        match key {
            "" => Err(Place::Argument(argument).wrong_value("has an empty key")),
            _ => Key::new(key.into(), &self.store.fields, Place::Argument(&name)),
        }
    }

    fn sort(&self, sort: &str) -> PyResult<Sort> {
        let (key, order) = match sort.strip_prefix('-') {
            Some(key) => (key, Order::Descending),
            None => (sort, Order::Ascending),
        };
        Ok(Sort { key: self.key(key, "sort")?, order })
    }
}

/// A parser whose queries can name the searched fields and no others, so that a search box cannot
/// probe the stored data.
fn parser(store: &Store) -> Result<HanQueryParser> {
    let (texts, boosts) = (&store.fields.texts, store.boosts()?);
    let parser = HanQueryParser::new(store.index(), texts.iter().map(|&(_, field)| field))?;
    let parser = parser.with_allowed_fields([]);
    Ok(texts.iter().fold(parser, |parser, (key, field)| parser.with_boost(*field, boosts.get(key))))
}

fn parse(parser: HanQueryParser, query: &str, mode: &str, floor: Option<f32>) -> Result<HanQuery> {
    let refuse = |message: String| Err(PyValueError::new_err(message).into());
    Ok(match (mode, floor) {
        ("best", None) => parser.parse_best(query)?,
        ("best", Some(floor)) => parser.with_floor(floor).parse_best(query)?,
        ("all", None) => parser.parse(query)?,
        // Unlike `parse_any`, this keeps the syntax and the other spellings.
        ("any", None) => parser.with_floor(0.0).parse_best(query)?,
        ("all" | "any", Some(_)) => return refuse(r#"floor is only for match="best""#.into()),
        _ => return refuse(format!(r#"match must be "best", "all" or "any", not {mode:?}"#)),
    })
}
