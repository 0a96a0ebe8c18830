//! What every part of one query's compilation shares.

use std::ops::Range;

use tantivy::schema::Field;

use super::ordinary::Ordinary;
use super::reading::Reading;
use super::settings::Settings;
use crate::search::expand::{Budget, Expander, Spelling, Typed, Vocabulary};
use crate::search::field::Text;
use crate::search::scorers::Node;

/// What a highlighter looks for.
#[derive(Debug, Default)]
pub(in crate::search) struct Sought {
    /// For each part of the query, the ways in which it can match, closest first. The first that
    /// a text has is marked, so that a match of the whole is not crowded by its words elsewhere.
    pub parts: Vec<Vec<Node>>,
    /// Single units, for a text that has nothing longer.
    pub last_resort: Vec<Node>,
}

pub(super) struct Context<'a> {
    pub settings: &'a Settings,
    pub ordinary: Ordinary<'a>,
    /// `None` unless a highlighter is to use it.
    pub sought: Option<Sought>,
    /// The texts in which other spellings were sought.
    pub respelt: Vec<Field>,
    expander: Expander,
    vocabulary: &'a dyn Vocabulary,
    budget: Budget,
}

impl<'a> Context<'a> {
    pub fn new(settings: &'a Settings, vocabulary: &'a dyn Vocabulary, is_loose: bool) -> Self {
        let mut expander = settings.expander.clone();
        expander.loose = is_loose;
        let (ordinary, budget) = (Ordinary::new(settings), Budget::default());
        Self { settings, ordinary, sought: None, respelt: vec![], expander, vocabulary, budget }
    }

    /// Notes the `ways` in which one part of the query can match.
    pub fn note<W: IntoIterator<Item = Option<Node>>>(&mut self, ways: impl FnOnce() -> W) {
        if let Some(sought) = &mut self.sought {
            sought.parts.push(ways().into_iter().flatten().collect());
        }
    }

    pub fn spellings(&mut self, texts: &[&Text], typed: &Typed) -> Vec<Spelling> {
        for field in texts.iter().map(|text| text.field()) {
            if !self.respelt.contains(&field) {
                self.respelt.push(field);
            }
        }
        self.expander.spellings(typed, self.vocabulary, &mut self.budget)
    }

    /// Matches where `node` does in any of the `readings`, with the boost of its text.
    pub fn in_any(
        &self,
        readings: &[Reading],
        node: impl Fn(&Reading) -> Option<Node>,
    ) -> Option<Node> {
        let boost = |reading: &Reading| self.settings.boost(reading.text.field());
        Node::any(readings.iter().filter_map(|it| Some(node(it)?.boosted(boost(it)))))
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
}
