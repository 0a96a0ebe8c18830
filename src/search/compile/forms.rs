//! Turns a [`Form`] into a pattern of one field.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::Term;

use crate::normalize::Class;
use crate::search::expand::{Form, units};
use crate::search::field::{BREAK, FieldAnalyzers};
use crate::search::plan::Node;
use crate::search::plan::pattern::{Expression, Key, Part};

pub(super) fn node(analyzers: &FieldAnalyzers, form: &Form) -> Option<Node> {
    let mut builder = Builder { analyzers, keys: Vec::new(), indexes: FxHashMap::default() };
    let root = builder.part(form);
    let break_key = (!analyzers.layout.has_pairs()).then(|| builder.index(BREAK));
    let terms = required_terms(&root, &builder.keys)?.condition();
    Node::all([terms, Node::Pattern(Arc::new(Expression::new(builder.keys, root, break_key)))])
}

/// Matches the documents that have the terms of some spelling, so that the others' positions are
/// not read. `None` if `part` may be empty.
fn required_terms(part: &Part, all: &[Key]) -> Option<Node> {
    match part {
        Part::Text { keys, .. } => {
            Node::all(keys.iter().map(|&(_, it)| Node::Key(all[it].clone())))
        }
        Part::Behind(_) => None,
        Part::Sequence(parts) => Node::all(parts.iter().filter_map(|it| required_terms(it, all))),
        Part::AnyOf(parts) => {
            let each =
                parts.iter().map(|it| required_terms(it, all)).collect::<Option<Vec<_>>>()?;
            Some(Node::dis_max(each).unwrap_or(Node::NOTHING))
        }
    }
}

struct Builder<'a> {
    analyzers: &'a FieldAnalyzers,
    keys: Vec<Key>,
    /// The index among `keys` of each term.
    indexes: FxHashMap<String, usize>,
}

impl Builder<'_> {
    fn index(&mut self, term: &str) -> usize {
        if let Some(&index) = self.indexes.get(term) {
            return index;
        }
        self.indexes.insert(term.into(), self.keys.len());
        self.keys.push(Key::text(self.analyzers.grams.field, term));
        self.keys.len() - 1
    }

    fn part(&mut self, form: &Form) -> Part {
        match form {
            Form::Text { text, not_after, not_before } => {
                let units = Vec::from_iter(units(text));
                // A break between two CJK units may take a position.
                let pieces = Vec::from_iter(units.chunk_by(|a, b| a.end == b.start));
                let piece = |(index, units): (usize, &&[Range<usize>])| {
                    let not_after = if index == 0 { &not_after[..] } else { &[] };
                    let not_before = if index + 1 == pieces.len() { &not_before[..] } else { &[] };
                    let units = Vec::from_iter(units.iter().map(|unit| &text[unit.clone()]));
                    self.text(&units, not_after, not_before)
                };
                let parts = Vec::from_iter(pieces.iter().enumerate().map(piece));
                <[_; 1]>::try_from(parts).map_or_else(Part::Sequence, |[only]| only)
            }
            Form::AnyRun(runs) => {
                let term = |run: &String| Term::from_field_text(self.analyzers.grams.field, run);
                self.keys.push(Key::AnyOf(runs.iter().map(term).collect()));
                Part::Text {
                    keys: vec![(0, self.keys.len() - 1)],
                    forbidden: Vec::new(),
                    length: 1,
                }
            }
            Form::Behind { distance, runs } => Part::Behind(
                runs.iter().map(|run| (-(*distance as i32), self.index(run))).collect(),
            ),
            Form::Sequence(forms) => Part::Sequence(forms.iter().map(|it| self.part(it)).collect()),
            Form::AnyOf(forms) => Part::AnyOf(forms.iter().map(|it| self.part(it)).collect()),
        }
    }

    /// Some units with nothing between them.
    fn text(&mut self, own: &[&str], not_after: &[&str], not_before: &[&str]) -> Part {
        let (first, last, length) = (own[0], own[own.len() - 1], own.len() as i32);
        let mut keys = Vec::new();
        for (at, &unit) in own.iter().enumerate() {
            let pair = own.get(at + 1).and_then(|next| self.pair(unit, next));
            if pair.is_some() || at == 0 || self.pair(own[at - 1], unit).is_none() {
                keys.push((at as i32, self.index(pair.as_deref().unwrap_or(unit))));
            }
        }
        // Where there are pairs, only they tell 十五 from 十、五.
        let mut forbidden = Vec::new();
        for unit in each_unit(not_after) {
            forbidden.push((-1, self.index(self.pair(unit, first).as_deref().unwrap_or(unit))));
        }
        for unit in each_unit(not_before) {
            forbidden.push(match self.pair(last, unit) {
                Some(pair) => (length - 1, self.index(&pair)),
                None => (length, self.index(unit)),
            });
        }
        Part::Text { keys, forbidden, length: length as u32 }
    }

    /// The term of two neighbouring units, if the field has such terms.
    fn pair(&self, first: &str, second: &str) -> Option<String> {
        let is_cjk = |unit: &str| unit.starts_with(|c| Class::of(c).is_cjk());
        (self.analyzers.layout.has_pairs() && is_cjk(first) && is_cjk(second))
            .then(|| [first, second].concat())
    }
}

fn each_unit<'a>(texts: &[&'a str]) -> impl Iterator<Item = &'a str> {
    texts.iter().flat_map(|&text| units(text).map(move |unit| &text[unit]))
}
