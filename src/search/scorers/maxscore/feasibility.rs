//! What follows from which terms a document has, however often it has them.

use tantivy::Score;

use super::clauses::BranchClause;
use super::deferred::DeferredClauses;
use super::partial_score::{LEADS_EXPANSION, PartialScore};
use crate::search::plan::{Floor, Slots};
use crate::search::scorers::matcher::MARGIN;

const LANES: usize = 4;
const CACHE_BITS: u32 = 8;
/// 2^64 over the golden ratio, for Fibonacci hashing.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Tells which clauses a document cannot match, because it lacks one of their terms.
pub(super) struct Feasibility {
    floor: Floor,
    deferred: Vec<DeferredLanes>,
    /// What all the clauses of each kind cover.
    of_expansions: Slots,
    of_standalone: Slots,
    /// The most that all the expansions can score.
    max_of_expansions: Score,
    /// Each after its [`PartialScore::bits`]. The documents of a keyword have few sets of terms.
    cache: Box<[Option<(u64, TermSet)>; 1 << CACHE_BITS]>,
}

/// What holds for every document with one set of terms.
#[derive(Clone, Copy)]
struct TermSet {
    /// Whether the floor is reached if every clause matches that may.
    may_reach_floor: bool,
    /// The highest scores of the deferred clauses that are in its phrase bound, but lack a term.
    ruled_out: Score,
}

/// Some deferred clauses, laid out so that the loop over them compiles to vectors.
#[derive(Default)]
struct DeferredLanes {
    required_flags: [u32; LANES],
    bounding_flags: [u32; LANES],
    covers: [Slots; LANES],
    max_scores: [Score; LANES],
}

impl Feasibility {
    pub fn new(
        floor: Floor,
        deferred: &DeferredClauses,
        expansions: &[BranchClause],
        standalone: &[BranchClause],
    ) -> Self {
        let mut all = Vec::<DeferredLanes>::new();
        for (index, deferred) in deferred.iter().enumerate() {
            all.resize_with(index / LANES + 1, DeferredLanes::default);
            let (lanes, lane) = (&mut all[index / LANES], index % LANES);
            lanes.required_flags[lane] = deferred.required_flags;
            lanes.bounding_flags[lane] = deferred.bounding_flag;
            lanes.covers[lane] = deferred.clause.covers;
            lanes.max_scores[lane] = deferred.clause.branch.max_score;
        }
        let [of_expansions, of_standalone] = [expansions, standalone]
            .map(|clauses| clauses.iter().fold(0, |all, clause| all | clause.covers));
        let max_of_expansions = expansions.iter().map(|clause| clause.branch.max_score).sum();
        let cache = Box::new([None; _]);
        Self { floor, deferred: all, of_expansions, of_standalone, max_of_expansions, cache }
    }

    /// For a document whose terms are at most those in `partial`.
    pub fn may_reach_floor(&mut self, partial: &PartialScore) -> bool {
        self.term_set(partial).may_reach_floor
    }

    /// Like [`may_reach_floor`](Self::may_reach_floor), and takes the clauses that cannot match out
    /// of the bounds in `partial`. `least_share` is from [`DeferredClauses::least_share`].
    #[inline]
    pub fn tighten(&mut self, partial: &mut PartialScore, least_share: Score) -> bool {
        let TermSet { may_reach_floor, ruled_out } = self.term_set(partial);
        partial.phrase_bound = partial.phrase_bound * MARGIN - ruled_out * least_share;
        // An expansion is counted once for each term that leads it.
        if partial.expansion_bound > self.max_of_expansions {
            partial.expansion_bound = self.max_of_expansions;
        }
        may_reach_floor
    }

    #[inline]
    fn term_set(&mut self, partial: &PartialScore) -> TermSet {
        let bits = partial.bits();
        let index = (bits.wrapping_mul(MULTIPLIER) >> (u64::BITS - CACHE_BITS)) as usize;
        match self.cache[index] {
            Some((known, term_set)) if known == bits => term_set,
            _ => {
                let term_set = self.work_out(partial.covered, partial.flags);
                self.cache[index].insert((bits, term_set)).1
            }
        }
    }

    #[inline(never)]
    fn work_out(&self, of_terms: Slots, flags: u32) -> TermSet {
        let (mut of_deferred, mut ruled_out) = ([0; LANES], [0.0; LANES]);
        for lanes in &self.deferred {
            for lane in 0..LANES {
                let (covers, max_score) = (lanes.covers[lane], lanes.max_scores[lane]);
                let may_match = lanes.required_flags[lane] & !flags == 0;
                let is_counted = lanes.bounding_flags[lane] & flags != 0;
                of_deferred[lane] |= if may_match { covers } else { 0 };
                ruled_out[lane] += if is_counted & !may_match { max_score } else { 0.0 };
            }
        }
        let of_expansions = if flags & LEADS_EXPANSION != 0 { self.of_expansions } else { 0 };
        let of_others = of_terms | of_expansions | self.of_standalone;
        let covered = of_deferred.iter().fold(of_others, |all, it| all | it);
        TermSet {
            may_reach_floor: self.floor.is_reached(covered),
            ruled_out: ruled_out.iter().sum(),
        }
    }
}
