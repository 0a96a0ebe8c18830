//! Joins pieces into the likeliest texts that sound like what was typed, as an input method does.
//!
//! It is an A* search, so the index is asked only about the starts of the cheapest whole texts.
//! Their order does not depend on what else the index holds, as what a beam keeps would.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::lattice::{Fit, Piece, Pieces};

/// The bits that a join costs. Costs of single words alone would favour many short ones.
const JOIN_COST: u32 = 2;

/// The pieces of a text by where they start, each list with the cheapest first.
pub(super) type Chart = BTreeMap<usize, Pieces>;

/// Pieces in a row.
#[derive(Clone, Default)]
pub(super) struct Path<'a> {
    pub pieces: Vec<&'a Piece>,
    pub text: String,
    pub cost: u32,
    /// The place after the last piece.
    pub end: usize,
}

impl Path<'_> {
    /// That of the piece which fits worst.
    pub fn fit(&self) -> Fit {
        self.pieces.iter().map(|piece| piece.fit).max().unwrap_or(Fit::Exact)
    }
}

/// A piece that leads towards the goal.
struct Edge<'a> {
    piece: &'a Piece,
    to: usize,
    /// The cost of the piece, and of the cheapest way on from it.
    to_goal: u32,
}

/// Yields paths by the cost of their cheapest completion. It goes on only from those that are
/// given back to [`extend`](Self::extend).
pub(super) struct Joins<'a> {
    /// By where they start, the most promising first.
    edges: BTreeMap<usize, Vec<Edge<'a>>>,
    extended: Vec<Path<'a>>,
    /// For each of `extended`: the cost with its next edge, its index, and that edge's.
    queue: BinaryHeap<Reverse<(u32, usize, usize)>>,
}

impl<'a> Joins<'a> {
    /// The paths from `from` to `goal`. `may_use` takes a piece after its start and end.
    pub fn new(
        chart: &'a Chart,
        (from, goal): (usize, usize),
        may_use: impl Fn((usize, usize), &Piece) -> bool,
    ) -> Self {
        let mut edges = BTreeMap::<usize, Vec<Edge>>::new();
        for (&place, pieces) in chart.range(from..goal).rev() {
            let mut own = Vec::new();
            for (&to, pieces) in pieces.range(..=goal) {
                let onward = edges.get(&to).and_then(|edges| Some(edges.first()?.to_goal));
                let Some(rest) = onward.or((to == goal).then_some(0)) else { continue };
                let edge = |piece| Edge { piece, to, to_goal: piece.cost + JOIN_COST + rest };
                own.extend(pieces.iter().filter(|it| may_use((place, to), it)).map(edge));
            }
            own.sort_by_key(|edge| edge.to_goal);
            edges.insert(place, own);
        }
        let mut joins = Self { edges, extended: Vec::new(), queue: BinaryHeap::new() };
        joins.extend(Path { end: from, ..Path::default() });
        joins
    }

    /// What it took to set up, in steps of the budget.
    pub fn steps(&self) -> usize {
        const EDGES_A_STEP: usize = 64;
        self.edges.values().map(Vec::len).sum::<usize>() / EDGES_A_STEP
    }

    /// The least that any path to the goal costs, among those yet to come.
    pub fn min_cost(&self) -> Option<u32> {
        self.queue.peek().map(|Reverse((cost, ..))| *cost)
    }

    pub fn extend(&mut self, path: Path<'a>) {
        self.extended.push(path);
        self.enqueue(self.extended.len() - 1, 0);
    }

    fn enqueue(&mut self, path_index: usize, edge_index: usize) {
        let path = &self.extended[path_index];
        if let Some(edge) = self.edges.get(&path.end).and_then(|edges| edges.get(edge_index)) {
            self.queue.push(Reverse((path.cost + edge.to_goal, path_index, edge_index)));
        }
    }
}

impl<'a> Iterator for Joins<'a> {
    type Item = Path<'a>;

    fn next(&mut self) -> Option<Path<'a>> {
        let Reverse((_, path_index, edge_index)) = self.queue.pop()?;
        self.enqueue(path_index, edge_index + 1);
        let before = &self.extended[path_index];
        let Edge { piece, to, .. } = self.edges[&before.end][edge_index];
        Some(Path {
            pieces: [&before.pieces[..], &[piece]].concat(),
            text: [&*before.text, &piece.text].concat(),
            cost: before.cost + piece.cost + JOIN_COST,
            end: to,
        })
    }
}
