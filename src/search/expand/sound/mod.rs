//! Words by their sounds: pinyin, zhuyin, kana and romaji (feature `sound`).
//!
//! A [`Language`] turns the typed text into a lattice of sounds, and finds the *pieces* that sound
//! like stretches of it: the words of its table, and others such as the names in the index. Pieces
//! that the index holds are offered alone, or joined by an A* search, the likeliest first, as an
//! input method does. It drops a phrase that the index does not have.

mod choice;
mod japanese;
mod join;
mod language;
mod latin;
mod lattice;
mod mandarin;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::ops::Range;

use self::choice::Phrases;
use self::join::{Chart, Joins};
use self::language::{Choice, Language, Reach};
use self::lattice::{Fit, Lattice, Piece, skip_gap};
pub(super) use self::mandarin::Homophones;
pub(in crate::search) use self::mandarin::Script;
use super::speller::{Offers, Speller};
use super::spelling::MatchRule;
use super::typed::Typed;
use super::vocabulary::Terms;

/// Only the words in the first so many bytes of a stretch are heard. More is pasted, not typed.
const MAX_BYTES: usize = 300;

pub(super) struct Sounds;

impl Speller for Sounds {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        let words = &typed.words[..typed.words.partition_point(|word| word.end <= MAX_BYTES)];
        let end = typed.words.get(words.len()).map_or(typed.text.len(), |word| word.start);
        let end = end.max(words.last().map_or(0, |word| word.end));
        let is_unfinished = typed.is_unfinished && end == typed.text.len();
        let typed = &Typed { text: &typed.text[..end], words, is_unfinished };
        let searches = [&mandarin::Mandarin as &dyn Language, &japanese::Japanese]
            .map(|language| Search { language, typed, lattice: language.hear(typed, offers) });
        let heard = searches.iter().filter(|search| !search.lattice.is_empty());
        // The parser first asks with no index, only to learn whether one is needed.
        let runs = Vec::from_iter(
            heard
                .filter(|_| offers.may_hold(""))
                .flat_map(|search| search.runs().into_iter().map(move |run| (search, run))),
        );
        for (index, (search, run)) in runs.iter().enumerate() {
            offers.share(runs.len() - index, |offers| search.spell_run(run.clone(), offers));
        }
    }
}

/// One language's search for one typed text.
struct Search<'a> {
    language: &'a dyn Language,
    typed: &'a Typed<'a>,
    lattice: Lattice,
}

