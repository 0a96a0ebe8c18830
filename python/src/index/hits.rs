//! The parts of a search's result that are worked out when they are read.

use std::sync::Arc;

use pyo3::prelude::*;
use tantivy_han::index::{self, Hit, Hits};
use tantivy_han::search::Snippet;

use super::value;
use crate::error::Result;
use crate::fork;
use crate::word::Indices;

/// The key whose snippet is the main one, if it is searched.
const TEXT: &str = "text";

type Facet<'py> = Vec<(Bound<'py, PyAny>, usize)>;
/// The start and end of each match.
type Highlights = Vec<(usize, usize)>;

/// All that a search matched. It keeps the commit that was searched.
#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Matches {
    pub hits: Hits,
    pub facets: Vec<String>,
}

#[pymethods]
impl Matches {
    /// Their number, and each key with its facet.
    fn count<'py>(&self, py: Python<'py>) -> Result<(usize, Vec<(&str, Facet<'py>)>)> {
        let (total, counts) = fork::detach(py, || -> index::Result<_> {
            let facets = self.facets.iter().map(|key| self.hits.facet(key));
            Ok((self.hits.total()?, facets.collect::<index::Result<Vec<_>>>()?))
        })?;
        let mut facets = Vec::new();
        for (key, counts) in self.facets.iter().zip(counts) {
            let facet =
                counts.iter().map(|(it, count)| Ok((value::scalar_to_python(py, it)?, *count)));
            facets.push((key.as_str(), facet.collect::<PyResult<_>>()?));
        }
        Ok((total, facets))
    }

    fn correction(&self, py: Python<'_>) -> Result<Option<String>> {
        Ok(fork::detach(py, || self.hits.correction())?)
    }
}

/// What makes the snippets of one hit.
#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Snippets {
    pub hit: Hit,
    /// The searched keys.
    pub keys: Arc<[String]>,
}

#[pymethods]
impl Snippets {
    /// Each searched key with its snippet in HTML, which of them is the main one, and its matches.
    fn make(&self, py: Python<'_>) -> (Vec<(&str, String)>, usize, Highlights) {
        let Self { hit, keys } = self;
        fork::detach(py, || {
            let snippets = Vec::from_iter(keys.iter().filter_map(|key| hit.snippet_of(key)));
            let main = keys.iter().position(|key| key == TEXT).unwrap_or(0);
            let html = keys.iter().map(String::as_str).zip(snippets.iter().map(Snippet::to_html));
            (html.collect(), main, highlights(&snippets[main], hit.texts(&keys[main])))
        })
    }
}

/// The marks as indices into `texts`, joined by one character.
fn highlights<'a>(snippet: &Snippet, mut texts: impl Iterator<Item = &'a str>) -> Highlights {
    let before: usize =
        texts.by_ref().take(snippet.value_index()).map(|it| it.chars().count() + 1).sum();
    let (mut indices, start) =
        (Indices::new(texts.next().unwrap_or_default()), snippet.fragment_range().start);
    let mut index = |offset| before + indices.at(start + offset);
    snippet.highlighted().iter().map(|it| (index(it.start), index(it.end))).collect()
}
