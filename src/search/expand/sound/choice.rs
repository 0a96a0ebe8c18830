//! Picks, among the texts that sound alike, those that are worth a search.

use rustc_hash::{FxHashMap, FxHashSet};

use super::join::{Joins, Path};
use super::language::{Choice, Language};
use super::lattice::{Fit, Piece};
use crate::search::expand::speller::{MAX_CANDIDATES, Offers};
use crate::search::expand::vocabulary::{Limits, Terms};

/// How many pieces of one stretch are looked up as words.
const TRIES: usize = 384;
/// How many words of the index one stretch may stand for.
const MAX_WORDS: usize = 32;
/// How many other texts it may stand for. Each is a phrase, which takes positions to find.
const MAX_PHRASES: usize = 12;
/// A phrase is slow to search for if its rarest term is in more documents than a check reads.
const MAX_SLOW_PHRASES: usize = 4;
/// So many documents may be read in search of phrases that the query can do without.
const MAX_EFFORT: u64 = 6000;
/// What a try counts for at least.
const MIN_EFFORT: u64 = 20;
/// A phrase is left out if it costs this many bits more than a text that is found.
const MARGIN: u32 = 22;
/// How many ways to cut a stretch into words are sought in any order.
const MAX_SCATTERED: usize = 2;

impl Choice {
    /// A phrase of common characters is chosen before all its documents have been read.
    pub fn is_surely_held(&self, offers: &mut Offers) -> bool {
        self.is_term || offers.count(&self.text, Limits { matches: 1, candidates: u64::MAX }) > 0
    }
}

/// Those of some `pieces`, which come with the cheapest first, that are terms of the index.
pub(super) fn terms<'a>(
    pieces: impl Iterator<Item = &'a Piece>,
    offers: &mut Offers,
) -> Vec<Choice> {
    let mut chosen = Vec::<Choice>::new();
    for piece in pieces.take(TRIES) {
        let terms = if piece.is_one_character() { Terms::Units } else { Terms::Words };
        if chosen.len() == MAX_WORDS {
            break;
        } else if let Some(known) = chosen.iter_mut().find(|it| it.text == piece.text) {
            known.fit = known.fit.min(piece.fit);
        } else if offers.has(terms, &piece.text) {
            let (text, is_term) = (piece.text.to_string(), terms == Terms::Words);
            chosen.push(Choice { text, cost: piece.cost, fit: piece.fit, is_term });
        }
    }
    chosen
}

/// Seeks texts that are no term of the index, but that it holds as substrings.
pub(super) struct Phrases<'a> {
    language: &'a dyn Language,
    goal: usize,
    /// Whether the query has a use even if no phrase is found.
    is_optional: bool,
    /// What the index has answered so far.
    held: FxHashMap<String, bool>,
    found: usize,
    slow: usize,
}

impl<'a> Phrases<'a> {
    pub fn new(language: &'a dyn Language, goal: usize, is_optional: bool) -> Self {
        Self { language, goal, is_optional, held: FxHashMap::default(), found: 0, slow: 0 }
    }

    /// Adds to `chosen` the cheapest of the `joins` that the index holds.
    pub fn add(&mut self, chosen: &mut Vec<Choice>, mut joins: Joins, offers: &mut Offers) {
        let mut seen = FxHashSet::from_iter(chosen.iter().map(|it| (self.goal, it.text.clone())));
        let (mut held_pieces, mut effort) = (FxHashMap::default(), 0);
        offers.spend(joins.steps());
        while self.found < MAX_PHRASES && effort < MAX_EFFORT && offers.spend(1) {
            let is_unlikely =
                |cost| chosen.iter().any(|it| it.fit == Fit::Exact && it.cost + MARGIN < cost);
            if joins.min_cost().is_some_and(is_unlikely) {
                break;
            }
            let Some(path) = joins.next() else { break };
            let piece = &path.pieces[path.pieces.len() - 1].text;
            if !*held_pieces.entry(piece).or_insert_with(|| offers.may_hold(piece))
                || !self.language.may_join(&path.pieces)
                || !seen.insert((path.end, path.text.clone()))
            {
                continue;
            }
            let documents = offers.max_doc_freq(&path.text, MAX_CANDIDATES + 1);
            let is_slow = path.end == self.goal && documents > MAX_CANDIDATES;
            if documents == 0 || (is_slow && self.slow == MAX_SLOW_PHRASES) {
                continue;
            }
            let is_held = *self.held.entry(path.text.clone()).or_insert_with(|| {
                // Sounds typed in full are sought until they are found, or unrelated documents
                // would hide the one that has them.
                let may_give_up = self.is_optional
                    || !chosen.is_empty()
                    || path.pieces.iter().any(|piece| piece.is_guess());
                if may_give_up && path.text.chars().nth(1).is_some() {
                    effort += documents.clamp(MIN_EFFORT, MAX_CANDIDATES);
                }
                offers.holds(&path.text)
            });
            if is_held && path.end == self.goal {
                self.found += 1;
                self.slow += usize::from(is_slow);
                let (fit, cost) = (path.fit(), path.cost);
                chosen.push(Choice { fit, text: path.text, cost, is_term: false });
            } else if is_held {
                joins.extend(path);
            }
        }
    }
}

/// The cheapest of the `joins` up to `goal` whose pieces the index holds, wherever they are.
pub(super) fn scattered<'a>(
    language: &dyn Language,
    (mut joins, goal): (Joins<'a>, usize),
    max_cost: u32,
    offers: &mut Offers,
) -> Vec<Path<'a>> {
    let (mut found, mut arrivals) = (Vec::new(), FxHashMap::<usize, usize>::default());
    offers.spend(joins.steps());
    while found.len() < MAX_SCATTERED
        && let Some(path) = joins.next().filter(|path| path.cost <= max_cost)
    {
        let arrived = arrivals.entry(path.end).or_default();
        if *arrived == MAX_SCATTERED {
            continue;
        }
        if !offers.spend(1) {
            break;
        }
        let piece = &path.pieces[path.pieces.len() - 1].text;
        if language.may_join(&path.pieces) && offers.holds(piece) {
            *arrived += 1;
            if path.end == goal { found.push(path) } else { joins.extend(path) }
        }
    }
    found
}
