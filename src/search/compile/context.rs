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

/// Unquoted runs that follow each other, which another spelling may span: `tu shu guan`.
pub(super) struct Stretch {
    /// The runs, with a space between each two.
    pub text: String,
    pub runs: Vec<Range<usize>>,
}

impl Stretch {
    pub fn new<'r>(runs: impl IntoIterator<Item = &'r str>) -> Self {
        let mut text = String::new();
        let add = |run: &str| {
            text.push_str(if text.is_empty() { "" } else { " " });
            text.push_str(run);
            text.len() - run.len()..text.len()
        };
        Self { runs: runs.into_iter().map(add).collect(), text }
    }

    /// The indexes of the runs that overlap `bytes`.
    pub fn runs_over(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.runs.partition_point(|run| run.end <= bytes.start);
        first..self.runs.partition_point(|run| run.start < bytes.end).max(first)
    }
}
