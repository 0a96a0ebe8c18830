//! Runs a plan on the values of one document, and keeps the matches that show why it is a hit.

use super::leaves::{Leaves, MatchesId};
use super::spans::closest;
use crate::search::plan::{Coverage, Node, Slots};
use crate::snippet::Span;

/// Whether the text matches a node. Only one field of the document is at hand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    No,
    /// It does not match, but has something to mark.
    Partly,
    /// That depends on other fields.
    Maybe,
    Yes,
}

pub(super) struct Marked {
    /// As [`outermost`](crate::snippet::outermost) gives them.
    pub spans: Vec<Span>,
    /// Whether they are single characters, too few to make this field a hit by itself.
    pub is_weak: bool,
    /// Whether the document matches, or may with its other fields.
    pub may_match: bool,
}

pub(super) fn mark<'a>(root: &'a Node, leaves: Leaves<'a>) -> Marked {
    let mut marker = Marker { leaves, marks: Vec::new(), weak: Vec::new(), marks_anything: false };
    // A hit that has only wording in common with the query still shows it.
    let verdict = marker.visit(root);
    if verdict == Verdict::Yes && marker.marks.is_empty() {
        marker.marks_anything = true;
        marker.visit(root);
    }
    let is_weak = marker.marks.iter().all(|mark| marker.weak.binary_search(mark).is_ok());
    Marked {
        spans: marker.leaves.spans(marker.marks),
        is_weak,
        may_match: verdict >= Verdict::Maybe,
    }
}

struct Marker<'a> {
    leaves: Leaves<'a>,
    /// Each visit adds its own to the end, and its parent may take them off again.
    marks: Vec<MatchesId>,
    /// The marks of single characters that do not reach their floor. They are in order, as
    /// [`keep_closest`](Self::keep_closest) gives each a new ID.
    weak: Vec<MatchesId>,
    marks_anything: bool,
}

impl<'a> Marker<'a> {
    /// A verdict of `No` adds no marks.
    fn visit(&mut self, node: &'a Node) -> Verdict {
        match node {
            Node::Key(_) | Node::Pattern(_) | Node::Pair(..) | Node::TantivyQuery(_) => {
                match self.leaves.find(node) {
                    None => Verdict::Maybe,
                    Some(matches) if self.leaves.is_empty(matches) => Verdict::No,
                    Some(matches) => {
                        self.marks.push(matches);
                        Verdict::Yes
                    }
                }
            }
            Node::All(nodes) => self.all(nodes),
            Node::Any(nodes) | Node::DisMax(nodes) => self.any(nodes, usize::MAX),
            Node::FirstOf(nodes) => self.any(nodes, 1),
            Node::Not(node) => match self.test(node) {
                Verdict::Yes => Verdict::No,
                Verdict::Maybe => Verdict::Maybe,
                Verdict::No | Verdict::Partly => Verdict::Yes,
            },
            Node::Optional(node) => {
                // Nothing would come of it but cutting the text into words.
                if !matches!(**node, Node::Unmarked(_)) {
                    self.mark_if_matched(node);
                }
                Verdict::Yes
            }
            Node::Unmarked(node) if self.marks_anything => self.mark_if_matched(node),
            Node::Unmarked(node) => self.test(node),
            Node::Early(node)
            | Node::Constant(node)
            | Node::Boost(node, _)
            | Node::Substitute { spelling: node, .. } => self.visit(node),
            Node::Coverage(coverage) => self.coverage(coverage),
        }
    }

    /// Like [`visit`](Self::visit), but a partial match is none.
    fn mark_if_matched(&mut self, node: &'a Node) -> Verdict {
        let start = self.marks.len();
        let verdict = self.visit(node);
        if verdict >= Verdict::Maybe {
            return verdict;
        }
        self.marks.truncate(start);
        Verdict::No
    }

    /// Marks nothing.
    fn test(&mut self, node: &'a Node) -> Verdict {
        let start = self.marks.len();
        let verdict = self.mark_if_matched(node);
        self.marks.truncate(start);
        verdict
    }

    fn all(&mut self, nodes: &'a [Node]) -> Verdict {
        let (start, mut least) = (self.marks.len(), Verdict::Yes);
        for node in nodes {
            // A bonus shows nothing without the match that it adds to.
            if least == Verdict::No && matches!(node, Node::Optional(_)) {
                continue;
            }
            let verdict = self.visit(node);
            // An unmarked node is a condition on the marks of the others.
            if verdict == Verdict::No && matches!(node, Node::Unmarked(_)) {
                self.marks.truncate(start);
                return Verdict::No;
            }
            least = least.min(verdict);
        }
        self.at_least_partly(least, start)
    }

