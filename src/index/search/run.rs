//! Turns a search's options into queries and keys, and finds its page.

use std::sync::Arc;

use tantivy::Searcher;
use tantivy::query::{AllQuery, ConstScoreQuery, Query};

use super::boost::Boost;
use super::facets::Facet;
use super::groups::Groups;
use super::hit::{Hit, Snippets};
use super::hits::Hits;
use super::matches::{self, Matches};
use super::options::{Match, Options, Search};
use super::page::Page;
use super::sort::Sorter;
use crate::index::error::{Error, Result, Warning};
use crate::index::filter::Filter;
use crate::index::key::Key;
use crate::index::ordinals::Order;
use crate::index::place::Place;
use crate::index::store::Snapshot;
use crate::search::HanQuery;

impl Search<'_> {
    /// Finds the page of hits in the latest commit.
    ///
    /// # Errors
    ///
    /// If an option is not valid, the query is past a limit, or the index cannot be read.
    pub fn run(&self) -> Result<Hits> {
        self.store.read(|snapshot| {
            let warnings = Vec::from_iter(snapshot.has_drifted.then_some(Warning::WordsDrifted));
            Run { search: self, options: &self.options, snapshot, warnings }.hits()
        })
    }
}

struct Run<'a> {
    search: &'a Search<'a>,
    options: &'a Options,
    snapshot: &'a Arc<Snapshot>,
    warnings: Vec<Warning>,
}

/// What was typed, before any filter.
struct Parsed {
    typed: HanQuery,
    /// The query for every content word, if hits must have those.
    required: Option<HanQuery>,
}

impl Parsed {
    /// Under a `BooleanQuery`, tantivy would score every match. And each query must know the filter,
    /// to take its other spellings from the documents that pass.
    fn with_filter(&self, filter: Option<&dyn Query>) -> HanQuery {
        let filtered = |query: &HanQuery| {
            filter.map(|it| it.box_clone()).into_iter().fold(query.clone(), HanQuery::with_filter)
        };
        match &self.required {
            Some(required) => self.typed.clone().with_filter(Box::new(filtered(required))),
            None => filtered(&self.typed),
        }
    }
}

impl<'a> Run<'a> {
    fn hits(mut self) -> Result<Hits> {
        let (options, searcher, fields) =
            (self.options, self.searcher(), &self.search.store.fields);
        let page = self.page()?;
        let unfiltered = self.parse()?;
        let filter = self.compile(options.filter.as_ref())?;
        // The page, its total, its snippets and its correction share one plan.
        let typed = unfiltered.with_filter(filter.as_deref()).rewrite(searcher)?;
        let query = self.query(typed.clone(), filter);
        let facets = self.facets(&unfiltered)?;
        let matches = Matches::new(searcher.clone(), query);

        let found = page.find(&matches)?;
        let snippets =
            Arc::new(Snippets::new(fields.clone(), typed.clone(), options.snippet_chars));
        let hit = |&(score, address)| Ok(Hit::new(score, searcher.doc(address)?, snippets.clone()));
        let hits = found.hits.iter().map(hit).collect::<Result<_>>()?;
        Ok(Hits::new(hits, matches, typed, facets, found.groups, self.warnings))
    }

