//! Scores only the matches that may reach the page.

use std::cmp::Ordering;
use std::collections::{BTreeSet, BinaryHeap};
use std::hash::Hash;

use rustc_hash::FxHashMap;
use tantivy::query::{EnableScoring, Weight};
use tantivy::{DocAddress, DocSet, Score, Searcher};

use super::boost::Boost;
use super::matches::Matches;

/// Scoring this many documents one by one costs about as much as a pass that skips.
const MAX_SEEKS: usize = 256;

/// The better one is the lesser. Of equal scores, the earlier document is better.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scored {
    pub score: Score,
    pub address: DocAddress,
}

impl Eq for Scored {}

impl Ord for Scored {
    fn cmp(&self, other: &Self) -> Ordering {
        other.score.total_cmp(&self.score).then(self.address.cmp(&other.address))
    }
}

impl PartialOrd for Scored {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Some matches, of which the best few are wanted.
pub(super) struct Bucket {
    pub docs: Vec<DocAddress>,
    pub wanted: usize,
}

pub(super) struct Scores<'a> {
    searcher: &'a Searcher,
    weight: Box<dyn Weight>,
    boost: &'a Boost,
}

impl<'a> Scores<'a> {
    pub fn new(matches: &'a Matches, boost: &'a Boost) -> tantivy::Result<Self> {
        let searcher = &matches.searcher;
        let weight = matches.query.weight(EnableScoring::enabled_from_searcher(searcher))?;
        Ok(Self { searcher, weight, boost })
    }

    /// The best match of each of the `count` best groups, in order. `group` may leave a match out.
    pub fn best_groups<G: Copy + Ord + Hash>(
        &self,
        count: usize,
        group: impl Fn(DocAddress) -> Option<G>,
    ) -> tantivy::Result<Vec<Scored>> {
        let (mut best, mut of_group) = (BTreeSet::<(Scored, G)>::new(), FxHashMap::default());
        self.for_each_above(|hit| {
            if let Some(group) = group(hit.address)
                && of_group.get(&group).is_none_or(|rival| hit < *rival)
            {
                of_group.insert(group, hit).map(|rival| best.remove(&(rival, group)));
                best.insert((hit, group));
                if best.len() > count {
                    best.pop_last().map(|(_, group)| of_group.remove(&group));
                }
            }
            best.last().filter(|_| best.len() == count).map_or(Score::MIN, |(last, _)| last.score)
        })?;
        Ok(best.into_iter().map(|(hit, _)| hit).collect())
    }

    /// What is wanted of each bucket, in no order. No document may be in two.
    pub fn best_of_each(&self, buckets: Vec<Bucket>) -> tantivy::Result<Vec<Scored>> {
        let buckets = Vec::from_iter(buckets.into_iter().filter(|bucket| bucket.wanted > 0));
        // The last hit of a small bucket scores little, and would keep a pass from skipping.
        let is_large = |bucket: &Bucket| bucket.docs.len() > MAX_SEEKS.max(bucket.wanted);
        let (mut few, mut many) = (Vec::new(), Vec::new());
        for (index, bucket) in (0u32..).zip(&buckets) {
            let list = if is_large(bucket) { &mut many } else { &mut few };
            list.extend(bucket.docs.iter().map(|&address| (address, index)));
        }
        let mut best = vec![BinaryHeap::new(); buckets.len()];
        let offer = |best: &mut [BinaryHeap<Scored>], index: u32, hit| {
            let heap = &mut best[index as usize];
            heap.push(hit);
            if heap.len() > buckets[index as usize].wanted {
                heap.pop();
            }
        };

        few.sort_unstable();
        for run in few.chunk_by(|a, b| a.0.segment_ord == b.0.segment_ord) {
            let segment = self.searcher.segment_reader(run[0].0.segment_ord);
            let mut scorer = self.weight.scorer(segment, 1.0)?;
            for &(address, index) in run {
                if scorer.doc() < address.doc_id {
                    scorer.seek(address.doc_id);
                }
                offer(&mut best, index, self.boosted(scorer.score(), address));
            }
        }

        if !many.is_empty() {
            let large = Vec::from_iter((0..buckets.len()).filter(|&it| is_large(&buckets[it])));
            // One more than the index of each document's bucket.
            let segments = self.searcher.segment_readers().iter();
            let mut bucket_of = Vec::from_iter(segments.map(|it| vec![0; it.max_doc() as usize]));
            for (address, index) in many {
                bucket_of[address.segment_ord as usize][address.doc_id as usize] = index + 1;
            }
            let mut threshold = Score::MIN;
            self.for_each_above(|hit| {
                let DocAddress { segment_ord, doc_id } = hit.address;
                if let Some(index) = bucket_of[segment_ord as usize][doc_id as usize].checked_sub(1)
                {
                    offer(&mut best, index, hit);
                    let to_beat = |&index: &usize| match best[index].peek() {
                        Some(last) if best[index].len() == buckets[index].wanted => last.score,
                        _ => Score::MIN,
                    };
                    threshold = large.iter().map(to_beat).fold(Score::MAX, Score::min);
                }
                threshold
            })?;
        }
        Ok(best.into_iter().flatten().collect())
    }

    /// Visits the matches in order, except some that do not beat the score that `visit` gave last.
    fn for_each_above(&self, mut visit: impl FnMut(Scored) -> Score) -> tantivy::Result<()> {
        // Rounding must not hide a score that beats the threshold once it is boosted.
        let margin = if self.boost.is_none() { 1.0 } else { 1.0 + 4.0 * Score::EPSILON };
        let (mut to_beat, mut unboosted) = (Score::MIN, Score::MIN);
        for (ordinal, segment) in (0..).zip(self.searcher.segment_readers()) {
            self.weight.for_each_pruning(unboosted, segment, &mut |doc, score| {
                let hit = self.boosted(score, DocAddress::new(ordinal, doc));
                if hit.score > to_beat && !segment.is_deleted(doc) {
                    to_beat = visit(hit);
                    unboosted = to_beat.min(to_beat / (self.boost.max_factor * margin));
                }
                unboosted
            })?;
        }
        Ok(())
    }

    fn boosted(&self, score: Score, address: DocAddress) -> Scored {
        Scored { score: score * self.boost.factor(address), address }
    }
}