impl Search<'_> {
    /// The places in the lattice where `words` start and end.
    fn places(&self, words: Range<usize>) -> (usize, usize) {
        let Typed { text, words: bytes, .. } = self.typed;
        (skip_gap(text, bytes[words.start].start), skip_gap(text, bytes[words.end - 1].end))
    }

    /// The places that sounds lead to from `from`, itself included, in order.
    fn reachable(&self, from: usize) -> Vec<usize> {
        let mut ahead = BTreeSet::from([from]);
        let next = || {
            let place = ahead.pop_first()?;
            ahead.extend(self.lattice.sounds_at(place).iter().map(|sound| sound.to));
            Some(place)
        };
        std::iter::from_fn(next).collect()
    }

    /// The longest stretches of words that can be heard from start to end, and the other words
    /// that may be part sounds and part Latin letters.
    fn runs(&self) -> Vec<Range<usize>> {
        let (mut runs, mut start) = (Vec::new(), 0);
        while start < self.typed.words.len() {
            let places = self.reachable(self.places(start..start + 1).0);
            let ends = (start + 1..=self.typed.words.len())
                .map(|end| (end, self.places(start..end).1))
                .take_while(|(_, place)| Some(place) <= places.last());
            let end = ends.filter(|(_, place)| places[1..].binary_search(place).is_ok()).last();
            let is_mixed =
                !self.typed.is_sentence() && latin::may_have_letters(self.typed.word(start));
            let end = end.map(|(end, _)| end).or(is_mixed.then_some(start + 1));
            runs.extend(end.map(|end| start..end));
            start = end.unwrap_or(start + 1);
        }
        runs
    }

    fn spell_run(&self, run: Range<usize>, offers: &mut Offers) {
        /// No word or name is typed as more words than this, its tone numbers included.
        const LONGEST: usize = 16;
        /// The chart is one job, and the choice among its pieces another.
        const JOBS: usize = 2;
        let chart = offers.share(JOBS, |offers| self.chart(run.clone(), offers));
        let is_one_word = (self.pieces(&chart, run.clone()).iter())
            .any(|piece| piece.is_listed() && piece.fit == Fit::Exact);
        let inside = run.clone().flat_map(|start| {
            (start + 1..=run.end.min(start + LONGEST)).rev().map(move |end| start..end)
        });
        let with_reach = |words: Range<usize>| {
            let reach = self.language.reach(self.typed, words.clone(), run.clone());
            (words, reach)
        };
        // The middle of a word is no other word.
        let too_short = if is_one_word { Reach::Word } else { Reach::Nothing };
        let is_worth_trying = |(words, reach): &(Range<usize>, Reach)| {
            *reach > too_short
                && (*reach > Reach::Word || !self.pieces(&chart, words.clone()).is_empty())
        };
        // The whole run comes last, and so gets all that its parts leave.
        let spans = inside.filter(|words| *words != run).chain([run.clone()]);
        let spans = spans.take_while(|_| offers.spend(1)).map(with_reach).filter(is_worth_trying);
        let spans = Vec::from_iter(spans);
        for (index, (words, reach)) in spans.iter().enumerate() {
            let job = |offers: &mut Offers| {
                let is_open = *words == run && self.typed.may_go_on_at(words.end);
                let spell = |it: &mut Offers| self.spell_words(words.clone(), *reach, &chart, it);
                let chosen = offers.share(1 + usize::from(is_open), spell);
                if is_open && !chosen.iter().any(|choice| choice.is_surely_held(offers)) {
                    self.spell_finished_part(words.clone(), &chart, offers);
                }
            };
            // One more share is kept for the last.
            let later = spans.len() - 1 - index;
            offers.share(1 + later + usize::from(later > 0), job);
        }
    }

    fn chart(&self, run: Range<usize>, offers: &mut Offers) -> Chart {
        let (from, to) = self.places(run.clone());
        let word_starts = Vec::from_iter(run.map(|word| self.places(word..word + 1).0));
        let (mut chart, mut ahead) = (Chart::new(), BTreeSet::from([from]));
        while let Some(place) = ahead.pop_first().filter(|&it| it < to && !offers.is_spent()) {
            let mut pieces = self.language.listed_words(&self.lattice, place, offers);
            latin::add_terms(self.typed, &self.lattice, place, &mut pieces, offers);
            ahead.extend(pieces.keys());
            ahead.extend(self.lattice.sounds_at(place).iter().map(|sound| sound.to));
            chart.insert(place, pieces);
        }
        for (index, place) in word_starts.iter().enumerate() {
            let Some(pieces) = chart.get_mut(place) else { continue };
            offers.share(word_starts.len() - index, |offers| {
                self.language.add_unlisted(&self.lattice, *place, pieces, offers);
            });
        }
        for pieces in chart.values_mut().flat_map(|pieces| pieces.values_mut()) {
            pieces.sort_by_key(|piece| piece.cost);
        }
        chart
    }

    /// The pieces that sound like all of `words`.
    fn pieces<'c>(&self, chart: &'c Chart, words: Range<usize>) -> &'c [Piece] {
        let (from, to) = self.places(words);
        chart.get(&from).and_then(|pieces| pieces.get(&to)).map_or(&[], Vec::as_slice)
    }

    /// Returns the texts that it offered for them in one piece.
    fn spell_words(
        &self,
        words: Range<usize>,
        reach: Reach,
        chart: &Chart,
        offers: &mut Offers,
    ) -> Vec<Choice> {
        let (whole, typed) = (self.places(words.clone()), self.typed.span(words.clone()));
        let may_be_whole = |piece: &Piece| {
            (reach == Reach::Character || !piece.is_one_character()) && piece.text != typed
        };
        let pieces = self.pieces(chart, words.clone()).iter().filter(|piece| may_be_whole(piece));
        let mut chosen = choice::terms(pieces.clone().filter(|it| !it.is_last_resort()), offers);
        let may_join = |places, piece: &Piece| match places == whole {
            true => may_be_whole(piece) && !piece.is_one_character(),
            false => reach > Reach::Word,
        };
        let is_optional = self.typed.is_sentence() || offers.has(Terms::Words, typed);
        let mut phrases = Phrases::new(self.language, whole.1, is_optional);
        let joins = Joins::new(chart, whole, |at, it| may_join(at, it) && !it.is_guess());
        phrases.add(&mut chosen, joins, offers);
        let may_go_on = self.typed.may_go_on_at(words.end);
        if chosen.is_empty() && may_go_on {
            chosen = choice::terms(pieces, offers);
        }
        let is_last_resort = chosen.is_empty() && reach == Reach::Character;
        let may_guess =
            |at, it: &Piece| may_join(at, it) && (is_last_resort || !it.is_last_resort());
        phrases.add(&mut chosen, Joins::new(chart, whole, may_guess), offers);
        chosen.retain(|choice| choice.text != typed);
        self.offer(words.clone(), &mut chosen, offers);
        if reach <= Reach::Word {
            return chosen;
        }

        // Typed characters find their words in any order, and so do the sounds of several words.
        let joins = Joins::new(chart, whole, |places, piece| {
            places != whole
                && !piece.is_last_resort()
                && !(latin::is_letters(piece) && piece.is_one_character())
        });
        let max_cost = chosen.iter().map(|choice| choice.cost).min().unwrap_or(u32::MAX);
        for path in choice::scattered(self.language, (joins, whole.1), max_cost, offers) {
            // The last character may be the start of a word.
            let is_begun = may_go_on
                && chosen.is_empty()
                && path.pieces.last().is_some_and(|it| it.is_one_character());
            let words_in_path = path.pieces.iter().filter(|it| !it.is_one_character()).count();
            if words_in_path + usize::from(is_begun) > 1 {
                let rules = path.pieces.iter().map(|it| self.language.rule(it.text.to_string()));
                offers.add_as(
                    path.fit().relation(),
                    words.clone(),
                    MatchRule::All(rules.collect()),
                );
            }
        }
        chosen
    }

    /// Offers what the `words` sound like without their last sound. An unfinished syllable may be
    /// any of hundreds of characters, so the search for the whole often gives up.
    fn spell_finished_part(&self, words: Range<usize>, chart: &Chart, offers: &mut Offers) {
        let (from, to) = self.places(words.clone());
        let is_last = |place: &usize| self.lattice.sounds_at(*place).iter().any(|it| it.to == to);
        let ends = Vec::from_iter(self.reachable(from).into_iter().skip(1).filter(is_last));
        for (index, &end) in ends.iter().enumerate() {
            let may_join = |places, piece: &Piece| {
                !piece.is_guess() && (places != (from, end) || !piece.is_one_character())
            };
            let (joins, mut chosen) = (Joins::new(chart, (from, end), may_join), Vec::new());
            offers.share(ends.len() - index, |offers| {
                Phrases::new(self.language, end, false).add(&mut chosen, joins, offers);
            });
            for choice in chosen {
                let rule = MatchRule::Substring(choice.text);
                offers.add_as(Fit::Unfinished.relation(), words.clone(), rule);
            }
        }
    }

    fn offer(&self, words: Range<usize>, chosen: &mut [Choice], offers: &mut Offers) {
        chosen.sort_by_key(|choice| choice.fit);
        for alike in chosen.chunk_by(|a, b| a.fit == b.fit) {
            for rule in self.language.rules(alike) {
                offers.add_as(alike[0].fit.relation(), words.clone(), rule);
            }
        }
        if self.typed.may_go_on_at(words.end) {
            // These need not be whole words: さく is on the way to さくら.
            for choice in chosen.iter().filter(|choice| !choice.is_term) {
                let rule = MatchRule::Substring(choice.text.clone());
                if self.language.rule(choice.text.clone()) != rule {
                    offers.add_as(Fit::Unfinished.relation(), words.clone(), rule);
                }
            }
        }
    }
}
