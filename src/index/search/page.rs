//! Finds a page of hits, by score or by keys, alone or in groups.

use tantivy::collector::TopDocs;
use tantivy::{DocAddress, Score};

use super::boost::Boost;
use super::groups::Groups;
use super::matches::{Docs, Matches, addresses};
use super::scores::{Scored, Scores};
use super::sort::{Sorter, shortlist};
use crate::index::key::Key;
use crate::index::ordinals::Order;

pub(super) struct Page {
    pub offset: usize,
    pub limit: usize,
    /// With none, the best come first.
    pub sorts: Vec<(Key, Order)>,
    pub boost: Boost,
    pub groups: Option<Groups>,
}

pub(super) struct Found {
    pub hits: Vec<(Score, DocAddress)>,
    /// How many there are on all pages, if hits are grouped.
    pub groups: Option<usize>,
}

impl Page {
    pub fn find(&self, matches: &Matches) -> tantivy::Result<Found> {
        let groups = self.groups.as_ref().map(|it| matches.docs().map(|docs| it.count(docs)));
        let groups = groups.transpose()?;
        // Ask for no more than there is: collectors allocate for it, and skip only when they are full.
        let most = groups.unwrap_or(matches.searcher.num_docs() as usize);
        let count = self.offset.saturating_add(self.limit).min(most);
        let hits = match &self.groups {
            _ if count <= self.offset => Vec::new(),
            Some(groups) => {
                let (docs, scores) = (matches.docs()?, Scores::new(matches, &self.boost)?);
                groups.fill(
                    docs,
                    &scores,
                    after(groups.firsts(docs, &scores, count)?, self.offset),
                )?
            }
            None if self.sorts.is_empty() => after(self.best(matches, count)?, self.offset),
            None => after(self.sorted(matches, count)?, self.offset),
        };
        Ok(Found { hits: hits.iter().map(|hit| (hit.score, hit.address)).collect(), groups })
    }

    fn best(&self, matches: &Matches, count: usize) -> tantivy::Result<Vec<Scored>> {
        if !self.boost.is_none() {
            return Scores::new(matches, &self.boost)?.best_groups(count, Some);
        }
        let best = TopDocs::with_limit(count).order_by_score();
        let best = matches.searcher.search(&matches.query, &best)?;
        Ok(best.into_iter().map(|(score, address)| Scored { score, address }).collect())
    }

    fn sorted(&self, matches: &Matches, count: usize) -> tantivy::Result<Vec<Scored>> {
        let docs = (matches.searcher.segment_readers().iter().zip(matches.docs()?))
            .map(|(segment, docs)| shortlist(segment, &self.sorts[0], docs, count))
            .collect::<tantivy::Result<Docs>>()?;
        let sorter = Sorter::new(&matches.searcher, &self.sorts, &docs)?;
        let buckets = sorter.first(addresses(&docs).collect(), count);
        let mut hits = Scores::new(matches, &self.boost)?.best_of_each(buckets.into())?;
        hits.sort_unstable_by(|a, b| sorter.compare_hits(a, b));
        Ok(hits)
    }
}

fn after(mut hits: Vec<Scored>, offset: usize) -> Vec<Scored> {
    hits.split_off(offset.min(hits.len()))
}
