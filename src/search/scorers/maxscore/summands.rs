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
    let mut all = Vec::from_iter(clauses.whole_bounds().cloned());
    for (index, term) in clauses.terms.iter().enumerate() {
        all.extend(in_each_field(clauses, Bound::LeastFrequent, &[index], term.weight));
    }
    for clause in &clauses.deferred {
        all.extend(in_each_field(clauses, clause.bound, &clause.terms, clause.branch.max_score));
    }
    for clause in &clauses.expansions {
        let Gain { undiscounted, deferred, .. } = clause.max_gain();
        all.push(Summand::of_any(clause.terms.clone(), undiscounted + deferred));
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
    let one_of = TermIndexes::new;
    fields.map(move |field| Summand { bound, field, terms: terms.into(), one_of: one_of(), max })
}

/// The values of the slots that are covered. It may count a slot more than once.
pub(super) fn of_quota(clauses: &Clauses, quota: &Quota) -> Vec<Summand> {
    let Clauses { terms, deferred, expansions, .. } = clauses;
    let value = |slots: Slots| quota.value(slots) as Score;
    let mut all = vec![Summand::of_any(TermIndexes::new(), value(clauses.standalone_covers()))];
    for slot in (0..Slots::BITS).map(|bit| 1 << bit).filter(|&slot| value(slot) > 0.0) {
        let own = (0..terms.len()).filter(|&index| terms[index].covers & slot != 0);
        let others = expansions.iter().filter(|clause| clause.covers & slot != 0);
        let mut terms = TermIndexes::from_iter(own.chain(others.flat_map(|it| it.terms.clone())));
        terms.sort_unstable();
        terms.dedup();
        if !terms.is_empty() {
            all.push(Summand::of_any(terms, value(slot)));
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
    for summand in summands.iter().filter(|it| it.max > 0.0) {
        let Summand { bound, field, ref terms, ref one_of, max } = *summand;
        let terms = &terms[..terms.partition_point(|&term| term < read_terms)];
        let one_of = if one_of.last() < Some(&read_terms) { &one_of[..] } else { &[] };
        if terms.is_empty() && one_of.is_empty() {
            others += max;
        } else {
            known.push(Summand { bound, field, terms: terms.into(), one_of: one_of.into(), max });
        }
    }
    known.dedup_by(|later, kept| {
        let is_same = (later.bound, later.field, &later.terms, &later.one_of)
            == (kept.bound, kept.field, &kept.terms, &kept.one_of);
        kept.max += if is_same { later.max } else { 0.0 };
        is_same
    });
    (known, others)
}
