//! Sorts the clues of a pool by how their documents are found.

use rustc_hash::FxHashMap;
use tantivy::{Score, Term};

use super::{Builder, Built, multiply};
use crate::search::pattern::Key;
use crate::search::scorers::followers::Part;
use crate::search::scorers::plan::{Clue, Floor, Node};
use crate::search::scorers::pool::{Clues, Pool};
use crate::search::scorers::summand::Summand;
use crate::search::scorers::tally::{CLUE, Tally, Trust};

#[derive(Default)]
struct Sorted<'a> {
    clues: Clues,
    /// Each term's among the summands, unless the segment lacks it.
    indexes: FxHashMap<&'a Term, Option<usize>>,
}

impl<'a> Builder<'a> {
    pub(super) fn pool(&mut self, clues: &'a [Clue], floor: Floor, boost: Score) -> Built {
        let is_all_of_use = self.is_scoring || floor.least == 0;
        let unwrap = |clue: &'a Clue| match &clue.node {
            Node::Boost(node, own) => (&**node, multiply(boost, *own), clue.covers),
            node => (node, boost, clue.covers),
        };
        let (mut sorted, mut rest, mut worth) = (Sorted::default(), Vec::new(), 0.0);
        for (node, boost, covered) in clues.iter().map(unwrap) {
            let Node::Key(key @ Key::Term(term)) = node else {
                rest.extend((is_all_of_use || covered != 0).then_some((node, boost, covered)));
                continue;
            };
            let score = self.statistics.rarity(key) * boost;
            worth += if self.statistics.doc_freq(key) > 0.0 { score } else { 0.0 };
            if let Some(index) = self.summand(&mut sorted, term)? {
                let own = &mut sorted.clues.summands[index].worth;
                *own =
                    *own + Tally { score, worth: score, covered, flags: CLUE, ..Tally::default() };
            }
        }

        let mut untied = Vec::new();
        for (node, boost, covers) in rest {
            let Some(needs) = sorted.needs_of(node) else { continue };
            let Some(branch) = self.node(node, boost)? else { continue };
            match (Part { branch, covers }, needs.is_empty()) {
                (part, true) => untied.push(part),
                (part, false) => sorted.clues.followers.push((part, needs)),
            }
        }
        // Only now, as no follower may rest on a term that is no clue.
        for part in untied {
            self.add_with_hints(&mut sorted, part)?;
        }

        let mut clues = sorted.clues;
        for summand in &mut clues.summands {
            summand.cursor = self.opened.get(&(&summand.key, true)).copied().flatten();
        }
        let is_empty = clues.summands.is_empty() && clues.others.is_empty();
        Ok((!is_empty).then(|| Pool::branch(clues, floor, Trust::new(worth))))
    }

    fn add_with_hints(&mut self, sorted: &mut Sorted<'a>, part: Part) -> tantivy::Result<()> {
        let Some(rarest) = part.branch.needs.0.first() else {
            sorted.clues.others.push(part);
            return Ok(());
        };
        let mut hints = Vec::new();
        for &(_, cursor) in rarest {
            for term in self.keys[cursor].terms() {
                hints.extend(self.summand(sorted, term)?);
            }
        }
        sorted.clues.hinted.push((part, hints));
        Ok(())
    }

    /// The index of the summand for `term`, which is opened if need be.
    fn summand(
        &mut self,
        sorted: &mut Sorted<'a>,
        term: &'a Term,
    ) -> tantivy::Result<Option<usize>> {
        let Sorted { clues, indexes } = sorted;
        if !indexes.contains_key(term) {
            let (index, saturation) = self.field(term.field())?;
            let summand = Summand::open(index, term, saturation)?;
            indexes.insert(term, summand.is_some().then_some(clues.summands.len()));
            clues.summands.extend(summand);
        }
        Ok(indexes[term])
    }
}

impl Sorted<'_> {
    /// The summands that a phrase needs. `None` if it needs a term that the segment lacks.
    fn needs_of(&self, node: &Node) -> Option<Vec<usize>> {
        let (Node::Pattern(pattern) | Node::Pair(pattern, _)) = node else {
            return Some(Vec::new());
        };
        let index = |key: &Key| match key {
            Key::Term(term) => self.indexes.get(term).copied(),
            Key::Prefix(_) | Key::AnyOf(_) => None,
        };
        pattern.keys().needed().iter().filter_map(index).collect()
    }
}
