//! The bound on what one query may spend on expansion.
//!
//! Every charge depends only on the query and on the documents that it may see. One that depended
//! on the segments would make the hits change when they merge.

use rustc_hash::FxHashMap;

use super::spelling::MatchRule;

/// Each costs about as much to search for as a typed word.
pub(in crate::search) const SPELLINGS: usize = 256;
/// A query that repeats a word would otherwise search for one costly spelling 256 times.
const REPEATS: usize = 4;
/// Of the spellings, so many may be values, which each cost as much as many words.
const VALUES: usize = 32;
/// Each is about one look-up in a term dictionary.
const STEPS: usize = 20_000;
/// Reading the next term of a dictionary costs a tenth of a look-up, or less.
const TERMS: usize = 1_000_000;
/// Each may read every term in Latin letters, or every number.
const SEARCHES: usize = 8;

/// What is left for the rest of a query. The typed spelling is searched for whatever happens.
#[derive(Clone, Debug)]
pub(in crate::search) struct Budget {
    left: Amounts,
    searches_left: usize,
    values_left: usize,
    /// How often each rule has been taken.
    taken: FxHashMap<MatchRule, usize>,
}

/// So much of each thing that a [`Budget`] bounds.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Amounts {
    spellings: usize,
    steps: usize,
    terms: usize,
}

impl Default for Budget {
    fn default() -> Self {
        let left = Amounts { spellings: SPELLINGS, steps: STEPS, terms: TERMS };
        Self { left, searches_left: SEARCHES, values_left: VALUES, taken: FxHashMap::default() }
    }
}

impl Budget {
    /// Leaves the first of some `jobs` an equal share of what there is, and keeps the rest.
    #[must_use = "it is lost unless it is released"]
    pub fn reserve_for_others(&mut self, jobs: usize) -> Amounts {
        let reserve = |left: &mut usize| {
            let share = left.div_ceil(jobs.max(1));
            std::mem::replace(left, share) - share
        };
        let Amounts { spellings, steps, terms } = &mut self.left;
        Amounts { spellings: reserve(spellings), steps: reserve(steps), terms: reserve(terms) }
    }

    /// Adds what was `reserved` to what has not been spent since.
    pub fn release(&mut self, reserved: Amounts) {
        self.left.spellings += reserved.spellings;
        self.left.steps += reserved.steps;
        self.left.terms += reserved.terms;
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left.spellings == 0 || self.left.steps == 0
    }

    pub(super) fn take_spelling(&mut self, rule: &MatchRule) -> bool {
        let times = self.taken.entry(rule.clone()).or_default();
        let is_taken = *times < REPEATS
            && take(&mut self.values_left, matches!(rule, MatchRule::Form(_)).into())
            && take(&mut self.left.spellings, 1);
        *times += usize::from(is_taken);
        is_taken
    }

    pub(super) fn take_steps(&mut self, count: usize) -> bool {
        !self.is_spent() && take(&mut self.left.steps, count)
    }

    pub(super) fn take_search(&mut self) -> bool {
        take(&mut self.searches_left, 1)
    }

    pub(super) fn take_term(&mut self) -> bool {
        take(&mut self.left.terms, 1)
    }
}

fn take(left: &mut usize, count: usize) -> bool {
    let suffices = *left >= count;
    *left = left.saturating_sub(count);
    suffices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_so_many_spellings_are_taken() {
        let mut budget = Budget::default();
        let rules = (0..400).map(|n| MatchRule::Substring(n.to_string()));
        assert_eq!(rules.filter(|rule| budget.take_spelling(rule)).count(), SPELLINGS);
    }

    #[test]
    fn a_share_cannot_be_overspent_and_what_it_leaves_is_passed_on() {
        let mut budget = Budget::default();
        let reserved = budget.reserve_for_others(4);
        assert!(!budget.take_steps(STEPS / 4 + 1));
        budget.release(reserved);

        let reserved = budget.reserve_for_others(3);
        assert!(budget.take_steps(1));
        budget.release(reserved);
        assert_eq!(budget.left.steps, STEPS * 3 / 4 - 1);
    }
}
