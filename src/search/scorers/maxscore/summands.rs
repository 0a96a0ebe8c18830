//! The sums that a hit must reach, each as parts that follow from the terms of a document.

use tantivy::Score;

use super::bound::{Bound, Summand, TermIndexes};
use super::clauses::Clauses;
use super::expansion::Gain;
use crate::search::plan::{Quota, Slots};

/// The score of all but the standalone clauses, without the discount.
///
/// Each field counts alone. That is never less, as frequencies which add up saturate sooner.
pub(super) fn of_score(clauses: &Clauses) -> Vec<Summand> {
    let mut all = clauses.whole_bounds().to_vec();
    for (index, term) in clauses.terms.iter().enumerate() {
        all.extend(in_each_field(clauses, Bound::LeastFrequent, &[index], term.weight));
    }
    for clause in &clauses.deferred {
        all.extend(in_each_field(clauses, clause.bound, &clause.terms, clause.branch.max_score));
    }
    for clause in &clauses.expansions {
        let Gain { undiscounted, deferred, .. } = clause.max_gain();
        let (terms, max) = (clause.terms.clone(), undiscounted + deferred);
        all.push(Summand { bound: Bound::AnyPresent, terms, field: None, max });
    }
    all
}

fn in_each_field(
    clauses: &Clauses,
    bound: Bound,
    terms: &[usize],
    max: Score,
) -> impl Iterator<Item = Summand> {
    let fields = clauses.fields_with(terms);
    fields.map(move |field| Summand { bound, terms: terms.into(), field: Some(field), max })
}

/// The values of the slots that are covered. It may count a slot more than once.
pub(super) fn of_quota(clauses: &Clauses, quota: &Quota) -> Vec<Summand> {
    let Clauses { terms, deferred, expansions, .. } = clauses;
    let value = |slots: Slots| quota.value(slots) as Score;
    let mut all = vec![Summand {
        bound: Bound::AllPresent,
        terms: TermIndexes::new(),
        field: None,
        max: value(clauses.standalone_covers()),
    }];
    for slot in (0..Slots::BITS).map(|bit| 1 << bit).filter(|&slot| value(slot) > 0.0) {
        let own = (0..terms.len()).filter(|&index| terms[index].covers & slot != 0);
        let others = expansions.iter().filter(|clause| clause.covers & slot != 0);
        let mut terms = TermIndexes::from_iter(own.chain(others.flat_map(|it| it.terms.clone())));
        terms.sort_unstable();
        terms.dedup();
        if !terms.is_empty() {
            all.push(Summand { bound: Bound::AnyPresent, terms, field: None, max: value(slot) });
        }
    }
    for clause in deferred {
        let of_terms = clause.terms.iter().fold(0, |all, &index| all | terms[index].covers);
        let max = value(clause.covers & !of_terms);
        all.extend(in_each_field(clauses, Bound::AllPresent, &clause.terms, max));
    }
    all
}

/// Puts together those that have the same terms among the first few, however few.
pub(super) fn sort(summands: &mut [Summand]) {
    fn terms(summand: &Summand) -> impl Iterator<Item = usize> {
        summand.terms.iter().copied().chain([usize::MAX])
    }
    summands.sort_unstable_by(|a, b| {
        (a.bound, a.field).cmp(&(b.bound, b.field)).then_with(|| terms(a).cmp(terms(b)))
    });
}

/// What the first `read_terms` tell of [sorted](sort) `summands`, with equal ones merged, and the
/// most that the others add up to.
pub(super) fn known_from(summands: &[Summand], read_terms: usize) -> (Vec<Summand>, Score) {
    let (mut known, mut others) = (Vec::new(), 0.0);
    for &Summand { bound, ref terms, field, max } in summands.iter().filter(|it| it.max > 0.0) {
        let read = &terms[..terms.partition_point(|&term| term < read_terms)];
        if read.is_empty() || (bound == Bound::AnyPresent && read.len() < terms.len()) {
            others += max;
        } else {
            known.push(Summand { bound, terms: read.into(), field, max });
        }
    }
    known.dedup_by(|later, kept| {
        let is_same =
            (later.bound, later.field) == (kept.bound, kept.field) && later.terms == kept.terms;
        kept.max += if is_same { later.max } else { 0.0 };
        is_same
    });
    (known, others)
}
