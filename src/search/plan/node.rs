//! The tree of a plan.

use std::slice;
use std::sync::Arc;

use tantivy::Score;
use tantivy::query::Query;
use tantivy::schema::Field;
use tantivy::schema::IndexRecordOption::{self, WithFreqs, WithFreqsAndPositions};

use super::floor::{Floor, Slots};
use super::pattern::{Key, Pattern, Phrase};

#[derive(Debug)]
pub(in crate::search) struct Plan {
    pub root: Node,
    /// tantivy's own queries, on ordinary fields.
    pub tantivy_queries: Vec<Box<dyn Query>>,
    /// The fields that hold pairs beside units, which makes them about twice as long.
    pub pair_fields: Vec<Field>,
    /// The gram and exact fields of each `HanField`, each with the word field.
    pub word_fields: Vec<(Field, Field)>,
}

impl Plan {
    /// The field that stands for all those that index the same text as `field`.
    pub fn text_of(&self, field: Field) -> Field {
        self.word_fields.iter().find(|(own, _)| *own == field).map_or(field, |&(_, words)| words)
    }
}

#[derive(Clone, Debug)]
pub(in crate::search) enum Node {
    /// Scores by BM25.
    Key(Key),
    /// Scores by BM25, as one term whose idf is the sum of those of its required keys.
    Pattern(Arc<dyn Pattern>),
    /// A pattern of two units that no term stands for. It scores as one term, whose idf is
    /// estimated from theirs, and from those of some words that hold the pair.
    Pair(Arc<dyn Pattern>, Vec<Key>),
    /// A key or a pattern, whose score falls with the position of its first match.
    Early(Box<Node>),
    /// A pattern that scores all it can wherever it matches, however often.
    Constant(Box<Node>),
    /// The query with this index in [`Plan::tantivy_queries`].
    TantivyQuery(usize),
    /// Scores as the sum. With no nodes, it matches every document.
    All(Vec<Node>),
    /// Scores as the sum. With no nodes, it matches nothing.
    Any(Vec<Node>),
    /// Like `Any`, but scores as the best.
    DisMax(Vec<Node>),
    /// A `DisMax` of ways to match the same text, the closest first. A highlighter marks only the
    /// first that a text has.
    FirstOf(Vec<Node>),
    /// Scores nothing.
    Not(Box<Node>),
    /// Matches every document, and scores where its node matches.
    Optional(Box<Node>),
    Boost(Box<Node>, Score),
    /// Matches and scores as its node, which a highlighter leaves unmarked.
    Unmarked(Box<Node>),
    /// Matches as `spelling`, with its scores scaled to what `typed` could score. BM25 would
    /// otherwise rank the one 软件 of a Taiwanese collection above every 軟體.
    Substitute {
        spelling: Box<Node>,
        typed: Box<Node>,
        scale: Scale,
    },
    Coverage(Box<Coverage>),
}

/// How the highest score of a [`Node::Substitute`] compares with that of the typed text.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) enum Scale {
    /// A common spelling keeps its own low score.
    AtMost,
    /// How common the spelling is does not matter.
    Equal,
}

/// Matches where the clauses that match reach the floor together.
///
/// It is Lucene's `BooleanQuery` of `SHOULD` clauses, with a [`Floor`] for `minimumShouldMatch`.
/// The score is the sum of the clauses and of any exact match. But in a document that has few of
/// the terms, the clauses that need their positions are discounted.
#[derive(Clone, Debug)]
pub(in crate::search) struct Coverage {
    pub clauses: Vec<Clause>,
    pub floor: Floor,
    /// One for each field, if the free words stand together.
    pub exact_matches: Vec<ExactMatch>,
    pub marks: Marks,
}

#[derive(Clone, Debug)]
pub(in crate::search) struct Clause {
    pub node: Node,
    /// The parts of the query that a document has if it matches `node`.
    pub covers: Slots,
}

/// A field whose whole text is the query. Such a document gains the most that the clauses could
/// score, so it comes before all others.
#[derive(Clone, Debug)]
pub(in crate::search) struct ExactMatch {
    /// The query as a substring.
    pub node: Node,
    /// The field of `node`, and the tokens that the query makes in it.
    pub field: Field,
    pub length: u32,
    /// The share of the gain that it gets: under 1 if another field has a higher boost.
    pub share: Score,
}

/// Which clauses a highlighter marks, by their indexes.
#[derive(Clone, Debug, Default)]
pub(in crate::search) struct Marks {
    pub chunks: Vec<ChunkMarks>,
    /// Marked wherever they match.
    pub always: Vec<usize>,
    /// Single characters, marked once each in a text that has nothing longer.
    pub characters: Vec<usize>,
}

