//! Runs once what a long query says many times, so that its cost is that of its distinct parts.

use std::collections::HashMap;

use tantivy::query::Explanation;
use tantivy::{DocId, Score};

use super::matcher::{Branch, Matcher, Shared};
use super::plan::Node;

/// In a plan with fewer keys, looking for repeats costs more than running them.
const FEWEST_KEYS: usize = 1024;

/// The boosts of repeats within repeats multiply, and a score must stay finite.
const MOST_SCORE: Score = 1e24;

/// The nodes of a plan that have an equal in it.
#[derive(Default)]
pub(super) struct Repeats {
    /// The class of each node, by its address.
    classes: HashMap<usize, usize>,
    /// The number of nodes in each class.
    sizes: Vec<usize>,
}

impl Repeats {
    pub fn of(root: &Node) -> Self {
        let (mut repeats, mut keys) = (Self::default(), 0);
        root.for_each_key(&mut |_, _| keys += 1);
        if keys >= FEWEST_KEYS {
            repeats.classify(root, &mut HashMap::new());
        }
        repeats
    }

    /// A number that `node` shares with its equals, if it has any.
    pub fn class(&self, node: &Node) -> Option<usize> {
        self.classes.get(&address(node)).copied().filter(|&class| self.sizes[class] > 1)
    }

    fn classify(&mut self, node: &Node, known: &mut HashMap<(String, Vec<usize>), usize>) -> usize {
        let own = match node {
            Node::Key(_) | Node::Pattern(_) | Node::Pair(..) | Node::Stock(_) => {
                format!("{node:?}")
            }
            Node::Boost(_, boost) => boost.to_string(),
            Node::Pool(clues, floor) => {
                format!("{floor:?} {:?}", Vec::from_iter(clues.iter().map(|clue| clue.covers)))
            }
            _ => format!("{:?}", std::mem::discriminant(node)),
        };
        let children = node.children().map(|child| self.classify(child, known)).collect();
        let class = *known.entry((own, children)).or_insert(self.sizes.len());
        self.sizes.resize(known.len(), 0);
        self.sizes[class] += 1;
        self.classes.insert(address(node), class);
        class
    }
}

fn address(node: &Node) -> usize {
    std::ptr::from_ref(node).addr()
}

/// One use of a matcher that several share.
pub(super) struct Repeat {
    /// Among [`Shared::memos`].
    index: usize,
    boost: Score,
}

impl Repeat {
    pub fn branch(index: usize, shared: &Branch, boost: Score) -> Branch {
        // An unbounded score stays so, even at a boost of 0.
        let most = if shared.most.is_finite() { shared.most * boost } else { shared.most };
        Branch::new(Self { index, boost }, most, shared.cost).needing(shared.needs.clone())
    }

    /// The branch is lent out while it runs, as it needs the rest of what is shared.
    fn run<T>(&self, shared: &mut Shared, run: impl FnOnce(&mut Branch, &mut Shared) -> T) -> T {
        let mut branch = shared.memos[self.index].branch.take().expect("no node is inside itself");
        let result = run(&mut branch, shared);
        shared.memos[self.index].branch = Some(branch);
        result
    }
}

impl Matcher for Repeat {
    fn next(&mut self, target: DocId, shared: &mut Shared) -> DocId {
        if shared.memos[self.index].next.0 != target {
            let next = self.run(shared, |branch, shared| branch.next(target, shared));
            shared.memos[self.index].next = (target, next);
        }
        shared.memos[self.index].next.1
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        if shared.memos[self.index].score.0 != doc {
            let score = self.run(shared, |branch, shared| branch.score(doc, shared));
            shared.memos[self.index].score = (doc, score);
        }
        shared.memos[self.index].score.1.map(|score| (score * self.boost).min(MOST_SCORE))
    }

    fn explain(&mut self, doc: DocId, score: Score, shared: &mut Shared) -> Explanation {
        let mut whole = Explanation::new("the product of", score);
        let part = self.run(shared, |branch, shared| branch.explain(doc, shared));
        part.into_iter().for_each(|part| whole.add_detail(part));
        whole.add_const("boost", self.boost);
        whole
    }
}
