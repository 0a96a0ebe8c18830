//! What every part of one query's compilation shares.

use std::ops::Range;

use super::analyzed::AnalyzedQuery;
use super::expansions::Expansions;
use super::ordinary::Ordinary;
use super::settings::Settings;
use crate::search::plan::Node;

pub(super) struct Context<'a> {
    pub settings: &'a Settings,
    pub ordinary: Ordinary<'a>,
    pub expansions: Expansions<'a>,
}

impl<'a> Context<'a> {
    pub fn new(settings: &'a Settings, expansions: Expansions<'a>) -> Self {
        Self { settings, ordinary: Ordinary::new(settings), expansions }
    }

    /// Matches where `node` does in any of the `queries`, with the boost of its text.
    pub fn in_any(
        &self,
        queries: &[AnalyzedQuery],
        node: impl Fn(&AnalyzedQuery) -> Option<Node>,
    ) -> Option<Node> {
        let boost = |query: &AnalyzedQuery| self.settings.boost(query.analyzers.field());
        Node::any(queries.iter().filter_map(|it| Some(node(it)?.boosted(boost(it)))))
    }
}

/// Unquoted chunks that follow each other, which another spelling may span: `tu shu guan`.
pub(super) struct Stretch {
    /// The chunks, with a space between each two.
    pub text: String,
    pub chunks: Vec<Range<usize>>,
}

impl Stretch {
    pub fn new<'r>(chunks: impl IntoIterator<Item = &'r str>) -> Self {
        let mut text = String::new();
        let add = |chunk: &str| {
            text.push_str(if text.is_empty() { "" } else { " " });
            text.push_str(chunk);
            text.len() - chunk.len()..text.len()
        };
        Self { chunks: chunks.into_iter().map(add).collect(), text }
    }

    /// The indexes of the chunks that overlap `bytes`.
    pub fn chunks_over(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.chunks.partition_point(|chunk| chunk.end <= bytes.start);
        first..self.chunks.partition_point(|chunk| chunk.start < bytes.end).max(first)
    }
}
