//! One step of learning: a semi-Markov conditional random field with a cost margin and dropout.

use std::ops::Range;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::attributes::{Shape, Subject};
use super::gold;
use super::inherit::Base;
use super::lattice::Recorder;
use super::weights::{ROUGH_RULES, RULES, Weights};
use crate::candidates::{
    self, Edge, Evidence, Lattice, MAX_WORD, SHORT, Starts, Term, kana, lexicon,
};
use crate::dictionary::records::{FIRST_ID, Field, NAT, Role, context_index};
use crate::dictionary::{RULE_COUNT, Tables};
use crate::kind::Kind;
use crate::normalize::{Cells, FIRST};
use crate::train::lexicon::Lexicon;
use crate::train::lexicon::example::Example;

/// The share of attributes that are left out of each step, so that none is relied on alone.
const DROPOUT: f32 = 0.15;
/// An unlisted word that the corpora have this often is treated as unknown half of the time.
const FORGETFULNESS: f32 = 0.5;
/// A smaller gradient is not worth a step.
const LEAST_GRADIENT: f32 = 1e-3;

// A row holds a cell's fields, and after them:
/// The bonus of the triple that starts there, then its four cuts.
const TRIPLE: usize = Field::COUNT;
/// The bonus of each longer word that starts there, by length.
const LONG: usize = TRIPLE + 5 - 4;
/// The sums [`Field::CUT`] and [`Field::ALONE`].
const CUT: usize = LONG + MAX_WORD + 1;
const ALONE: usize = CUT + 1;
type Row = [f32; ALONE + 1];

/// Where a record's weights go, and its attributes in `Learner::active`.
struct Use {
    cell: usize,
    columns: Range<usize>,
    attributes: Range<usize>,
}

pub(crate) struct Learner<'a> {
    lexicon: &'a Lexicon,
    /// The lexicon without weights, which decides what the generators offer.
    tables: Tables<'a>,
    base: &'a Base<'a>,
    pub weights: Weights,
    pub rng: Rng,
    /// The offsets and values of the attributes of each subject in each fold, in `interned`.
    known: FxHashMap<(Subject, Option<usize>), Range<usize>>,
    interned: Vec<(u32, f32)>,
    /// The entries that this example may not see.
    hidden: Vec<usize>,

    cells: Box<Cells>,
    evidence: Box<Evidence>,
    starts: Box<Starts>,
    probes: Box<lexicon::Probes>,
    recorder: Recorder,
    uses: Vec<Use>,
    active: Vec<(u32, f32)>,
    scores: Vec<Row>,
    gradients: Vec<Row>,
    /// For each cell, a bit for each length of a word of three or more that starts there.
    words: Vec<u32>,
}

impl<'a> Learner<'a> {
    pub fn new(lexicon: &'a Lexicon, tables: Tables<'a>, base: &'a Base) -> Self {
        Self {
            lexicon,
            tables,
            base,
            weights: Weights::new(base.0.is_some()),
            rng: Rng::with_seed(0),
            known: FxHashMap::default(),
            interned: Vec::new(),
            hidden: Vec::new(),
            cells: Box::new(Cells::new()),
            evidence: Box::new(Evidence::new()),
            starts: Box::default(),
            probes: Box::default(),
            recorder: Recorder::default(),
            uses: Vec::new(),
            active: Vec::new(),
            scores: Vec::new(),
            gradients: Vec::new(),
            words: Vec::new(),
        }
    }

    /// Learns from one example, and returns its loss. `None` is an example that teaches nothing.
    pub fn learn(&mut self, example: &Example, importance: f32) -> Option<f32> {
        self.cells.start(example.sentence.text());
        self.cells.is_last(example.sentence.text()).then_some(())?;
        self.forget_words(example);
        self.look_up(Some(example.fold));
        self.recorder.clear();
        candidates::plain::generate(&self.cells, &self.evidence, &mut self.recorder);
        let generated = self.recorder.candidates.len();
        candidates::generate(&self.cells, &self.evidence, &mut self.starts, &mut self.recorder);
        self.offer_long_words(generated);
        let own_rules =
            if example.is_rough && example.name_kind.is_none() { ROUGH_RULES } else { RULES };
        self.score(own_rules);
        gold::judge(example, &self.cells, &mut self.recorder.candidates);
        let loss = self.recorder.differentiate(self.cells.end)?;
        self.ascend(importance, own_rules);
        Some(loss)
    }

