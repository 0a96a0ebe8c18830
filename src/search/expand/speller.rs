//! The trait for a kind of spelling, and what a kind has to work with.

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};

use super::budget::Budget;
use super::spelling::{MatchRule, Relation, Spelling};
use super::typed::Typed;
use super::vocabulary::{Gap, Limits, Nearby, Terms, Vocabulary};
use crate::frequency::{Language, zipf};

/// A spelling is searched for once for each word that it stands for.
const MAX_WORDS: usize = 64;
/// If more documents have every unit of a substring, the search is left to tell which hold it.
pub(super) const MAX_CANDIDATES: u64 = 500;
/// Reading fewer documents than this costs a keyword little.
const QUICK_DOCUMENTS: u64 = 200;
/// With this many hits as typed, those of an unlikely spelling would be too far down.
const FEW_DOCUMENTS: u64 = 100;
/// Opening a stream of terms or a list of documents costs several look-ups.
const OPENING_STEPS: usize = 4;
const DOCUMENTS_A_STEP: u64 = 25;

/// A kind of spelling.
///
/// A loose kind is a file in `loose/` and a line in its `KINDS`. A rule that changes a kana or two
/// is a function in `loose/kana/` and a name in its `RULES`. Literals must be normalised: 與, not 与.
/// A kind of value is a file in `loose/values/`.
/// `testing::offered` runs a kind without an index, and `tests/search/loose.tsv` runs it with one.
pub(super) trait Speller {
    /// Offers other ways to write any of the `typed` words, whose text is already normalised.
    ///
    /// A query that asks the index anything needs a plan for each searcher, so ask only with a
    /// spelling in mind.
    fn spell(&self, typed: &Typed, offers: &mut Offers);
}

/// Collects spellings, and answers questions about the index. Both draw on the budget, and once
/// that is spent the index seems to hold nothing.
pub(super) struct Offers<'a> {
    vocabulary: &'a dyn Vocabulary,
    budget: &'a mut Budget,
    spellings: Vec<Spelling>,
}

impl<'a> Offers<'a> {
    pub fn new(vocabulary: &'a dyn Vocabulary, budget: &'a mut Budget) -> Self {
        Self { vocabulary, budget, spellings: Vec::new() }
    }

    pub fn into_spellings(self) -> Vec<Spelling> {
        self.spellings
    }

    /// Offers `rule` for the typed `words`, without asking the index.
    pub fn add(&mut self, words: Range<usize>, rule: MatchRule) {
        self.add_as(Relation::Variant, words, rule);
    }

    /// Like [`add`](Self::add), for a spelling that is no mere variant.
    pub fn add_as(&mut self, relation: Relation, words: Range<usize>, rule: MatchRule) {
        let spelling = Spelling { words, rule, relation };
        if spelling.words.len() <= MAX_WORDS
            && !self.spellings.contains(&spelling)
            && self.budget.take_spelling(&spelling.rule)
        {
            self.spellings.push(spelling);
        }
    }

    /// Offers `rule` for the typed `words`, unless the index cannot hold it.
    pub fn add_if_held(&mut self, words: Range<usize>, rule: MatchRule) {
        let may_be_held = match &rule {
            MatchRule::Substring(text) | MatchRule::Words(text) => self.may_hold(text),
            MatchRule::AnyUnit(units) => units.iter().any(|unit| self.has(Terms::Units, unit)),
            // Only the kind that makes one of the others knows what to ask.
            _ => true,
        };
        if may_be_held {
            self.add(words, rule);
        }
    }

    /// Offers any one of `units`, which are known to be terms.
    pub fn add_units(&mut self, relation: Relation, words: Range<usize>, mut units: Vec<String>) {
        units.sort_unstable();
        units.dedup();
        if !units.is_empty() {
            self.add_as(relation, words, MatchRule::AnyUnit(units));
        }
    }

    /// Offers any one of those `terms` that are words of the index.
    pub fn add_held_words(&mut self, words: Range<usize>, mut terms: Vec<String>) {
        terms.sort_unstable();
        terms.dedup();
        terms.retain(|term| self.has(Terms::Words, term));
        if !terms.is_empty() {
            self.add(words, MatchRule::AnyWord(terms));
        }
    }

