//! Matches text in one piece, in any mix of its spellings.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::analyzed::AnalyzedQuery;
use crate::normalize::Class;
use crate::search::plan::Node;
use crate::search::plan::pattern::{Edge, Pattern, Phrase, PhraseGraph};

/// Some units of a query, and the node of another spelling of them.
type Respelling<'a> = (Range<usize>, &'a Node);

/// Matches some `units` of `query`, with one or more of the `spellings` in place of what was typed.
pub(super) fn respelt<'a>(
    query: &AnalyzedQuery,
    units: Range<usize>,
    spellings: impl Iterator<Item = Respelling<'a>>,
) -> Option<Node> {
    let (wholes, pieces): (Vec<_>, Vec<_>) = spellings.partition(|it| it.0 == units);
    let wholes = wholes.into_iter().map(|(_, node)| node.clone());
    Node::dis_max(wholes.chain((!pieces.is_empty()).then(|| graph(query, units, &pieces))))
}

fn graph(query: &AnalyzedQuery, units: Range<usize>, spellings: &[Respelling]) -> Node {
    let ranges = spellings.iter().map(|it| &it.0).chain([&units]);
    let boundaries = Vec::from_iter(BTreeSet::from_iter(ranges.flat_map(|it| [it.start, it.end])));
    let typed = boundaries.windows(2).enumerate().map(|(from, ends)| {
        let pattern = Arc::new(query.substring(ends[0]..ends[1]));
        Edge { from, to: from + 1, pattern, is_respelt: false }
    });
    let mut edges = Vec::from_iter(typed);
    for (units, node) in spellings {
        let [from, to] =
            [units.start, units.end].map(|at| boundaries.partition_point(|&it| it < at));
        for_each_pattern(node, &mut |pattern| {
            edges.push(Edge { from, to, pattern, is_respelt: true })
        });
    }
    Node::Pattern(Arc::new(PhraseGraph::new(edges, query.break_key())))
}

/// Visits the ways in which a spelling matches. Its conditions are left out, as the rest of the
/// query beside it says more than they do.
fn for_each_pattern(spelling: &Node, visit: &mut dyn FnMut(Arc<dyn Pattern>)) {
    match spelling {
        Node::Key(key) => {
            let term = String::from_utf8_lossy(key.terms()[0].serialized_value_bytes());
            let is_pair = term.chars().nth(1).is_some_and(|c| Class::of(c).is_cjk());
            visit(Arc::new(Phrase::new([(0, key.clone())], 1 + usize::from(is_pair))));
        }
        Node::Pattern(pattern) => visit(pattern.clone()),
        Node::Boost(_, 0.0) => {}
        _ => spelling.children().for_each(|child| for_each_pattern(child, visit)),
    }
}
