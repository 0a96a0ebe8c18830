//! Merges what a query says many times, so that its cost is that of its distinct parts.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use tantivy::Score;

use super::node::Node;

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