    /// Pays for work of a kind's own, in steps of about a microsecond. False if it must stop.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.budget.take_steps(steps)
    }

    /// Pays for reading a line of a table, as for a term. False if it must stop.
    #[cfg(feature = "sound")]
    pub fn read_line(&mut self) -> bool {
        self.budget.take_term()
    }

    /// Does the first of some `jobs` with an equal share of the budget, so that it cannot starve
    /// the others. What it leaves goes to them.
    #[cfg(feature = "sound")]
    pub fn share<T>(&mut self, jobs: usize, job: impl FnOnce(&mut Self) -> T) -> T {
        let reserved = self.budget.reserve_for_others(jobs);
        let result = job(self);
        self.budget.release(reserved);
        result
    }

    /// See [`Vocabulary::is_collection`].
    pub fn is_collection(&self) -> bool {
        self.vocabulary.is_collection()
    }

    pub fn is_spent(&self) -> bool {
        self.budget.is_spent()
    }

    /// See [`Vocabulary::may_hold`].
    pub fn may_hold(&mut self, text: &str) -> bool {
        self.spend(text.chars().count()) && self.vocabulary.may_hold(text)
    }

    /// See [`Vocabulary::has`].
    pub fn has(&mut self, terms: Terms, term: &str) -> bool {
        self.spend(1) && self.vocabulary.has(terms, term)
    }

    /// See [`Vocabulary::doc_freq`]. It is slow for a common term under a filter.
    pub fn doc_freq(&mut self, terms: Terms, term: &str) -> u64 {
        self.doc_freq_up_to(terms, term, u64::MAX)
    }

    pub fn doc_freq_up_to(&mut self, terms: Terms, term: &str, limit: u64) -> u64 {
        if self.spend(1) { self.vocabulary.doc_freq(terms, term, limit) } else { 0 }
    }

    /// See [`Vocabulary::max_doc_freq`].
    pub fn max_doc_freq(&mut self, text: &str, limit: u64) -> u64 {
        if self.spend(text.chars().count()) { self.vocabulary.max_doc_freq(text, limit) } else { 0 }
    }

    /// Like [`may_hold`](Self::may_hold), but slower and seldom wrong, as it looks at positions.
    pub fn holds(&mut self, text: &str) -> bool {
        self.has(Terms::Words, text)
            || self.count(text, Limits { matches: 1, candidates: MAX_CANDIDATES }) > 0
    }

    /// Whether [`holds`](Self::holds) has few documents to read for `text`.
    pub fn is_quick_to_check(&mut self, text: &str) -> bool {
        self.max_doc_freq(text, QUICK_DOCUMENTS) < QUICK_DOCUMENTS
    }

    /// Whether an unlikely `spelling` of the `typed` text is worth a call of [`holds`](Self::holds).
    /// A slow one pays only for a word of the language that has few hits as it was typed.
    pub fn is_worth_checking(&mut self, typed: &str, spelling: &str) -> bool {
        let is_word = [typed, spelling].iter().any(|it| zipf(it, Language::Japanese) > 0.0);
        self.is_quick_to_check(spelling)
            || (is_word && self.doc_freq_up_to(Terms::Words, typed, FEW_DOCUMENTS) < FEW_DOCUMENTS)
    }

    /// See [`Vocabulary::count`].
    pub fn count(&mut self, text: &str, limits: Limits) -> u64 {
        let documents = self.max_doc_freq(text, limits.candidates);
        let is_paid = documents > 0 && self.pay_for_reading(text.chars().count(), documents);
        if is_paid { self.vocabulary.count(text, limits) } else { 0 }
    }

    /// See [`Vocabulary::fillers`].
    pub fn fillers(&mut self, gap: &Gap) -> BTreeSet<char> {
        let sides = [gap.before, gap.after].into_iter().filter(|side| !side.is_empty());
        let documents =
            sides.map(|side| self.max_doc_freq(side, gap.max_candidates)).min().unwrap_or(0);
        let lists = gap.fillers.clone().count();
        let is_paid = documents > 0 && self.pay_for_reading(lists, documents);
        if is_paid { self.vocabulary.fillers(gap) } else { BTreeSet::new() }
    }

    /// The price is what it may take, and not what it does take, which depends on the segments.
    fn pay_for_reading(&mut self, lists: usize, documents: u64) -> bool {
        let reading = usize::try_from(documents / DOCUMENTS_A_STEP).unwrap_or(usize::MAX);
        self.spend(reading.saturating_add(OPENING_STEPS + lists))
    }

    /// See [`Vocabulary::nearby`]. The automaton is made only if there is a budget for it.
    pub fn nearby(&mut self, terms: Terms, nearby: impl FnOnce() -> Nearby) -> BTreeSet<String> {
        const STEPS: usize = 200;
        if self.spend(STEPS) { self.vocabulary.nearby(terms, &nearby()) } else { BTreeSet::new() }
    }

    /// See [`Vocabulary::scan`].
    pub fn scan(
        &mut self,
        terms: Terms,
        range: Range<&str>,
        mut visit: impl FnMut(&str) -> ControlFlow<()>,
    ) {
        if self.spend(OPENING_STEPS) {
            let _ = self.vocabulary.scan(terms, range, &|_| true, &mut |term| {
                if self.budget.take_term() { visit(term) } else { ControlFlow::Break(()) }
            });
        }
    }

    /// Like [`scan`](Self::scan), for a few terms of a wide range. How many others it passes depends
    /// on documents that the search may not see, so it is charged the same for any number.
    pub fn search(
        &mut self,
        terms: Terms,
        range: Range<&str>,
        wanted: impl Fn(&str) -> bool,
        mut visit: impl FnMut(&str),
    ) {
        if self.spend(OPENING_STEPS) && self.budget.take_search() {
            let _ = self.vocabulary.scan(terms, range, &wanted, &mut |term| {
                if self.budget.take_term() {
                    {
                        visit(term);
                        ControlFlow::Continue(())
                    }
                } else {
                    ControlFlow::Break(())
                }
            });
        }
    }

    /// Whether a unit starts with `prefix`, or is it.
    pub fn has_prefix(&mut self, prefix: &str) -> bool {
        let mut is_found = false;
        self.scan_prefix(Terms::Units, prefix, |_| {
            is_found = true;
            ControlFlow::Break(())
        });
        is_found
    }

    /// Scans the terms that start with `prefix`.
    pub fn scan_prefix(
        &mut self,
        terms: Terms,
        prefix: &str,
        visit: impl FnMut(&str) -> ControlFlow<()>,
    ) {
        self.scan(terms, prefix..&format!("{prefix}{}", char::MAX), visit);
    }
}
