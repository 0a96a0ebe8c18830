//! The keys that name the candidates of a node.

use tantivy::schema::IndexRecordOption::Basic;

use super::Builder;
use crate::search::plan::Node;
use crate::search::plan::pattern::Key;

/// Keys of which every match has one, and the postings that they have in all.
#[derive(Default)]
pub(super) struct Rarest<'a> {
    pub keys: Vec<&'a Key>,
    cost: u64,
}

impl<'a> Builder<'a> {
    /// Those with the fewest postings in the segment. `None` if a match need have no key.
    pub(super) fn rarest(&mut self, node: &'a Node) -> tantivy::Result<Option<Rarest<'a>>> {
        let mut choices = Vec::new();
        match node {
            Node::Key(key) => choices.push(self.alone(key)?),
            Node::Pattern(pattern) | Node::Pair(pattern, _) => {
                for key in pattern.keys().required() {
                    choices.push(self.alone(key)?);
                }
            }
            Node::Any(nodes) | Node::DisMax(nodes) | Node::FirstOf(nodes) => {
                let mut all = Rarest::default();
                for node in nodes {
                    let Some(Rarest { keys, cost }) = self.rarest(node)? else { return Ok(None) };
                    all.keys.extend(keys);
                    all.cost += cost;
                }
                choices.push(all);
            }
            Node::TantivyQuery(_) | Node::Not(_) | Node::Optional(_) | Node::Coverage(_) => {}
            Node::Substitute { spelling, .. } => return self.rarest(spelling),
            _ => {
                for node in node.children() {
                    choices.extend(self.rarest(node)?);
                }
            }
        }
        Ok(choices.into_iter().min_by_key(|it| it.cost))
    }

    fn alone(&mut self, key: &'a Key) -> tantivy::Result<Rarest<'a>> {
        let cost = match key {
            Key::Term(term) => self.term_info(term)?.map(|info| info.doc_freq.into()),
            _ => self.cursor(key, Basic)?.map(|cursor| self.cursors[cursor].cost()),
        };
        Ok(cost.map(|cost| Rarest { keys: vec![key], cost }).unwrap_or_default())
    }
}
