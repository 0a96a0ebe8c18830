//! The choices in a search.

use std::fmt;

use super::parsers::Parsers;
use crate::index::filter::Filter;
use crate::index::ordinals::Order;
use crate::index::store::Store;

/// How much of a query a hit needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Match {
    /// [Enough](Search::with_floor) of the words. It suits hits in order of score.
    #[default]
    Best,
    /// Every content word, if any document that meets the filter has them all, and otherwise as
    /// `Best`. It suits sorts and facets, where a weak match would not sink to the end.
    Auto,
    /// Every word.
    All,
    /// Any character.
    Any,
    /// Any term, with no syntax and no other spellings: candidates for another ranker.
    AnyTerm,
}

/// A key to order hits by.
///
/// Documents without it come last. Of a list, the value that comes first counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sort {
    pub(super) key: String,
    pub(super) order: Order,
}

impl Sort {
    /// The least value first.
    pub fn ascending(key: impl Into<String>) -> Self {
        Self { key: key.into(), order: Order::Ascending }
    }

    /// The greatest value first.
    pub fn descending(key: impl Into<String>) -> Self {
        Self { key: key.into(), order: Order::Descending }
    }
}

/// A search that has yet to [`run`](Self::run), from [`HanIndex::search`](crate::index::HanIndex::search).
///
/// A hit has whatever is "quoted", and nothing that follows a minus sign. `title:` names a searched
/// key, and no other key can be named. An empty query lists the documents if there is a filter, a
/// facet, a sort, a boost or a group, and otherwise finds nothing.
#[derive(Clone)]
#[must_use = "a search does nothing until it is run"]
pub struct Search<'a> {
    pub(super) store: &'a Store,
    pub(super) parsers: &'a Parsers,
    pub(super) options: Options,
}

#[derive(Clone, Debug)]
pub(super) struct Options {
    pub query: String,
    pub mode: Match,
    pub floor: Option<f32>,
    pub has_syntax: bool,
    pub has_prefix: bool,
    pub filter: Option<Filter>,
    /// Each key, with whether it is counted without its own filter.
    pub facets: Vec<(String, bool)>,
    pub sorts: Vec<Sort>,
    pub boosts: Vec<(String, f32)>,
    pub group_by: Option<String>,
    pub group_size: usize,
    pub offset: usize,
    pub limit: usize,
    pub snippet_chars: usize,
}

impl<'a> Search<'a> {
    pub(in crate::index) fn new(store: &'a Store, parsers: &'a Parsers, query: String) -> Self {
        let options = Options {
            query,
            mode: Match::default(),
            floor: None,
            has_syntax: true,
            has_prefix: false,
            filter: None,
            facets: Vec::new(),
            sorts: Vec::new(),
            boosts: Vec::new(),
            group_by: None,
            group_size: 1,
            offset: 0,
            limit: 10,
            snippet_chars: 150,
        };
        Self { store, parsers, options }
    }

    /// The most hits, or groups, to give. By default 10.
    pub fn with_limit(mut self, limit: usize) -> Self {
        self.options.limit = limit;
        self
    }

    /// How many of the first hits, or groups, to skip.
    pub fn with_offset(mut self, offset: usize) -> Self {
        self.options.offset = offset;
        self
    }

    /// Keeps only the hits that meet `filter`, and any earlier one. Their scores stay as they are.
    pub fn with_filter(mut self, filter: Filter) -> Self {
        self.options.filter = Some(Filter::all(self.options.filter.into_iter().chain([filter])));
        self
    }

    /// Has [`Hits::facet`](super::Hits::facet) count the matches for each value of `key`.
    pub fn with_facet(self, key: impl Into<String>) -> Self {
        self.with_any_facet(key.into(), false)
    }

    /// Like [`with_facet`](Self::with_facet), but it counts without the filter's required conditions
    /// on `key` alone. So choosing one brand does not hide the others.
    pub fn with_disjunctive_facet(self, key: impl Into<String>) -> Self {
        self.with_any_facet(key.into(), true)
    }

    /// Orders the hits by a key. Later keys, and then the score, decide between equals.
    pub fn with_sort(mut self, sort: Sort) -> Self {
        self.options.sorts.push(sort);
        self
    }

    /// Raises the scores of documents with a greater number or a later date in `key`, or with a
    /// negative `weight`, a smaller or an earlier one.
    ///
    /// A score rises by up to 30% times the weight, in proportion to the value's rank among the
    /// key's distinct values. Weights that add up to more than 1 are scaled down to 1, so a hit never
    /// passes one that matches over 30% better.
    pub fn with_boost_by(mut self, key: impl Into<String>, weight: f32) -> Self {
        self.options.boosts.push((key.into(), weight));
        self
    }

    /// Gives only the first hit among those with the same value of `key`. The page and the total
    /// then count groups, and facets still count documents.
    ///
    /// A document without the key is a group of its own. Of a list, the least value counts.
    pub fn with_group_by(mut self, key: impl Into<String>) -> Self {
        self.options.group_by = Some(key.into());
        self
    }

    /// The most hits of each group, which come one after another. By default 1.
    pub fn with_group_size(mut self, size: usize) -> Self {
        self.options.group_size = size;
        self
    }

    /// How much of the query a hit needs.
    pub fn with_match(mut self, mode: Match) -> Self {
        self.options.mode = mode;
        self
    }

    /// The [share of the query](crate::search::HanQueryParser::with_floor) that is enough for
    /// [`Match::Best`] and [`Match::Auto`], from 0 to 1.
    pub fn with_floor(mut self, share: f32) -> Self {
        self.options.floor = Some(share);
        self
    }

    /// Whether quotes, signs and operators have a meaning, as by default, or are plain text.
    pub fn with_syntax(mut self, has_syntax: bool) -> Self {
        self.options.has_syntax = has_syntax;
        self
    }

    /// Whether the end of the query may be unfinished, as while it is typed. By default not.
    pub fn with_prefix(mut self, has_prefix: bool) -> Self {
        self.options.has_prefix = has_prefix;
        self
    }

    /// The most characters of text in a snippet. By default 150.
    pub fn with_snippet_chars(mut self, chars: usize) -> Self {
        self.options.snippet_chars = chars;
        self
    }

    fn with_any_facet(mut self, key: String, is_disjunctive: bool) -> Self {
        match self.options.facets.iter_mut().find(|(other, _)| *other == key) {
            Some((_, earlier)) => *earlier |= is_disjunctive,
            None => self.options.facets.push((key, is_disjunctive)),
        }
        self
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Search").field(&self.options).finish()
    }
}