    /// Picks words to treat as unknown this time, the rarer the likelier.
    fn forget_words(&mut self, example: &Example) {
        self.hidden.clear();
        let fold = Some(example.fold);
        for (word, _) in example.words(&self.cells).into_iter().filter(|(word, _)| word.len() > 1) {
            let key = &self.cells.chars[word];
            let Some(entry) = self.lexicon.get(key) else { continue };
            let count = entry.gold.as_word.outside(fold);
            if count == 0
                || !entry.listings.is_empty()
                || self.rng.f32() * (FORGETFULNESS + count as f32) >= FORGETFULNESS
            {
                continue;
            }
            self.hidden.extend(self.lexicon.find(key));
            let pieces =
                key.windows(2).chain(key.windows(3)).filter_map(|piece| self.lexicon.find(piece));
            self.hidden.extend(pieces.filter(|&piece| {
                self.lexicon.entries[piece].gold.occurrences.outside(fold) < 2 * count
            }));
        }
    }

    fn find(&self, cells: Range<usize>) -> Option<usize> {
        self.lexicon.find(&self.cells.chars[cells]).filter(|index| !self.hidden.contains(index))
    }

    /// Fills `scores` with what the dictionary would say about each cell.
    fn look_up(&mut self, fold: Option<usize>) {
        let end = self.cells.end;
        self.uses.clear();
        self.active.clear();
        reset(&mut self.scores, end + 4, [0.0; _]);
        reset(&mut self.words, end, 0);

        self.evidence.gather(&self.cells, &self.tables);
        let mut long_words = Vec::new();
        self.probes.send(&self.evidence, &self.tables);
        self.probes.receive(&mut self.evidence, &self.tables, |_, edge, _| {
            long_words.push(edge.start..edge.end);
        });
        for cell in FIRST - 2..end + 2 {
            let id = self.evidence.ids[cell];
            let char = self.lexicon.find(&self.cells.chars[cell..=cell]).filter(|_| id >= FIRST_ID);
            let char = char.map_or(Subject::Unknown(id as u8), Subject::Entry);
            let pair = self.find(cell..cell + 2).map(Subject::Entry);
            self.apply(char, fold, cell, 0);
            if let Some(pair) = pair {
                self.apply(pair, fold, cell, Field::PairCutBefore as usize);
            }
            if kana::is_near(&self.cells, cell) {
                for (subject, field) in [(Some(char), Field::Alone), (pair, Field::PairWord)] {
                    if let Some(correction) = subject.and_then(|it| it.near_kana(self.lexicon)) {
                        self.apply(correction, fold, cell, field as usize);
                    }
                }
            }
        }
        for cell in FIRST..=end {
            let classes = std::array::from_fn(|at| self.cells.classes[cell - 2 + at] as u8);
            let context =
                context_index(classes, self.evidence.ids[cell - 1] == self.evidence.ids[cell]);
            self.apply(Subject::Context(context), None, cell, Field::ContextCutBefore as usize);
        }
        let triples = (FIRST..end).map(|cell| cell..cell + 3);
        for word in triples.chain(long_words.into_iter().filter(|word| word.len() > 3)) {
            let Some(index) = self.find(word.clone()) else { continue };
            self.apply(Subject::Entry(index), fold, word.start, bonus_column(word.len()));
            self.words[word.start] |=
                u32::from(self.lexicon.entries[index].is_word(fold)) << word.len();
        }
        for cell in FIRST..=end {
            self.scores[cell][CUT] =
                cut_sources(cell).map(|(cell, column)| self.scores[cell][column]).sum();
            self.scores[cell][ALONE] =
                sources(&Field::ALONE, cell).map(|(cell, column)| self.scores[cell][column]).sum();
        }
    }

    /// Adds the weights of `subject` to a cell's row, from `column` on.
    fn apply(&mut self, subject: Subject, fold: Option<usize>, cell: usize, column: usize) {
        let Self { lexicon, weights, interned, .. } = self;
        let shape: Shape = subject.shape(lexicon);
        let all = self.known.entry((subject, fold)).or_insert_with(|| {
            let start = interned.len();
            subject.attributes(lexicon, fold, |attribute, value| {
                interned.push((weights.intern(shape, attribute) as u32, value));
            });
            start..interned.len()
        });
        let columns = column..column + shape.width();
        let sums = &mut self.scores[cell][columns.clone()];
        self.base.add_to(sums, subject, lexicon);
        let start = self.active.len();
        for &(offset, value) in &interned[all.clone()] {
            if self.rng.f32() >= DROPOUT {
                let value = value / (1.0 - DROPOUT);
                weights.add_to(sums, offset as usize, value);
                self.active.push((offset, value));
            }
        }
        self.uses.push(Use { cell, columns, attributes: start..self.active.len() });
    }

