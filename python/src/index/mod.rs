//! What `tantivy_han.Index` calls: a `HanIndex`, with Python's values and errors.

mod documents;
mod hits;
mod value;

use std::ffi::CString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tantivy::schema::OwnedValue;
use tantivy_han::index::{self, Batch, HanIndex, Hit, Match, Sort, Warning};

pub use self::documents::Documents;
pub use self::hits::{Matches, Snippets};
use self::value::Place;
use crate::dictionaries::Dictionaries;
use crate::error::Result;
use crate::{fork, signals};

/// A warning names the line that called the package's method, and not that method.
const STACK_LEVEL: i32 = 2;

type Page<'py> = Vec<(f32, Bound<'py, PyAny>, Snippets)>;

#[pyclass(frozen, weakref, module = "tantivy_han._native")]
pub struct Index {
    index: HanIndex,
    keys: Arc<[String]>,
    is_strict: bool,
}

#[pymethods]
impl Index {
    #[new]
    #[pyo3(signature = (
        folder, dictionaries, *, fields, loose_spelling, sound, regional_vocabulary, lock_timeout,
        reindex, exact_spelling, strict
    ))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn new(
        py: Python<'_>,
        folder: Option<PathBuf>,
        dictionaries: &Dictionaries,
        fields: Option<Vec<(String, f32)>>,
        loose_spelling: bool,
        sound: bool,
        regional_vocabulary: bool,
        lock_timeout: Option<f64>,
        reindex: bool,
        exact_spelling: Option<Vec<String>>,
        strict: bool,
    ) -> Result<Self> {
        let mut builder = HanIndex::builder()
            .with_tokenizer(dictionaries.tokenizer())
            .with_loose_spelling(loose_spelling)
            .with_sound(sound)
            .with_regional_vocabulary(regional_vocabulary)
            .with_reindex(reindex)
            .with_strict(strict)
            .with_interrupt(signals::should_stop);
        for (key, boost) in fields.into_iter().flatten() {
            builder = builder.with_field(key, boost);
        }
        if let Some(keys) = exact_spelling {
            builder = builder.with_exact_spelling(keys);
        }
        if let Some(seconds) = lock_timeout {
            let timeout = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
            builder = builder.with_lock_timeout(timeout);
        }
        let index = signals::interruptible(py, || match folder {
            Some(folder) => builder.open(folder),
            None => builder.in_memory(),
        })?;
        Ok(Self { keys: index.fields().map(String::from).collect(), index, is_strict: strict })
    }

    fn add(&self, documents: &Bound<'_, PyAny>) -> Result<()> {
        self.commit(documents, |batch, document| batch.add(document))
    }

    fn update(&self, documents: &Bound<'_, PyAny>) -> Result<()> {
        self.commit(documents, |batch, changes| batch.update(changes))
    }

    fn delete(&self, ids: &Bound<'_, PyAny>) -> Result<usize> {
        let checked = value::each(ids, Place::Argument("ids"), value::id)?;
        signals::interruptible(ids.py(), || self.index.delete(checked))
    }

    fn delete_where(&self, py: Python<'_>, filter: &Bound<'_, PyAny>) -> Result<usize> {
        let filter = value::filter(filter)?;
        if !self.is_strict {
            warn(py, &fork::detach(py, || self.index.check_filter(&filter))?)?;
        }
        signals::interruptible(py, || self.index.delete_where(&filter))
    }

    fn compact(&self, py: Python<'_>) -> Result<()> {
        signals::interruptible(py, || self.index.compact())
    }

    fn get<'py>(&self, id: &Bound<'py, PyAny>) -> Result<Option<Bound<'py, PyAny>>> {
        let (py, id) = (id.py(), value::id(id, Place::Argument("id"))?);
        let found = fork::detach(py, || self.index.get(id))?;
        Ok(found.map(|document| value::to_python(py, &document)).transpose()?)
    }

    fn contains(&self, py: Python<'_>, id: &Bound<'_, PyAny>) -> Result<bool> {
        let id = value::id(id, Place::Argument("id"))?;
        Ok(fork::detach(py, || self.index.contains(id))?)
    }

    #[pyo3(signature = (
        query, *, r#match, floor, syntax, prefix, filter, facets, disjunctive_facets, sort, boost_by,
        group_by, group_size, offset, limit, snippet_chars
    ))]
    #[expect(clippy::too_many_arguments, reason = "Python passes them by name")]
    fn search<'py>(
        &self,
        py: Python<'py>,
        query: &str,
        r#match: &str,
        floor: Option<f32>,
        syntax: bool,
        prefix: bool,
        filter: Option<&Bound<'_, PyAny>>,
        mut facets: Vec<String>,
        disjunctive_facets: Vec<String>,
        sort: Vec<String>,
        boost_by: Vec<(String, f32)>,
        group_by: Option<&str>,
        group_size: usize,
        offset: usize,
        limit: usize,
        snippet_chars: usize,
    ) -> Result<(Page<'py>, Matches)> {
        let mut search = (self.index.search(query).with_match(mode(r#match)?))
            .with_syntax(syntax)
            .with_prefix(prefix)
            .with_group_size(group_size)
            .with_offset(offset)
            .with_limit(limit)
            .with_snippet_chars(snippet_chars);
        search = floor.into_iter().fold(search, |it, floor| it.with_floor(floor));
        search = filter
            .map(value::filter)
            .transpose()?
            .into_iter()
            .fold(search, |it, filter| it.with_filter(filter));
        search = facets.iter().fold(search, |it, key| it.with_facet(key));
        search = disjunctive_facets.iter().fold(search, |it, key| it.with_disjunctive_facet(key));
        search = sort.iter().fold(search, |it, key| it.with_sort(signed(key)));
        search =
            boost_by.into_iter().fold(search, |it, (key, weight)| it.with_boost_by(key, weight));
        search = group_by.into_iter().fold(search, |it, key| it.with_group_by(key));

        let (documents, hits) = fork::detach(py, || -> index::Result<_> {
            let hits = search.run()?;
            Ok((hits.iter().map(Hit::document).collect::<index::Result<Vec<_>>>()?, hits))
        })?;
        warn(py, hits.warnings())?;
        let page = hits.iter().zip(&documents).map(|(hit, document)| {
            let snippets = Snippets { hit: hit.clone(), keys: self.keys.clone() };
            Ok((hit.score(), value::to_python(py, document)?, snippets))
        });
        facets.extend(disjunctive_facets);
        Ok((page.collect::<PyResult<_>>()?, Matches { hits, facets }))
    }

    fn documents(&self, py: Python<'_>) -> Result<Documents> {
        Ok(fork::detach(py, || self.index.documents())?.into())
    }

    fn count(&self, py: Python<'_>) -> Result<usize> {
        Ok(fork::detach(py, || self.index.len())?)
    }

    fn release_writer(&self, py: Python<'_>) -> Result<()> {
        signals::interruptible(py, || self.index.unlock())
    }

    fn notice_fork(&self) {
        self.index.after_fork();
    }
}

impl Index {
    /// No lock is held while `documents` runs, so it may be slow, and may use the index itself.
    fn commit(
        &self,
        documents: &Bound<'_, PyAny>,
        change: impl Fn(&mut Batch<'_>, OwnedValue) -> index::Result<()>,
    ) -> Result<()> {
        let mut batch = self.index.batch();
        value::each(documents, Place::Argument("documents"), |document, place| {
            let changed = change(&mut batch, value::document(document, place)?);
            Ok(changed.map_err(crate::error::Error::from)?)
        })?;
        signals::interruptible(documents.py(), || batch.commit())
    }
}

fn mode(name: &str) -> PyResult<Match> {
    match name {
        "best" => Ok(Match::Best),
        "auto" => Ok(Match::Auto),
        "all" => Ok(Match::All),
        "any" => Ok(Match::Any),
        _ => Err(PyValueError::new_err(format!(
            r#"match must be "best", "auto", "all" or "any", not {name:?}"#
        ))),
    }
}

fn signed(key: &str) -> Sort {
    key.strip_prefix('-').map_or_else(|| Sort::ascending(key), Sort::descending)
}

fn warn(py: Python<'_>, warnings: &[Warning]) -> PyResult<()> {
    for warning in warnings {
        let name =
            if *warning == Warning::WordsDrifted { "DriftWarning" } else { "UnknownKeyWarning" };
        let category = py.import("tantivy_han._errors")?.getattr(name)?;
        PyErr::warn(py, &category, &CString::new(warning.to_string())?, STACK_LEVEL)?;
    }
    Ok(())
}
