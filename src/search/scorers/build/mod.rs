//! Turns a plan into the matchers of one segment, without what the segment lacks.

mod coverage;
mod required;
mod weigh;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::postings::TermInfo;
use tantivy::schema::IndexRecordOption::{Basic, WithFreqsAndPositions};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{InvertedIndexReader, Score, SegmentReader, Term};

use self::required::Limits;
use super::bm25::{MAX_BOOST, Saturation, Statistics};
use super::boolean::{All, Any, Combiner, Not};
use super::leaf::{Leaf, LeafTarget, Similarity};
use super::matcher::{Branch, Shared};
use super::postings::{Blocks, Column, Cursor};
use super::prefilter::Prefilter;
use super::weight::PlanWeight;
use crate::search::plan::Node;
use crate::search::plan::pattern::{Key, Pattern};

/// How the keys and patterns of a node score.
#[derive(Clone, Copy)]
pub(super) struct Scoring {
    boost: Score,
    similarity: Similarity,
    /// Without it, each scores at most `boost`.
    has_idf: bool,
}

impl Scoring {
    pub const PLAIN: Self = Self { boost: 1.0, similarity: Similarity::Bm25, has_idf: true };

    fn without_idf(similarity: Similarity, boost: Score) -> Self {
        Self { boost, similarity, has_idf: false }
    }

    fn boosted(self, boost: Score) -> Self {
        match boost {
            // What does not score needs no positions to score by.
            0.0 => Self { boost, ..Self::PLAIN },
            _ => Self { boost: (self.boost * boost).min(MAX_BOOST), ..self },
        }
    }
}

/// `None` matches nothing.
type Built = tantivy::Result<Option<Branch>>;

pub(super) struct Builder<'a> {
    segment: &'a SegmentReader,
    weight: &'a PlanWeight,
    statistics: &'a Statistics,
    fields: Vec<(Field, Arc<InvertedIndexReader>, Saturation)>,
    /// A term may be a clause, and a key of patterns too.
    term_infos: FxHashMap<&'a Term, Option<TermInfo>>,
    /// The index of each key's cursor, with and without positions.
    opened: FxHashMap<(&'a Key, IndexRecordOption), Option<usize>>,
    cursors: Vec<Cursor>,
}

impl<'a> Builder<'a> {
    pub fn new(segment: &'a SegmentReader, weight: &'a PlanWeight) -> Self {
        let (fields, term_infos, opened, cursors) = Default::default();
        let statistics = &weight.statistics;
        Self { segment, weight, statistics, fields, term_infos, opened, cursors }
    }

    /// What the matchers that were built share.
    pub fn finish(self) -> Shared {
        Shared { cursors: self.cursors, places: Vec::new(), is_scoring: self.weight.is_scoring }
    }

    pub fn node(&mut self, node: &'a Node, scoring: Scoring) -> Built {
        Ok(match node {
            Node::Key(_) | Node::Pattern(_) | Node::Pair(..) => self.leaf(node, scoring)?,
            Node::Early(node) => {
                self.node(node, Scoring { similarity: Similarity::EarlyBm25, ..scoring })?
            }
            Node::Constant(node) => {
                self.node(node, Scoring { similarity: Similarity::Constant, ..scoring })?
            }
            Node::TantivyQuery(index) => {
                Some(self.weight.tantivy_weights[*index].branch(self.segment, scoring.boost)?)
            }
            Node::All(nodes) => {
                let mut branches = Vec::new();
                for node in nodes {
                    let Some(branch) = self.node(node, scoring)? else { return Ok(None) };
                    branches.push(branch);
                }
                Some(All::branch(branches))
            }
            Node::Any(nodes) => self.any(nodes, Combiner::Sum, scoring)?,
            Node::DisMax(nodes) | Node::FirstOf(nodes) => {
                self.any(nodes, Combiner::Max, scoring)?
            }
            Node::Not(node) => {
                Some(self.node(node, scoring.boosted(0.0))?.map_or_else(everything, Not::branch))
            }
            Node::Optional(node) => {
                let bonus = if self.weight.is_scoring { self.node(node, scoring)? } else { None };
                Any::branch(bonus.into_iter().chain([everything()]).collect(), Combiner::Sum)
            }
            Node::Boost(node, own) => self.node(node, scoring.boosted(*own))?,
            Node::Unmarked(node) => self.node(node, scoring)?,
            Node::Substitute { spelling, typed } => {
                let boost = scoring.boost * self.statistics.max_score(typed);
                self.node(spelling, Scoring::without_idf(Similarity::Bm25, boost))?
            }
            Node::Coverage(coverage) => self.coverage(coverage, scoring)?,
        })
    }

    fn any(&mut self, nodes: &'a [Node], combiner: Combiner, scoring: Scoring) -> Built {
        let branches = nodes.iter().filter_map(|node| self.node(node, scoring).transpose());
        Ok(Any::branch(branches.collect::<Result<_, _>>()?, combiner))
    }