    fn searcher(&self) -> &'a Searcher {
        &self.snapshot.searcher
    }

    /// Whether there is no query, so that every document matches.
    fn is_listing(&self) -> bool {
        let Options { query, filter, facets, sorts, boosts, group_by, .. } = self.options;
        let has_keys = !(facets.is_empty() && sorts.is_empty() && boosts.is_empty());
        query.trim().is_empty() && (filter.is_some() || group_by.is_some() || has_keys)
    }

    fn parse(&self) -> Result<Parsed> {
        let Search { store, parsers, options } = self.search;
        let typed = parsers.parse(options)?;
        if options.mode != Match::Auto || self.is_listing() {
            return Ok(Parsed { typed, required: None });
        }
        let probe = Parsed { typed: parsers.parse_content_words(store, options)?, required: None };
        let filter = self.compile(options.filter.as_ref())?;
        let has_any = matches::has_any(self.searcher(), &probe.with_filter(filter.as_deref()))?;
        Ok(Parsed { typed, required: has_any.then_some(probe.typed) })
    }

    fn compile(&self, filter: Option<&Filter>) -> Result<Option<Box<dyn Query>>> {
        filter.map(|filter| filter.to_query(&self.search.store.fields, self.searcher())).transpose()
    }

    /// The query to run. `typed` has the `filter` already.
    fn query(&self, typed: HanQuery, filter: Option<Box<dyn Query>>) -> Box<dyn Query> {
        if !self.is_listing() {
            return Box::new(typed);
        }
        // A boost multiplies the score.
        let score = if self.options.boosts.is_empty() { 0.0 } else { 1.0 };
        Box::new(ConstScoreQuery::new(filter.unwrap_or_else(|| Box::new(AllQuery)), score))
    }

    fn facets(&mut self, unfiltered: &Parsed) -> Result<Vec<Facet>> {
        let mut facets = Vec::new();
        for (path, is_disjunctive) in &self.options.facets {
            let filter = self.options.filter.as_ref().filter(|_| *is_disjunctive);
            let own_query = match filter.and_then(|filter| filter.without(path)) {
                Some(rest) => {
                    let rest = Some(&rest).filter(|&rest| *rest != Filter::all([]));
                    let rest = self.compile(rest)?;
                    Some(self.query(unfiltered.with_filter(rest.as_deref()), rest))
                }
                None => None,
            };
            facets.push(Facet { key: self.key(path, "facets")?, own_query });
        }
        Ok(facets)
    }

    fn page(&mut self) -> Result<Page> {
        let Options { offset, limit, group_size, .. } = *self.options;
        let mut sorts = Vec::new();
        for sort in &self.options.sorts {
            sorts.push((self.key(&sort.key, "sort")?, sort.order));
        }
        let mut weighted = Vec::new();
        for &(ref path, weight) in &self.options.boosts {
            if !weight.is_finite() {
                return Err(Error::Invalid(format!("the weight of {path:?} is {weight}")));
            }
            let order = if weight < 0.0 { Order::Ascending } else { Order::Descending };
            let key = self.key(path, "boost_by")?;
            weighted.push((self.snapshot.ordinals(&key, order)?, weight.abs()));
        }
        let groups = match &self.options.group_by {
            _ if group_size == 0 => return Err(Error::Invalid("group_size must not be 0".into())),
            None if group_size > 1 => {
                return Err(Error::Invalid("group_size needs group_by".into()));
            }
            None => None,
            Some(path) => {
                let key = self.key(path, "group_by")?;
                let ordinals = self.snapshot.ordinals(&key, Order::Ascending)?;
                // No match can be ruled out early, so the commit's ordinals are the cheapest.
                let keys = sorts.iter().map(|(key, order)| self.snapshot.ordinals(key, *order));
                let sorter = Sorter(keys.collect::<Result<_>>()?);
                Some(Groups::new(self.searcher(), ordinals, sorter, group_size))
            }
        };
        Ok(Page { offset, limit, sorts, boost: Boost::new(weighted), groups })
    }

    /// It warns of a key that no document has.
    fn key(&mut self, path: &str, option: &str) -> Result<Key> {
        if path.is_empty() {
            return Err(Place::Argument(option).invalid("has an empty key"));
        }
        let name = format!("{path:?} in {option}");
        let key = Key::new(path, &self.search.store.fields, Place::Argument(&name))?;
        let warning = Warning::UnknownKey(path.into());
        if self.searcher().num_docs() > 0
            && !self.warnings.contains(&warning)
            && !key.has_values(self.searcher(), None)?
        {
            self.warnings.push(warning);
        }
        Ok(key)
    }
}
