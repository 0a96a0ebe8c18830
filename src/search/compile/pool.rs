//! Gathers the free words of a query, of which a hit needs only enough.

use std::ops::Range;

use rustc_hash::FxHashMap;
use tantivy::Score;
use tantivy::schema::Field;

use super::context::{Context, Stretch};
use super::evidence::{self, Evidence};
use super::marks::note_stretch;
use super::reading::Reading;
use super::respelt;
use super::slots::{Scale, Slot, slots};
use crate::search::expand::Typed;
use crate::search::field::Text;
use crate::search::scorers::{Clue, Node};

/// What another spelling is worth, beside the evidence of the typed one that it lacks.
const RESPELT: Score = 0.5;

#[derive(Default)]
pub(super) struct Pool {
    slots: Vec<Slot>,
    clues: Vec<Gathered>,
    /// The index among `clues` of each piece of evidence.
    known: FxHashMap<(Field, String), usize>,
}

struct Gathered {
    node: Node,
    weight: Score,
    /// Ranges of `Pool::slots`.
    covers: Vec<Range<usize>>,
}

impl Pool {
    /// The number of slots so far.
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Adds the slots of `source` alone, for a clue to cover.
    pub fn add_slots(&mut self, cutter: &Text, source: &str) {
        self.slots.extend(slots(&Reading::new(cutter, source)));
    }

    pub fn add_clue(&mut self, node: Node, weight: Score, slots: Range<usize>) {
        self.clues.push(Gathered { node, weight, covers: vec![slots] });
    }

    /// Adds what speaks for `stretch` in the default fields. Gives the slots of each of its runs.
    pub fn add_stretch(
        &mut self,
        context: &mut Context,
        cutter: &Text,
        stretch: &Stretch,
        boost: Score,
    ) -> Vec<Range<usize>> {
        let read = |text| Reading::of_runs(text, &stretch.text, stretch.runs.clone());
        let (cut, first) = (read(cutter), self.len());
        self.slots.extend(slots(&cut));
        let words = cut.word_ranges();
        let texts = context.settings.texts(None);
        let spellings = context.spellings(&texts, &Typed { text: &stretch.text, words: &words });

        for &text in &texts {
            let own = (text.field() != cutter.field()).then(|| read(text));
            let reading = own.as_ref().unwrap_or(&cut);
            let all =
                evidence::in_text(reading, &stretch.runs, &self.slots[first..], cut.units.len());
            let boost = boost * context.settings.boost(text.field());
            let mut respelt = Vec::new();
            for spelling in &spellings {
                let Some(node) = respelt::node(text, &spelling.form) else { continue };
                let bytes = words[spelling.words.start].start..words[spelling.words.end - 1].end;
                let typed = all.iter().filter(|it| contains(&bytes, &it.bytes));
                let node = instead_of(node, typed, |it| {
                    it.field == text.grams.field
                        && respelt::holds(&spelling.form, &it.term.replace(' ', ""))
                });
                respelt.push((bytes, node));
            }
            note_stretch(context, reading, stretch, &self.slots[first..], &respelt);
            respelt.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
            for same in respelt.chunk_by(|a, b| a.0 == b.0) {
                let node = Node::Best(same.iter().map(|(_, node)| node.clone()).collect());
                let weight = boost * RESPELT;
                self.add_clue(node, weight, self.within(first, &same[0].0));
            }
            for evidence in all {
                self.add_evidence(self.within(first, &evidence.bytes), evidence, boost);
            }
        }

        let analyzers = context.settings.ordinary_defaults.iter().filter_map(|it| it.1.as_ref());
        for analyzer in analyzers {
            // An untokenized field may hold a run, or all of them.
            let whole = (stretch.runs.len() > 1).then_some(0..stretch.text.len());
            for piece in stretch.runs.iter().cloned().chain(whole) {
                for evidence in evidence::in_ordinary(analyzer, &stretch.text, piece) {
                    let boost = boost * context.settings.boost(analyzer.field);
                    self.add_evidence(self.touching(first, &evidence.bytes), evidence, boost);
                }
            }
        }
        stretch.runs.iter().map(|run| self.within(first, run)).collect()
    }

    /// The node, unless there is nothing to seek. A hit covers `share` of all the weight, of which
    /// the rest of the query gives it `given`.
    pub fn finish(self, share: f32, given: u32) -> Option<Node> {
        let scale = Scale::new(&self.slots, share, given);
        let clue = |Gathered { node, weight, covers }| Clue {
            node: node.boosted(weight),
            covers: covers.into_iter().fold(0, |all, slots| all | scale.bits(slots)),
        };
        let clues = Vec::from_iter(self.clues.into_iter().map(clue));
        let pool = (!clues.is_empty()).then(|| Node::Pool(clues, scale.floor))?;
        Some(if scale.is_reached { pool.optional() } else { pool })
    }

    fn add_evidence(&mut self, slots: Range<usize>, evidence: Evidence, boost: Score) {
        let Evidence { node, weight, field, term, .. } = evidence;
        let index = *self.known.entry((field, term)).or_insert(self.clues.len());
        match self.clues.get_mut(index) {
            Some(clue) => {
                clue.weight = clue.weight.max(weight * boost);
                clue.covers.push(slots);
            }
            None => self.add_clue(node, weight * boost, slots),
        }
    }

    /// Of the slots from `first` on, those that lie within `bytes`.
    fn within(&self, first: usize, bytes: &Range<usize>) -> Range<usize> {
        let start = self.slots[first..].partition_point(|slot| slot.bytes.start < bytes.start);
        let end = self.slots[first..].partition_point(|slot| slot.bytes.end <= bytes.end);
        first + start..first + end.max(start)
    }

    /// Of the slots from `first` on, those that overlap `bytes`.
    fn touching(&self, first: usize, bytes: &Range<usize>) -> Range<usize> {
        let start = self.slots[first..].partition_point(|slot| slot.bytes.end <= bytes.start);
        let end = self.slots[first..].partition_point(|slot| slot.bytes.start < bytes.end);
        first + start..first + end.max(start)
    }
}

/// `spelling`, in place of the `typed` evidence that it does not share. The more it shares, the
/// less it adds: the units of 売り上げ already bring it close to 売上.
fn instead_of<'e>(
    spelling: Node,
    typed: impl Iterator<Item = &'e Evidence>,
    is_shared: impl Fn(&Evidence) -> bool,
) -> Node {
    let (shared, lacking): (Vec<_>, Vec<_>) = typed.partition(|it| is_shared(it));
    let [shared_weight, lacking_weight] =
        [&shared, &lacking].map(|all| all.iter().map(|it| it.weight).sum::<Score>());
    let lacking = lacking.iter().map(|it| it.node.clone().boosted(it.weight));
    let share = lacking_weight / (shared_weight + lacking_weight).max(Score::EPSILON);
    spelling.instead_of(Node::Any(lacking.collect())).boosted(share)
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
