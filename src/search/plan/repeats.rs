//! Finds what a long query says many times, so that its cost can be that of its distinct parts.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use tantivy::Score;

use super::node::Node;

/// The class of each node of a plan that has an equal in it, by its address.
#[derive(Default)]
pub(in crate::search) struct Repeats(FxHashMap<usize, usize>);

impl Repeats {
    pub fn of(root: &Node) -> Self {
        /// In a plan with fewer keys, looking for repeats costs more than running them.
        const MIN_KEYS: usize = 1024;
        let (mut classes, mut firsts) = (FxHashMap::default(), FxHashMap::default());
        let mut unvisited = Vec::from_iter((cost_in_keys(root) >= MIN_KEYS).then_some(root));
        while let Some(node) = unvisited.pop() {
            let first = *firsts.entry(node).or_insert(node.address());
            if first != node.address() {
                classes.extend([(first, first), (node.address(), first)]);
            }
            unvisited.extend(node.children());
        }
        Self(classes)
    }

    /// A number that `node` shares with its equals, if it has any.
    pub fn class(&self, node: &Node) -> Option<usize> {
        self.0.get(&node.address()).copied()
    }
}

/// Each of some `nodes` whose scores add up, once, with the sum of its boosts.
pub(in crate::search) fn merge_equals(nodes: Vec<Node>) -> Vec<Node> {
    /// So few cost less to run than to compare.
    const FEW: usize = 4;
    if nodes.len() <= FEW {
        return nodes;
    }
    let mut sums = FxHashMap::<Node, (usize, Score)>::default();
    for (place, node) in nodes.into_iter().enumerate() {
        let (node, boost) =
            if let Node::Boost(node, boost) = node { (*node, boost) } else { (node, 1.0) };
        let (_, sum) = sums.entry(node).or_insert((place, 0.0));
        *sum = (*sum + boost).min(Score::MAX);
    }
    let mut merged = Vec::from_iter(sums);
    merged.sort_unstable_by_key(|&(_, (place, _))| place);
    merged.into_iter().map(|(node, (_, boost))| node.boosted(boost)).collect()
}

fn cost_in_keys(node: &Node) -> usize {
    /// It shares no cursor, and may read a whole column.
    const TANTIVY_QUERY: usize = 64;
    match node {
        Node::Key(_) => 1,
        Node::Pattern(pattern) | Node::Pair(pattern, _) => pattern.keys().all.len(),
        Node::TantivyQuery(_) => TANTIVY_QUERY,
        _ => node.children().map(cost_in_keys).sum(),
    }
}

/// No boost is NaN.
impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Self::Key(key) => key.hash(state),
            Self::Pattern(pattern) | Self::Pair(pattern, _) => pattern.keys().all.hash(state),
            Self::TantivyQuery(index) => index.hash(state),
            Self::Boost(_, boost) => boost.to_bits().hash(state),
            _ => {}
        }
        self.children().for_each(|child| child.hash(state));
    }
}
