//! The sums that a hit must reach, each as parts that follow from the terms of a document.

use tantivy::Score;

use super::clauses::{Bound, Clauses, TermIndexes};
use crate::search::plan::{Quota, Slots};

pub(super) struct Summand {
    pub bound: Bound,
    /// In order. With none, every document may have it.
    pub terms: TermIndexes,
    pub max: Score,
}

/// The score of all but the standalone clauses, without the discount.
pub(super) fn of_score(clauses: &Clauses) -> Vec<Summand> {
    let terms = clauses.terms.iter().enumerate().map(|(index, term)| Summand {
        bound: Bound::LeastFrequent,
        terms: [index][..].into(),
        max: term.weight,
    });
    let others = clauses.deferred.iter().chain(&clauses.expansions).map(|clause| Summand {
        bound: clause.bound,
        terms: clause.terms.clone(),
        max: clause.branch.max_score,
    });
    terms.chain(others).collect()
}

/// The values of the slots that are covered. It may count a slot more than once.
pub(super) fn of_quota(clauses: &Clauses, quota: &Quota) -> Vec<Summand> {
    let Clauses { terms, deferred, expansions, .. } = clauses;
    let value = |slots: Slots| quota.value(slots) as Score;
    let mut all = vec![Summand {
        bound: Bound::AllPresent,
        terms: TermIndexes::new(),
        max: value(clauses.standalone_covers()),
    }];
    for slot in (0..Slots::BITS).map(|bit| 1 << bit).filter(|&slot| value(slot) > 0.0) {
        let own = (0..terms.len()).filter(|&index| terms[index].covers & slot != 0);
        let others = expansions.iter().filter(|clause| clause.covers & slot != 0);
        let mut terms = TermIndexes::from_iter(own.chain(others.flat_map(|it| it.terms.clone())));
        terms.sort_unstable();
        terms.dedup();
        if !terms.is_empty() {
            all.push(Summand { bound: Bound::AnyPresent, terms, max: value(slot) });
        }
    }
    for clause in deferred {
        let of_terms = clause.terms.iter().fold(0, |all, &index| all | terms[index].covers);
        let max = value(clause.covers & !of_terms);
        all.push(Summand { bound: Bound::AllPresent, terms: clause.terms.clone(), max });
    }
    all
}

/// Puts together those that have the same terms among the first few, however few.
pub(super) fn sort(summands: &mut [Summand]) {
    fn terms(summand: &Summand) -> impl Iterator<Item = usize> {
        summand.terms.iter().copied().chain([usize::MAX])
    }
    summands.sort_unstable_by(|a, b| a.bound.cmp(&b.bound).then_with(|| terms(a).cmp(terms(b))));
}

/// What the first `read_terms` tell of [sorted](sort) `summands`, with equal ones merged, and the
/// most that the others add up to.
pub(super) fn known_from(summands: &[Summand], read_terms: usize) -> (Vec<Summand>, Score) {
    let (mut known, mut others) = (Vec::new(), 0.0);
    for &Summand { bound, ref terms, max } in summands.iter().filter(|it| it.max > 0.0) {
        let read = &terms[..terms.partition_point(|&term| term < read_terms)];
        if read.is_empty() || (bound == Bound::AnyPresent && read.len() < terms.len()) {
            others += max;
        } else {
            known.push(Summand { bound, terms: read.into(), max });
        }
    }
    known.dedup_by(|later, kept| {
        let is_same = later.bound == kept.bound && later.terms == kept.terms;
        kept.max += if is_same { later.max } else { 0.0 };
        is_same
    });
    (known, others)
}
