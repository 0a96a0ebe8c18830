//! Turns a plan into the matchers of one segment, without what the segment lacks.

mod pool;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use tantivy::query::Weight;
use tantivy::schema::Field;
use tantivy::{InvertedIndexReader, Score, SegmentReader};

use super::blocks::Blocks;
use super::bm25::{Saturation, Statistics};
use super::boolean::{All, Any, Not};
use super::column::Column;
use super::cursors::Cursor;
use super::leaf::{Leaf, Sought};
use super::matcher::{Branch, Memo};
use super::plan::Node;
use super::repeats::{Repeat, Repeats};
use super::sieve::{Needs, Sieve};
use super::stock::Stock;
use crate::search::pattern::{Key, Pattern};

/// `None` matches nothing.
type Built = tantivy::Result<Option<Branch>>;

pub(super) struct Builder<'a> {
    segment: &'a SegmentReader,
    statistics: &'a Statistics,
    repeats: &'a Repeats,
    stock: &'a [Box<dyn Weight>],
    is_scoring: bool,
    /// The index among `memos` of each class of repeats.
    built: FxHashMap<usize, Option<usize>>,
    pub memos: Vec<Memo>,
    fields: Vec<(Field, Arc<InvertedIndexReader>, Saturation)>,
    /// The index of each key's cursor, with and without positions.
    opened: FxHashMap<(&'a Key, bool), Option<usize>>,
    pub cursors: Vec<Cursor>,
    /// That of each cursor.
    keys: Vec<&'a Key>,
}

impl<'a> Builder<'a> {
    pub fn new(
        segment: &'a SegmentReader,
        statistics: &'a Statistics,
        repeats: &'a Repeats,
        stock: &'a [Box<dyn Weight>],
        is_scoring: bool,
    ) -> Self {
        let (built, memos, fields, opened, cursors, keys) = Default::default();
        Self {
            segment,
            statistics,
            repeats,
            stock,
            is_scoring,
            built,
            memos,
            fields,
            opened,
            cursors,
            keys,
        }
    }

    pub fn node(&mut self, node: &'a Node, boost: Score) -> Built {
        let Some(class) = self.repeats.class(node) else { return self.fresh(node, boost) };
        if !self.built.contains_key(&class) {
            let branch = self.fresh(node, 1.0)?;
            self.built.insert(class, branch.is_some().then_some(self.memos.len()));
            self.memos.extend(branch.map(Memo::new));
        }
        let repeat =
            |index: usize| Some(Repeat::branch(index, self.memos[index].branch.as_ref()?, boost));
        Ok(self.built[&class].and_then(repeat))
    }

    fn fresh(&mut self, node: &'a Node, boost: Score) -> Built {
        Ok(match node {
            Node::Key(key) => {
                let Some(cursor) = self.cursor(key, false)? else { return Ok(None) };
                let weight = self.statistics.rarity(key) * boost;
                let saturation = self.field(key.field())?.1;
                let sought = Sought::Key(key.clone());
                Some(Leaf::branch(sought, smallvec![cursor], weight, saturation, &self.cursors))
            }
            Node::Pattern(pattern) | Node::Pair(pattern, _) => {
                self.pattern(pattern, self.statistics.most(node) * boost)?
            }
            Node::Stock(index) => {
                Some(Stock::branch(self.stock[*index].scorer(self.segment, 1.0)?, boost))
            }
            Node::All(nodes) => {
                let mut branches = Vec::new();
                for node in nodes {
                    let Some(branch) = self.node(node, boost)? else { return Ok(None) };
                    branches.push(branch);
                }
                Some(All::branch(branches))
            }
            Node::Any(nodes) | Node::Best(nodes) => {
                let branches = nodes.iter().filter_map(|node| self.node(node, boost).transpose());
                Any::branch(branches.collect::<Result<_, _>>()?, matches!(node, Node::Best(_)))
            }
            Node::Not(node) => Some(self.node(node, 0.0)?.map_or_else(everything, Not::branch)),
            Node::Optional(node) => {
                let bonus = if self.is_scoring { self.node(node, boost)? } else { None };
                Any::branch(bonus.into_iter().chain([everything()]).collect(), false)
            }
            Node::Boost(node, own) => self.node(node, multiply(boost, *own))?,
            Node::Unmarked(node) => self.node(node, boost)?,
            Node::Instead { spelling, typed } => {
                // Where neither scores, `min` passes over the NaN.
                let share = self.statistics.most(typed) / self.statistics.most(spelling);
                self.node(spelling, boost * share.min(1.0))?
            }
            Node::Pool(clues, floor) => self.pool(clues, *floor, boost)?,
        })
    }

    pub fn sieve(&mut self, needs: &Needs) -> tantivy::Result<Option<Sieve>> {
        let is_term = |cursor: usize| matches!(self.keys[cursor], Key::Term(_));
        let Some(needs) = needs.worth_sifting(is_term) else { return Ok(None) };
        for &(_, cursor) in needs.0.iter().flatten() {
            let term = &self.keys[cursor].terms()[0];
            let index = self.field(term.field())?.0;
            if self.cursors[cursor].column.is_none()
                && let Some(info) = index.get_term_info(term)?
            {
                let column = Column::new(Blocks::open(&index, &info)?, self.segment.max_doc());
                self.cursors[cursor].column = Some(Box::new(column));
            }
        }
        Ok(Some(Sieve::new(needs)))
    }

    fn pattern(&mut self, pattern: &'a Arc<dyn Pattern>, weight: Score) -> Built {
        let keys = pattern.keys();
        let mut cursors = Vec::with_capacity(keys.all.len());
        for key in &keys.all {
            let cursor = self.cursor(key, true)?;
            if cursor.is_none() && cursors.len() < keys.needed {
                return Ok(None);
            }
            cursors.push(cursor);
        }
        let needed = SmallVec::from_iter(cursors[..keys.needed].iter().flatten().copied());
        let saturation = self.field(keys.all[0].field())?.1;
        let sought = Sought::Pattern(pattern.clone(), cursors);
        Ok(Some(Leaf::branch(sought, needed, weight, saturation, &self.cursors)))
    }

    fn cursor(&mut self, key: &'a Key, has_positions: bool) -> tantivy::Result<Option<usize>> {
        let id = (key, has_positions || matches!(key, Key::Term(_)));
        if let Some(&index) = self.opened.get(&id) {
            return Ok(index);
        }
        let cursor = Cursor::open(&self.field(key.field())?.0, key, has_positions)?;
        let index = cursor.is_some().then_some(self.cursors.len());
        self.keys.extend(index.map(|_| key));
        self.cursors.extend(cursor);
        self.opened.insert(id, index);
        Ok(index)
    }

    fn field(&mut self, field: Field) -> tantivy::Result<(Arc<InvertedIndexReader>, Saturation)> {
        if let Some((_, index, saturation)) = self.fields.iter().find(|it| it.0 == field) {
            return Ok((index.clone(), saturation.clone()));
        }
        let saturation = self.statistics.saturation(self.segment, field)?;
        self.fields.push((field, self.segment.inverted_index(field)?, saturation));
        self.field(field)
    }
}

/// Nested boosts multiply, and a score must stay finite.
fn multiply(boost: Score, other: Score) -> Score {
    (boost * other).min(1e12)
}

fn everything() -> Branch {
    All::branch(Vec::new())
}
