//! The keys that every match of a node has, as an `AND` of `OR`s.

use smallvec::SmallVec;
use tantivy::schema::IndexRecordOption::Basic;

use super::Builder;
use crate::search::plan::Node;
use crate::search::plan::pattern::Key;

/// Keys of the segment, of which every match has one, with their postings. With none, nothing matches.
pub(super) type Disjunction<'a> = SmallVec<[(&'a Key, u64); 2]>;

/// The most disjunctions to give, and the most keys in each.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub disjunctions: usize,
    pub keys: usize,
}

impl<'a> Builder<'a> {
    /// The rarest come first. There are none if a match need have no key.
    pub(super) fn required(
        &mut self,
        node: &'a Node,
        limits: Limits,
    ) -> tantivy::Result<Vec<Disjunction<'a>>> {
        let mut all = Vec::new();
        match node {
            Node::Key(key) => all.push(self.alone(key)?),
            Node::Pattern(pattern) | Node::Pair(pattern, _) => {
                for key in pattern.keys().required() {
                    all.push(self.alone(key)?);
                }
            }
            Node::Any(nodes) | Node::DisMax(nodes) | Node::FirstOf(nodes) => {
                all.push(Disjunction::new());
                for node in nodes {
                    let own = self.required(node, limits)?;
                    let unions = all.iter().flat_map(|a| own.iter().map(move |b| union(a, b)));
                    all = rarest(unions.collect(), limits);
                }
            }
            Node::TantivyQuery(_) | Node::Not(_) | Node::Optional(_) | Node::Coverage(_) => {}
            Node::Substitute { spelling, .. } => return self.required(spelling, limits),
            _ => {
                for node in node.children() {
                    all.extend(self.required(node, limits)?);
                }
            }
        }
        Ok(rarest(all, limits))
    }

    fn alone(&mut self, key: &'a Key) -> tantivy::Result<Disjunction<'a>> {
        let cost = match key {
            Key::Term(term) => self.term_info(term)?.map(|info| info.doc_freq.into()),
            _ => self.cursor(key, Basic)?.map(|cursor| self.cursors[cursor].cost()),
        };
        Ok(cost.map(|cost| (key, cost)).into_iter().collect())
    }
}

fn union<'a>(a: &Disjunction<'a>, b: &Disjunction<'a>) -> Disjunction<'a> {
    a.iter().chain(b.iter().filter(|it| !a.contains(it))).copied().collect()
}

/// Leaves out those that a narrower one implies.
fn rarest(mut all: Vec<Disjunction>, limits: Limits) -> Vec<Disjunction> {
    all.retain(|keys| keys.len() <= limits.keys);
    all.sort_by_key(|keys| keys.iter().map(|&(_, cost)| cost).sum::<u64>());
    let mut kept = Vec::<Disjunction>::new();
    for keys in all {
        let implies = |narrower: &Disjunction| narrower.iter().all(|it| keys.contains(it));
        if kept.len() < limits.disjunctions && !kept.iter().any(implies) {
            kept.push(keys);
        }
    }
    kept
}
