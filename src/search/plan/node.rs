//! The tree of a plan.

use std::ops::Range;
use std::slice;
use std::sync::Arc;

use smallvec::SmallVec;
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
    /// The fields of each score as one text, as in BM25F. Any other field is a group alone.
    pub field_groups: Vec<FieldGroup>,
    /// The fields in which other spellings were sought.
    pub respelt_fields: Vec<Field>,
    pub typos: Vec<Typo>,
}

/// Some typed words, and what may have been meant.
#[derive(Debug)]
pub(in crate::search) struct Typo {
    pub typed: String,
    /// The bytes of the query's chunk that has them.
    pub chunk: Range<usize>,
    /// In normalised characters, the likeliest first.
    pub corrections: Vec<String>,
}

#[derive(Debug)]
pub(in crate::search) struct FieldGroup {
    /// It multiplies scores.
    pub boost: Score,
    pub fields: Vec<BoostedField>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct BoostedField {
    pub field: Field,
    /// It multiplies frequencies.
    pub boost: Score,
    /// Whether it holds pairs beside units, which makes it about twice as long.
    pub has_pairs: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) enum Node {
    /// Scores by BM25.
    Key(Key),
    /// Scores by BM25, as one term whose idf is the sum of those of its required keys.
    Pattern(Arc<dyn Pattern>),
    /// A pattern of two units that no term stands for. It scores as one term, whose idf is
    /// estimated from theirs, and from those of some words that hold the pair.
    Pair(Arc<dyn Pattern>, Vec<Key>),
    /// The score of each key and pattern in it falls with the position of its first match.
    Early(Box<Node>),
    /// Each key and pattern in it scores all it can wherever it matches, however often.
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
    /// Matches as `spelling`, which scores with the idf of `typed`. BM25 would otherwise rank the
    /// one 软件 of a Taiwanese collection above every 軟體.
    Substitute {
        spelling: Box<Node>,
        typed: Box<Node>,
    },
    Coverage(Box<Coverage>),
}

/// Indexes among [`Coverage::clauses`].
pub(in crate::search) type ClauseIndexes = SmallVec<[usize; 4]>;

/// Matches where the clauses and substitutes that match reach the floor together.
///
/// It is Lucene's `BooleanQuery` of `SHOULD` clauses, with a [`Floor`] for `minimumShouldMatch`.
/// `docs/ranking.md` defines the score. The *gain* is the most that the clauses can add up to, so a
/// document that is given it comes before all that are not.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct Coverage {
    pub clauses: Vec<Clause>,
    pub substitutes: Vec<Substitute>,
    /// The best one counts.
    pub whole_matches: Vec<WholeMatch>,
    /// One for each field, if the free words stand together.
    pub exact_matches: Vec<ExactMatch>,
    pub floor: Floor,
    /// The slots of each word, which only the terms of one field may cover. No two overlap.
    pub words: Vec<Slots>,
    pub marks: Marks,
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct Clause {
    /// It has an alternative for each field.
    pub node: Node,
    pub kind: ClauseKind,
    pub weight: Score,
    /// The parts of the query that a document has if it matches `node`.
    pub covers: Slots,
    /// Terms that every match has, in the same field and at least as often.
    pub requires: ClauseIndexes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum ClauseKind {
    /// One term, whose frequencies in all the fields add up.
    Term,
    /// These two need positions, and count in their best field. They are discounted in a document
    /// that has few of the terms.
    Phrase,
    Early,
    /// What has syntax of its own, or is sought in a field of numbers.
    Other,
}

/// The other spellings of some words. Of what the typed characters leave unearned of each clause
/// that it `replaces`, it earns the share that `node` scores.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct Substitute {
    /// Without idfs, it scores under 1.
    pub node: Node,
    pub covers: Slots,
    pub replaces: ClauseIndexes,
}

/// All the text between each two spaces of the query, unbroken.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct WholeMatch {
    /// Without idfs, it scores the multiple of the gain that the document gets.
    pub node: Node,
    /// The parts of `node` that match other spellings. With any, it counts only in a document that
    /// matches a substitute.
    pub respelt: Vec<Node>,
    /// For each chunk, terms that one field of every match has.
    pub requires: Vec<ClauseIndexes>,
    /// Whether the terms of all the chunks are in the same field.
    pub is_in_one_field: bool,
    /// Terms of which a match as typed has one.
    pub requires_one: ClauseIndexes,
    /// For each gram field, the most that `node` scores there. It is empty for several chunks.
    pub limits: Vec<(Field, Score)>,
}

/// A field whose whole text is the query. Such a document gets the gain once more.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::search) struct ExactMatch {
    /// The query as a substring.
    pub node: Node,
    /// The field of `node`, and the tokens that the query makes in it.
    pub field: Field,
    pub length: u32,
}

/// Which clauses a highlighter marks, by their indexes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::search) struct Marks {
    pub chunks: Vec<ChunkMarks>,
    /// Marked wherever they match.
    pub always: Vec<usize>,
    /// Single characters, marked once each in a text that has nothing longer.
    pub characters: Vec<usize>,
}

/// What to mark of the text between two spaces of the query.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::search) struct ChunkMarks {
    pub whole: Option<usize>,
    /// Marked only for want of the whole, which they would crowd.
    pub pieces: Vec<usize>,
    /// Marked as pieces are. These are indexes among the substitutes.
    pub substitutes: Vec<usize>,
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

    pub fn early(self) -> Self {
        Self::Early(Box::new(self))
    }

    pub fn constant(self) -> Self {
        Self::Constant(Box::new(self))
    }

    /// A condition that is neither scored nor marked.
    pub fn condition(self) -> Self {
        self.boosted(0.0).unmarked()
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

    pub fn instead_of(self, typed: Self) -> Self {
        Self::Substitute { spelling: Box::new(self), typed: Box::new(typed) }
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

    /// The nodes of which it is the best, or else itself.
    pub fn alternatives(&self) -> &[Self] {
        match self {
            Self::DisMax(nodes) => nodes,
            node => slice::from_ref(node),
        }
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
            Self::Substitute { spelling, typed } => {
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
        (clauses.chain(self.substitutes.iter().map(|it| &it.node)))
            .chain(self.whole_matches.iter().map(|whole| &whole.node))
            .chain(self.exact_matches.iter().map(|exact| &exact.node))
    }
}

impl Marks {
    /// Each field lists the same clauses again.
    pub fn dedup(&mut self) {
        let pieces = self.chunks.iter_mut().map(|chunk| &mut chunk.pieces);
        for clauses in pieces.chain([&mut self.always, &mut self.characters]) {
            clauses.sort_unstable();
            clauses.dedup();
        }
    }
}

impl From<Phrase> for Node {
    fn from(phrase: Phrase) -> Self {
        phrase.into_lone_key().map_or_else(|phrase| Self::Pattern(Arc::new(phrase)), Self::Key)
    }
}
