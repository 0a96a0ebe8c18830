//! Transformation-based learning: an ordered list of rules that correct a tagger.
//!
//! The learner keeps every context's counts up to date as tags change, so that choosing the
//! next rule takes no pass over the corpus.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use self::Probe::{Char, Tag};
use crate::common::position::Position;
use crate::common::text::Line;

/// The fewest errors that a rule must remove, net of those it makes.
const MIN_GAIN: i32 = 2;

/// Something that a rule looks at, this far from the character that it retags.
#[derive(Clone, Copy)]
enum Probe {
    Char(isize),
    Tag(isize),
}

/// What a rule may ask for, besides the character and its present tag. Earlier ones win ties.
#[rustfmt::skip]
const TEMPLATES: [&[Probe]; 23] = [
    &[],
    &[Char(-1)], &[Char(1)], &[Tag(-1)], &[Tag(1)],
    &[Char(-1), Tag(-1)], &[Char(1), Tag(1)], &[Char(-1), Tag(1)], &[Char(1), Tag(-1)],
    &[Tag(-1), Tag(1)], &[Tag(-2), Tag(-1)], &[Tag(1), Tag(2)],
    &[Char(-1), Char(1)], &[Char(-2), Char(-1)], &[Char(1), Char(2)],
    &[Char(-2)], &[Char(2)], &[Tag(-2)], &[Tag(2)],
    &[Char(-3)], &[Char(3)], &[Tag(-3)], &[Tag(3)],
];

/// A template, filled in from one place in a text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Context {
    template: u8,
    char: char,
    tag: Position,
    probed: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rule {
    context: Context,
    new_tag: Position,
}

struct Tagged<'a> {
    text: &'a [char],
    tags: Vec<Position>,
}

impl Tagged<'_> {
    fn context(&self, template: u8, at: usize) -> Context {
        let mut probed = [0; 2];
        for (value, &probe) in probed.iter_mut().zip(TEMPLATES[usize::from(template)]) {
            let found = match probe {
                Char(offset) => self.text.get(at.wrapping_add_signed(offset)).map(|&c| c as u32),
                Tag(offset) => self.tags.get(at.wrapping_add_signed(offset)).map(|&t| t as u32),
            };
            *value = found.unwrap_or(u32::MAX);
        }
        Context { template, char: self.text[at], tag: self.tags[at], probed }
    }

    /// All are found before any is retagged, so that a rule gains just what was counted for it.
    fn matches(&self, rule: Rule, places: impl Iterator<Item = usize>) -> Vec<usize> {
        places.filter(|&at| self.context(rule.context.template, at) == rule.context).collect()
    }
}

pub struct Rules {
    rules: Vec<Rule>,
    /// The indices of the rules for each character.
    by_char: FxHashMap<char, Vec<usize>>,
}

impl Rules {
    /// Learns to correct the mistakes that `tag` makes on `lines`.
    pub fn learn(lines: &[Line], tag: impl Fn(&[char]) -> Vec<Position>) -> Self {
        let (text, truth): (Vec<_>, Vec<_>) = lines.iter().flat_map(Line::tagged_chars).unzip();
        let tags = lines.iter().flat_map(|line| tag(&line.chars)).collect();
        let mut learner = Learner::new(Tagged { text: &text, tags }, truth);
        let places = indices_by_char(text.iter().copied());

        let mut rules = Vec::new();
        while let Some(rule) = learner.best_rule() {
            for at in learner.tagged.matches(rule, places[&rule.context.char].iter().copied()) {
                learner.retag(at, rule.new_tag);
            }
            rules.push(rule);
        }
        eprintln!("  {} rules", rules.len());
        Self { by_char: indices_by_char(rules.iter().map(|rule| rule.context.char)), rules }
    }

    pub fn correct(&self, text: &[char], tags: Vec<Position>) -> Vec<Position> {
        let places = indices_by_char(text.iter().copied());
        let relevant = places.keys().filter_map(|c| self.by_char.get(c));
        let mut relevant = Vec::from_iter(relevant.flatten().copied());
        relevant.sort_unstable();

        let mut tagged = Tagged { text, tags };
        for rule in relevant.into_iter().map(|index| self.rules[index]) {
            for at in tagged.matches(rule, places[&rule.context.char].iter().copied()) {
                tagged.tags[at] = rule.new_tag;
            }
        }
        tagged.tags
    }
}

fn indices_by_char(chars: impl Iterator<Item = char>) -> FxHashMap<char, Vec<usize>> {
    let mut indices = FxHashMap::<_, Vec<_>>::default();
    chars.enumerate().for_each(|(index, c)| indices.entry(c).or_default().push(index));
    indices
}

struct Learner<'a> {
    tagged: Tagged<'a>,
    truth: Vec<Position>,
    /// How often each tag is the true one in a context.
    counts: FxHashMap<Context, [i32; 4]>,
    /// Rules by their gain when they were queued. Any change of gain queues a rule again.
    queue: BinaryHeap<(i32, Reverse<Rule>)>,
}

impl<'a> Learner<'a> {
    fn new(tagged: Tagged<'a>, truth: Vec<Position>) -> Self {
        let mut counts = FxHashMap::<_, [i32; 4]>::default();
        for template in 0..TEMPLATES.len() as u8 {
            for (at, &tag) in truth.iter().enumerate() {
                counts.entry(tagged.context(template, at)).or_default()[tag as usize] += 1;
            }
        }
        let queue = counts.iter().flat_map(|(&context, &counts)| gains(context, counts)).collect();
        Self { tagged, truth, counts, queue }
    }

    fn best_rule(&mut self) -> Option<Rule> {
        let is_current = |entry: &(i32, Reverse<Rule>)| {
            let context = entry.1.0.context;
            gains(context, self.counts[&context]).any(|current| current == *entry)
        };
        std::iter::from_fn(|| self.queue.pop()).find(is_current).map(|(_, Reverse(rule))| rule)
    }

    fn retag(&mut self, at: usize, tag: Position) {
        self.count_contexts_that_see(at, -1);
        self.tagged.tags[at] = tag;
        self.count_contexts_that_see(at, 1);
    }

    fn count_contexts_that_see(&mut self, changed: usize, step: i32) {
        for (template, probes) in (0..).zip(TEMPLATES) {
            let neighbours = probes.iter().filter_map(|&probe| match probe {
                Tag(offset) => changed.checked_add_signed(-offset),
                Char(_) => None,
            });
            for at in neighbours.chain([changed]).filter(|&at| at < self.truth.len()) {
                let context = self.tagged.context(template, at);
                let counts = self.counts.entry(context).or_default();
                counts[self.truth[at] as usize] += step;
                self.queue.extend(gains(context, *counts));
            }
        }
    }
}

/// The rules worth having for a context, with their gains.
fn gains(context: Context, counts: [i32; 4]) -> impl Iterator<Item = (i32, Reverse<Rule>)> {
    Position::ALL.into_iter().filter_map(move |new_tag| {
        let gain = counts[new_tag as usize] - counts[context.tag as usize];
        (gain >= MIN_GAIN).then_some((gain, Reverse(Rule { context, new_tag })))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn only_repeated_mistakes_are_corrected() {
        let singles = |text: &[char]| vec![Position::Single; text.len()];
        let rules = Rules::learn(&lines("大学 很 大\n他 上 大学\n雨 大 了\n中学"), singles);
        let tag = |text: &[char]| rules.correct(text, singles(text));
        assert_eq!(cut("大学比中学大", tag), "大学 比 中 学 大");
    }
}