    /// Keeps the marks of the nodes that match most surely, and of no more than `limit` of those.
    fn any(&mut self, nodes: &'a [Node], limit: usize) -> Verdict {
        let (start, mut best) = (self.marks.len(), Verdict::No);
        let (mut best_marked, mut kept) = (Verdict::No, 0);
        for node in nodes {
            let own_start = self.marks.len();
            let verdict = self.visit(node);
            best = best.max(verdict);
            if self.marks.len() == own_start {
                continue;
            } else if verdict > best_marked {
                self.marks.drain(start..own_start);
                (best_marked, kept) = (verdict, 1);
            } else if verdict == best_marked && kept < limit {
                kept += 1;
            } else {
                self.marks.truncate(own_start);
            }
            if best_marked == Verdict::Yes && kept == limit {
                break;
            }
        }
        best
    }

    fn coverage(&mut self, coverage: &'a Coverage) -> Verdict {
        let Coverage { clauses, substitutes, whole_matches, marks, .. } = coverage;
        let (start, mut floor) = (self.marks.len(), FloorTest::new(coverage));
        // The substitutes are numbered after the clauses.
        let node = |index: usize| match clauses.get(index) {
            Some(clause) => (&clause.node, clause.covers),
            None => (
                &substitutes[index - clauses.len()].node,
                substitutes[index - clauses.len()].covers,
            ),
        };
        let mut mark = |marker: &mut Self, index: usize| {
            floor.note(node(index).1, marker.mark_if_matched(node(index).0))
        };
        let mut is_as_typed = true;
        for chunk in &marks.chunks {
            if chunk.whole.is_none_or(|whole| mark(self, whole) != Verdict::Yes) {
                is_as_typed = false;
                chunk.pieces.iter().for_each(|&piece| _ = mark(self, piece));
                chunk.substitutes.iter().for_each(|&it| _ = mark(self, clauses.len() + it));
            }
        }
        for respelt in whole_matches.iter().flat_map(|it| &it.respelt).filter(|_| !is_as_typed) {
            self.mark_if_matched(respelt);
        }
        marks.always.iter().for_each(|&index| _ = mark(self, index));
        let has_only_characters = self.marks.len() == start;
        if has_only_characters {
            match self.marks_anything {
                true => (0..clauses.len()).for_each(|index| _ = mark(self, index)),
                false => marks.characters.iter().for_each(|&index| _ = mark(self, index)),
            }
            self.keep_closest(start);
        }
        // What was marked mostly reaches the floor already.
        for (node, covers) in (0..clauses.len() + substitutes.len()).map(node) {
            if floor.verdict() == Verdict::Yes {
                break;
            }
            floor.note(covers, self.test(node));
        }
        if has_only_characters && floor.verdict() != Verdict::Yes {
            self.weak.extend(&self.marks[start..]);
        }
        self.at_least_partly(floor.verdict(), start)
    }

    /// Of the marks from `start` on, keeps one match each.
    fn keep_closest(&mut self, start: usize) {
        if self.marks.len() > start {
            let spans = self.leaves.spans(self.marks.split_off(start));
            for span in closest(&spans, &self.leaves.word_starts()) {
                self.marks.push(self.leaves.add(vec![span.bytes]));
            }
        }
    }

    fn at_least_partly(&self, verdict: Verdict, start: usize) -> Verdict {
        if self.marks.len() > start { verdict.max(Verdict::Partly) } else { verdict }
    }
}

/// The slots that clauses cover surely and possibly. `None` until one matches.
struct FloorTest<'a> {
    coverage: &'a Coverage,
    sure: Option<Slots>,
    possible: Option<Slots>,
}

impl<'a> FloorTest<'a> {
    fn new(coverage: &'a Coverage) -> Self {
        Self { coverage, sure: None, possible: None }
    }

    /// Gives back the `verdict` on a clause that `covers` these slots.
    fn note(&mut self, covers: Slots, verdict: Verdict) -> Verdict {
        if verdict == Verdict::Yes {
            *self.sure.get_or_insert(0) |= covers;
        }
        if verdict >= Verdict::Maybe {
            *self.possible.get_or_insert(0) |= covers;
        }
        verdict
    }

    fn verdict(&self) -> Verdict {
        let reaches =
            |slots: Option<Slots>| slots.is_some_and(|it| self.coverage.floor.is_reached(it));
        match () {
            () if reaches(self.sure) => Verdict::Yes,
            () if reaches(self.possible) => Verdict::Maybe,
            () => Verdict::No,
        }
    }
}
