//! A page of hits, and what is known of the other matches.

use std::ops::Deref;
use std::{fmt, slice, vec};

use once_cell::sync::OnceCell;

use super::facets::Facet;
use super::hit::Hit;
use super::matches::Matches;
use crate::index::error::{Error, Result, Warning};
use crate::index::store::damage;
use crate::index::value::Value;
use crate::search::HanQuery;

/// A page of hits, which dereferences to a slice of them.
///
/// The total, the facets and the correction cost nothing until they are asked for. They are of the
/// commit that was searched, and tell only of documents that meet the filter.
pub struct Hits {
    page: Vec<Hit>,
    matches: Matches,
    /// What was typed, with the filter.
    typed: HanQuery,
    facets: Vec<Facet>,
    counts: OnceCell<Vec<Vec<(Value, usize)>>>,
    total: OnceCell<usize>,
    warnings: Vec<Warning>,
}

impl Hits {
    pub(super) fn new(
        page: Vec<Hit>,
        matches: Matches,
        typed: HanQuery,
        facets: Vec<Facet>,
        total: Option<usize>,
        warnings: Vec<Warning>,
    ) -> Self {
        let total = total.map_or_else(OnceCell::new, OnceCell::with_value);
        Self { page, matches, typed, facets, counts: OnceCell::new(), total, warnings }
    }

    /// How many documents match on all pages, or how many groups do.
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn total(&self) -> Result<usize> {
        let count = || {
            // A facet will need the matches too.
            if self.facets.iter().any(|facet| facet.own_query.is_none()) {
                self.matches.docs()?;
            }
            self.matches.count()
        };
        self.total.get_or_try_init(|| self.read(count)).copied()
    }

    /// Each value of `key` with the number of matches that have it, the commonest first.
    ///
    /// # Errors
    ///
    /// If the search did not [ask for it](super::Search::with_facet), or the index cannot be read.
    pub fn facet(&self, key: &str) -> Result<&[(Value, usize)]> {
        let position = self.facets.iter().position(|facet| facet.key.as_str() == key);
        let position =
            position.ok_or_else(|| Error::Invalid(format!("the search has no facet {key:?}")))?;
        let count = || self.facets.iter().map(|facet| facet.count(&self.matches)).collect();
        Ok(&self.counts.get_or_try_init(|| self.read(count))?[position])
    }

    /// The query as it was probably meant, if it [seems mistyped](HanQuery::correction).
    ///
    /// # Errors
    ///
    /// If the index cannot be read.
    pub fn correction(&self) -> Result<Option<String>> {
        self.read(|| self.typed.correction(&self.matches.searcher))
    }

    /// The keys of sorts, facets, boosts and groups that no document has, and any drift of the words.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn read<T>(&self, work: impl FnOnce() -> tantivy::Result<T>) -> Result<T> {
        damage::catch(self.matches.searcher.index(), || Ok(work()?))
    }
}

impl Deref for Hits {
    type Target = [Hit];

    fn deref(&self) -> &[Hit] {
        &self.page
    }
}

impl IntoIterator for Hits {
    type Item = Hit;
    type IntoIter = vec::IntoIter<Hit>;

    fn into_iter(self) -> Self::IntoIter {
        self.page.into_iter()
    }
}

impl<'a> IntoIterator for &'a Hits {
    type Item = &'a Hit;
    type IntoIter = slice::Iter<'a, Hit>;

    fn into_iter(self) -> Self::IntoIter {
        self.page.iter()
    }
}

impl fmt::Debug for Hits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.page).finish()
    }
}
