//! Finds the first hits of each group.

use std::cmp;
use std::sync::Arc;

use tantivy::{DocAddress, Searcher};

use super::matches::{Docs, addresses};
use super::scores::{Bucket, Scored, Scores};
use super::sort::Sorter;
use crate::index::ordinals::Ordinals;

pub(super) struct Groups {
    ordinals: Arc<Ordinals>,
    /// A document without a value is a group of its own. These come after the ordinals, and each
    /// segment's start here. The last is the end of them all.
    starts: Vec<usize>,
    /// The order of groups, and of the hits in each.
    sorter: Sorter,
    /// The most hits of each.
    size: usize,
}

impl Groups {
    pub fn new(searcher: &Searcher, ordinals: Arc<Ordinals>, sorter: Sorter, size: usize) -> Self {
        let mut starts = vec![ordinals.count as usize];
        for (index, segment) in searcher.segment_readers().iter().enumerate() {
            starts.push(starts[index] + segment.max_doc() as usize);
        }
        Self { ordinals, starts, sorter, size }
    }

    pub fn count(&self, docs: &Docs) -> usize {
        let mut is_seen = vec![false; self.end()];
        addresses(docs).filter(|&it| !std::mem::replace(&mut is_seen[self.of(it)], true)).count()
    }

    /// The first hit of each of the first `count` groups, in order. There must be so many.
    pub fn firsts(
        &self,
        docs: &Docs,
        scores: &Scores<'_>,
        count: usize,
    ) -> tantivy::Result<Vec<Scored>> {
        let Self { sorter, .. } = self;
        if sorter.is_none() {
            return scores.best_groups(count, |address| Some(self.of(address)));
        }
        // For each group, a document that no other of it comes before.
        let (mut least, mut places) = (Vec::new(), Places(vec![0; self.end()]));
        addresses(docs).for_each(|address| match places.get(self.of(address)) {
            Some(it) => least[it] = cmp::min_by(least[it], address, |&a, &b| sorter.compare(a, b)),
            None => {
                places.set(self.of(address), least.len());
                least.push(address);
            }
        });
        let is_least = |address| {
            places
                .get(self.of(address))
                .is_some_and(|it| sorter.compare(address, least[it]).is_eq())
        };

        let [equals, before] = sorter.first(least.clone(), count);
        let (mut hits, tied) = (Vec::new(), self.places(equals.docs));
        if equals.wanted > 0 {
            hits = scores.best_groups(equals.wanted, |address| {
                Some(self.of(address)).filter(|&it| tied.get(it).is_some() && is_least(address))
            })?;
        }
        let buckets = self.members(docs, before.docs).into_iter().map(|mut docs| {
            docs.retain(|&address| is_least(address));
            Bucket { docs, wanted: 1 }
        });
        hits.append(&mut scores.best_of_each(buckets.collect())?);
        hits.sort_unstable_by(|a, b| sorter.compare_hits(a, b));
        Ok(hits)
    }

    /// `firsts`, each followed by the next hits of its group.
    pub fn fill(
        &self,
        docs: &Docs,
        scores: &Scores<'_>,
        firsts: Vec<Scored>,
    ) -> tantivy::Result<Vec<Scored>> {
        if self.size == 1 {
            return Ok(firsts);
        }
        let firsts = Vec::from_iter(firsts.iter().map(|hit| hit.address));
        let members = self.members(docs, firsts.clone()).into_iter();
        let buckets = members.flat_map(|docs| self.sorter.first(docs, self.size));
        let (mut hits, places) = (scores.best_of_each(buckets.collect())?, self.places(firsts));
        let place = |hit: &Scored| places.get(self.of(hit.address));
        hits.sort_unstable_by(|a, b| place(a).cmp(&place(b)).then(self.sorter.compare_hits(a, b)));
        Ok(hits)
    }

    /// Those of `docs` that are in the group of each of `examples`.
    fn members(&self, docs: &Docs, examples: Vec<DocAddress>) -> Vec<Vec<DocAddress>> {
        let (mut members, places) = (vec![Vec::new(); examples.len()], self.places(examples));
        addresses(docs).for_each(|address| {
            places.get(self.of(address)).inspect(|&place| members[place].push(address));
        });
        members
    }

    /// Where each group is in `examples`, which has no two of one group.
    fn places(&self, examples: Vec<DocAddress>) -> Places {
        let mut places = Places(vec![0; self.end()]);
        examples.into_iter().enumerate().for_each(|(place, it)| places.set(self.of(it), place));
        places
    }

    fn of(&self, address: DocAddress) -> usize {
        let own = || self.starts[address.segment_ord as usize] + address.doc_id as usize;
        self.ordinals.get(address).map_or_else(own, |ordinal| ordinal as usize)
    }

    fn end(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }
}

/// A place in a list for some groups. It holds one more than each, as zeroed memory costs nothing
/// until it is used.
struct Places(Vec<u32>);

impl Places {
    fn get(&self, group: usize) -> Option<usize> {
        (self.0[group] as usize).checked_sub(1)
    }

    fn set(&mut self, group: usize, place: usize) {
        self.0[group] = place as u32 + 1;
    }
}