    /// `node` is a key or a pattern.
    fn leaf(&mut self, node: &'a Node, Scoring { boost, similarity, has_idf }: Scoring) -> Built {
        let (field, target) = match node {
            Node::Pattern(pattern) | Node::Pair(pattern, _) => {
                (pattern.keys().all[0].field(), self.pattern(pattern)?)
            }
            // How early a set comes is not worth reading all its positions for.
            Node::Key(key)
                if similarity != Similarity::EarlyBm25 || matches!(key, Key::Term(_)) =>
            {
                (key.field(), self.cursor(key, Basic)?.map(|it| LeafTarget::Key(key.clone(), it)))
            }
            _ => return Ok(None),
        };
        let Some(target) = target else { return Ok(None) };
        let weight = if has_idf { self.statistics.max_score(node) * boost } else { boost };
        let (saturation, max_doc) = (self.field(field)?.1, self.segment.max_doc());
        Ok(Some(Leaf::branch(target, similarity, weight, saturation, &self.cursors, max_doc)))
    }

    /// `None` if the segment lacks a key that it requires.
    fn pattern(&mut self, pattern: &'a Arc<dyn Pattern>) -> tantivy::Result<Option<LeafTarget>> {
        let keys = pattern.keys();
        let mut cursors = Vec::with_capacity(keys.all.len());
        for (index, key) in keys.all.iter().enumerate() {
            let cursor = self.cursor(key, WithFreqsAndPositions)?;
            if cursor.is_none() && index < keys.required {
                return Ok(None);
            }
            cursors.push(cursor);
        }
        Ok(Some(LeafTarget::Pattern(pattern.clone(), cursors)))
    }

    /// One for a `root` that visits this `share` of the documents, if it pays.
    pub fn prefilter(&mut self, root: &'a Node, share: f32) -> tantivy::Result<Option<Prefilter>> {
        /// More or wider disjunctions turn too few documents away to be worth reading.
        const LIMITS: Limits = Limits { disjunctions: 8, keys: 4 };
        /// With fewer, leapfrogging is as fast.
        const MIN_CANDIDATES: f32 = 128.0;
        if share * (self.segment.max_doc() as f32) < MIN_CANDIDATES {
            return Ok(None);
        }
        let mut required = self.required(root, LIMITS)?;
        required.retain(|keys| keys.iter().all(|(key, _)| matches!(key, Key::Term(_))));
        if required.len() < 2 {
            return Ok(None);
        }
        let disjunctions = required.iter().map(|keys| {
            keys.iter().filter_map(|(key, _)| self.cursor_with_column(key).transpose()).collect()
        });
        Ok(Some(Prefilter::new(disjunctions.collect::<Result<_, _>>()?)))
    }

    /// `key` is one term.
    fn cursor_with_column(&mut self, key: &'a Key) -> tantivy::Result<Option<usize>> {
        let (Some(cursor), Some(blocks)) = (self.cursor(key, Basic)?, self.blocks(key)?) else {
            return Ok(None);
        };
        self.cursors[cursor].column = Some(Box::new(Column::new(blocks, self.segment.max_doc())));
        Ok(Some(cursor))
    }

    /// `None` if the segment lacks `key`.
    fn blocks(&mut self, key: &'a Key) -> tantivy::Result<Option<Blocks>> {
        let Key::Term(term) = key else {
            let cursor = self.cursor(key, Basic)?;
            return Ok(cursor.and_then(|it| self.cursors[it].documents()).map(Blocks::listing));
        };
        let index = self.field(key.field())?.0;
        Ok(self.term_info(term)?.map(|it| Blocks::open(&index, &it)).transpose()?)
    }

    /// The index of a cursor that reads at least `record`, unless the segment lacks `key`.
    fn cursor(
        &mut self,
        key: &'a Key,
        record: IndexRecordOption,
    ) -> tantivy::Result<Option<usize>> {
        // One term reads positions only when asked, so one cursor serves all. A set reads them at once.
        let record = if matches!(key, Key::Term(_)) { WithFreqsAndPositions } else { record };
        if let Some(&index) = self.opened.get(&(key, record)) {
            return Ok(index);
        }
        let index = self.field(key.field())?.0;
        let cursor = match key {
            Key::Term(term) => {
                self.term_info(term)?.map(|it| Cursor::of_term(&index, &it)).transpose()?
            }
            Key::Prefix(_) | Key::AnyOf(_) => Cursor::of_set(&index, key, record)?,
        };
        let index = cursor.is_some().then_some(self.cursors.len());
        self.cursors.extend(cursor);
        self.opened.insert((key, record), index);
        Ok(index)
    }

    /// `None` if the segment lacks `term`.
    fn term_info(&mut self, term: &'a Term) -> tantivy::Result<Option<TermInfo>> {
        if let Some(known) = self.term_infos.get(term) {
            return Ok(known.clone());
        }
        let info = self.field(term.field())?.0.get_term_info(term)?;
        self.term_infos.insert(term, info.clone());
        Ok(info)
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

fn everything() -> Branch {
    All::branch(Vec::new())
}