/// What to mark of the text between two spaces of the query.
#[derive(Clone, Debug, Default)]
pub(in crate::search) struct ChunkMarks {
    pub whole: Option<usize>,
    /// Marked only for want of the whole, which they would crowd.
    pub pieces: Vec<usize>,
}

impl Node {
    pub const NOTHING: Self = Self::Any(Vec::new());

    /// `None` if there are no nodes.
    pub fn all(nodes: impl IntoIterator<Item = Self>) -> Option<Self> {
        Self::join(nodes, Self::All)
    }

    /// `None` if there are no nodes.
    pub fn any(nodes: impl IntoIterator<Item = Self>) -> Option<Self> {
        Self::join(nodes, Self::Any)
    }

    /// `None` if there are no nodes.
    pub fn dis_max(nodes: impl IntoIterator<Item = Self>) -> Option<Self> {
        Self::join(nodes, Self::DisMax)
    }

    /// `None` if there are no nodes.
    pub fn first_of(nodes: impl IntoIterator<Item = Self>) -> Option<Self> {
        Self::join(nodes, Self::FirstOf)
    }

    fn join(nodes: impl IntoIterator<Item = Self>, join: fn(Vec<Self>) -> Self) -> Option<Self> {
        let mut nodes = Vec::from_iter(nodes);
        if nodes.len() > 1 { Some(join(nodes)) } else { nodes.pop() }
    }

    pub fn boosted(self, boost: Score) -> Self {
        match self {
            node if boost == 1.0 => node,
            Self::Boost(node, own) => Self::Boost(node, (own * boost).min(Score::MAX)),
            node => Self::Boost(Box::new(node), boost),
        }
    }

    /// `None` unless it is a key or a pattern.
    pub fn early(&self) -> Option<Self> {
        matches!(self, Self::Key(_) | Self::Pattern(_)).then(|| Self::Early(Box::new(self.clone())))
    }

    /// Itself, unless it is a pattern.
    pub fn constant(self) -> Self {
        match self {
            Self::Pattern(_) | Self::Pair(..) => Self::Constant(Box::new(self)),
            node => node,
        }
    }

    pub fn optional(self) -> Self {
        Self::Optional(Box::new(self))
    }

    pub fn unmarked(self) -> Self {
        Self::Unmarked(Box::new(self))
    }

    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn instead_of(self, typed: Self, scale: Scale) -> Self {
        Self::Substitute { spelling: Box::new(self), typed: Box::new(typed), scale }
    }

    /// Visits each key, with what is read of it.
    pub fn for_each_key<'a>(&'a self, visit: &mut dyn FnMut(&'a Key, IndexRecordOption)) {
        match self {
            Self::Key(key) => visit(key, WithFreqs),
            Self::Pattern(pattern) => {
                pattern.keys().all.iter().for_each(|key| visit(key, WithFreqsAndPositions))
            }
            Self::Pair(pattern, words) => {
                pattern.keys().all.iter().for_each(|key| visit(key, WithFreqsAndPositions));
                words.iter().for_each(|word| visit(word, WithFreqs));
            }
            Self::Early(node) => node.for_each_key(&mut |key, _| visit(key, WithFreqsAndPositions)),
            _ => self.children().for_each(|node| node.for_each_key(visit)),
        }
    }

    /// Tells it from every other node of its plan.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (nodes, typed, coverage) = match self {
            Self::Key(_) | Self::Pattern(_) | Self::Pair(..) | Self::TantivyQuery(_) => {
                (&[][..], None, None)
            }
            Self::All(nodes) | Self::Any(nodes) | Self::DisMax(nodes) | Self::FirstOf(nodes) => {
                (&nodes[..], None, None)
            }
            Self::Early(node)
            | Self::Constant(node)
            | Self::Not(node)
            | Self::Optional(node)
            | Self::Boost(node, _)
            | Self::Unmarked(node) => (slice::from_ref(&**node), None, None),
            Self::Substitute { spelling, typed, .. } => {
                (slice::from_ref(&**spelling), Some(&**typed), None)
            }
            Self::Coverage(coverage) => (&[][..], None, Some(coverage)),
        };
        nodes.iter().chain(typed).chain(coverage.into_iter().flat_map(|it| it.nodes()))
    }
}

impl Coverage {
    fn nodes(&self) -> impl Iterator<Item = &Node> {
        let clauses = self.clauses.iter().map(|clause| &clause.node);
        clauses.chain(self.exact_matches.iter().map(|exact| &exact.node))
    }
}

impl From<Phrase> for Node {
    fn from(phrase: Phrase) -> Self {
        phrase.into_lone_key().map_or_else(|phrase| Self::Pattern(Arc::new(phrase)), Self::Key)
    }
}