    /// Offers the known words that are too long to be among the plain edges, or those `generated`.
    fn offer_long_words(&mut self, generated: usize) {
        for (start, &lengths) in self.words.iter().enumerate().filter(|(_, it)| *it >> SHORT > 1) {
            for len in (SHORT + 1..=MAX_WORD).filter(|len| lengths >> len & 1 != 0) {
                let edge = Edge::whole(start, start + len, Kind::Word);
                if self.recorder.candidates[generated..].iter().all(|it| it.edge != edge) {
                    self.recorder.plain(edge.start, edge.end);
                    self.recorder.finish(edge);
                }
            }
        }
    }

    fn score(&mut self, own_rules: usize) {
        let mut rules = self.base.rules();
        self.weights.add_to(&mut rules, RULES, 1.0);
        if own_rules != RULES {
            self.weights.add_to(&mut rules, own_rules, 1.0);
        }
        for candidate in &mut self.recorder.candidates {
            let edge = &mut candidate.edge;
            candidate.score = self.scores[edge.end][CUT];
            for &term in &self.recorder.terms[candidate.terms.clone()] {
                candidate.score += match term {
                    Term::Field(field, cell) => self.scores[cell][field as usize],
                    Term::Cut(cell) => self.scores[cell][CUT],
                    Term::Alone(cell) => self.scores[cell][ALONE],
                    Term::Rule(rule, value) => rules[rule.0] * nats(value),
                    Term::Fixed(score) => nats(score),
                };
            }
            if candidate.is_plain
                && self.words[edge.start].unbounded_shr(edge.len() as u32) & 1 != 0
            {
                candidate.score += self.scores[edge.start][bonus_column(edge.len())];
                let entry = self.lexicon.get(&self.cells.chars[edge.start..edge.end]);
                if entry.is_some_and(|entry| entry.roles.has(Role::FOREIGN_NAME)) {
                    edge.kind = Kind::ForeignName;
                }
            }
        }
    }

    /// Sends the candidates' gradients back through the sums of `score` and `look_up`.
    fn ascend(&mut self, importance: f32, own_rules: usize) {
        let gradients = &mut self.gradients;
        reset(gradients, self.scores.len(), [0.0; _]);
        let mut rules = [0.0; RULE_COUNT];
        for candidate in
            self.recorder.candidates.iter().filter(|it| it.gradient.abs() > LEAST_GRADIENT / 8.0)
        {
            let (edge, gradient) = (candidate.edge, candidate.gradient);
            gradients[edge.end][CUT] += gradient;
            for &term in &self.recorder.terms[candidate.terms.clone()] {
                match term {
                    Term::Field(field, cell) => gradients[cell][field as usize] += gradient,
                    Term::Cut(cell) => gradients[cell][CUT] += gradient,
                    Term::Alone(cell) => gradients[cell][ALONE] += gradient,
                    Term::Rule(rule, value) => rules[rule.0] += gradient * nats(value),
                    Term::Fixed(_) => {}
                }
            }
            if candidate.is_plain
                && self.words[edge.start].unbounded_shr(edge.len() as u32) & 1 != 0
            {
                gradients[edge.start][bonus_column(edge.len())] += gradient;
            }
        }
        for cell in FIRST..=self.cells.end {
            let [cut, alone] = [CUT, ALONE].map(|column| gradients[cell][column]);
            cut_sources(cell).for_each(|(cell, column)| gradients[cell][column] += cut);
            sources(&Field::ALONE, cell)
                .for_each(|(cell, column)| gradients[cell][column] += alone);
        }

        self.weights.ascend(own_rules, &rules, importance);
        for Use { cell, columns, attributes } in &self.uses {
            let gradients = &gradients[*cell][columns.clone()];
            if gradients.iter().any(|gradient| gradient.abs() > LEAST_GRADIENT) {
                for &(offset, value) in &self.active[attributes.clone()] {
                    self.weights.ascend(offset as usize, gradients, value * importance);
                }
            }
        }
    }
}

fn bonus_column(len: usize) -> usize {
    if len == 3 { TRIPLE } else { LONG + len }
}

/// The cells and columns that are summed for `cell`.
fn sources(fields: &'static [(Field, usize)], cell: usize) -> impl Iterator<Item = (usize, usize)> {
    fields.iter().map(move |&(field, back)| (cell + 1 - back, field as usize))
}

fn cut_sources(cell: usize) -> impl Iterator<Item = (usize, usize)> {
    sources(&Field::CUT, cell).chain((0..4).map(move |back| (cell - back, TRIPLE + 1 + back)))
}

fn nats(value: i32) -> f32 {
    value as f32 / NAT as f32
}

fn reset<T: Clone>(values: &mut Vec<T>, len: usize, value: T) {
    values.clear();
    values.resize(len, value);
}
