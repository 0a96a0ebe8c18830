//! Finds what a long query says many times, so that its cost can be that of its distinct parts.

use std::collections::HashMap;

use super::node::Node;

/// The nodes of a plan that have an equal in it.
#[derive(Default)]
pub(in crate::search) struct Repeats {
    /// The class of each node, by its address.
    classes: HashMap<usize, usize>,
    /// The number of nodes in each class.
    sizes: Vec<usize>,
}

/// The class of each node, by what it is apart from its children, and the classes of those.
type Known = HashMap<(String, Vec<usize>), usize>;

impl Repeats {
    /// It finds none in a plan of fewer than `min_keys` keys, where looking would not pay.
    pub fn of(root: &Node, min_keys: usize) -> Self {
        let mut repeats = Self::default();
        if cost_in_keys(root) >= min_keys {
            repeats.classify(root, &mut Known::new());
        }
        repeats
    }

    /// A number that `node` shares with its equals, if it has any.
    pub fn class(&self, node: &Node) -> Option<usize> {
        self.classes.get(&node.address()).copied().filter(|&class| self.sizes[class] > 1)
    }

    fn classify(&mut self, node: &Node, known: &mut Known) -> usize {
        let own = match node {
            Node::Key(_) | Node::Pattern(_) | Node::Pair(..) | Node::TantivyQuery(_) => {
                format!("{node:?}")
            }
            Node::Boost(_, boost) => boost.to_string(),
            Node::Substitute { scale, .. } => format!("{scale:?}"),
            Node::Coverage(coverage) => {
                let covers = Vec::from_iter(coverage.clauses.iter().map(|it| it.covers));
                let exact = Vec::from_iter(coverage.exact_matches.iter().map(|it| it.length));
                format!("{:?} {covers:?} {exact:?}", coverage.floor)
            }
            _ => format!("{:?}", std::mem::discriminant(node)),
        };
        let children = node.children().map(|child| self.classify(child, known)).collect();
        let class = *known.entry((own, children)).or_insert(self.sizes.len());
        self.sizes.resize(known.len(), 0);
        self.sizes[class] += 1;
        self.classes.insert(node.address(), class);
        class
    }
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
