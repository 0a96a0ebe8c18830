//! A phrase whose parts have alternatives, like Lucene's phrases over a token graph.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::key::{Key, Keys, Pattern, Place, Positions, Renumbered};

/// One way to write the part of a phrase between two boundaries, which are numbered in order.
#[derive(Clone, Debug)]
pub(in crate::search) struct Edge {
    pub from: usize,
    pub to: usize,
    pub pattern: Arc<dyn Pattern>,
    pub is_respelt: bool,
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        let parts = |it: &Self| (it.from, it.to, it.is_respelt);
        parts(self) == parts(other) && *self.pattern == *other.pattern
    }
}

/// Matches a path from the first boundary to the last, of which at least one edge is respelt.
/// There may be punctuation at any boundary.
#[derive(Debug, PartialEq)]
pub(in crate::search) struct PhraseGraph {
    keys: Keys,
    /// In order of `from`, each with the index among all keys of each of its own.
    edges: Vec<(Edge, Vec<usize>)>,
    last_boundary: usize,
    break_key: Option<usize>,
}

/// A path so far: where it ends, whether any of it is respelt, and where it starts.
type Path = (u32, bool, u32);

impl PhraseGraph {
    pub fn new(mut edges: Vec<Edge>, break_key: Option<Key>) -> Self {
        edges.sort_by_key(|edge| edge.from);
        let last_boundary = edges.iter().map(|edge| edge.to).max().unwrap_or(0);
        let mut crossings = vec![0; last_boundary];
        edges.iter().flat_map(|edge| edge.from..edge.to).for_each(|part| crossings[part] += 1);

        let (mut all, mut indexes) = (Vec::new(), FxHashMap::default());
        let mut index_of = |key: &Key| {
            *indexes.entry(key.clone()).or_insert_with(|| {
                all.push(key.clone());
                all.len() - 1
            })
        };
        let on_every_path = edges.iter().filter(|edge| crossings[edge.from] == 1);
        let required = on_every_path.flat_map(|edge| edge.pattern.keys().required());
        let required = required.map(&mut index_of).max().map_or(0, |last| last + 1);
        let with_keys = |edge: Edge| {
            let keys = edge.pattern.keys().all.iter().map(&mut index_of).collect();
            (edge, keys)
        };
        let edges = edges.into_iter().map(with_keys).collect();
        let break_key = break_key.as_ref().map(index_of);
        Self { keys: Keys { all, required }, edges, last_boundary, break_key }
    }
}

impl Pattern for PhraseGraph {
    fn keys(&self) -> &Keys {
        &self.keys
    }

    fn find(&self, positions: &mut dyn Positions, found: &mut Vec<Place>) {
        let mut paths = vec![Vec::<Path>::new(); self.last_boundary + 1];
        for edges in self.edges.chunk_by(|a, b| a.0.from == b.0.from) {
            let from = edges[0].0.from;
            let mut before = std::mem::take(&mut paths[from]);
            if from > 0 && before.is_empty() {
                continue;
            }
            if let Some(key) = self.break_key.filter(|_| from > 0) {
                let breaks = positions.of(key);
                before
                    .iter_mut()
                    .for_each(|it| it.0 += u32::from(breaks.binary_search(&it.0).is_ok()));
            }
            before.sort_unstable();
            before.dedup_by_key(|&mut (end, is_respelt, _)| (end, is_respelt));
            for (edge, keys) in edges {
                edge.pattern.find(&mut Renumbered { positions, keys }, found);
                for &Place { start, end } in &*found {
                    let meeting = before[before.partition_point(|it| it.0 < start)..].iter();
                    let meeting = meeting.take_while(|it| it.0 == start).map(|it| (it.1, it.2));
                    let heads = meeting.chain((from == 0).then_some((false, start)));
                    paths[edge.to].extend(heads.map(|it| (end, it.0 || edge.is_respelt, it.1)));
                }
            }
        }
        let whole = paths[self.last_boundary].iter().filter(|&&(_, is_respelt, _)| is_respelt);
        found.clear();
        found.extend(whole.map(|&(end, _, start)| Place { start, end }));
        found.sort_unstable();
        found.dedup();
    }
}
