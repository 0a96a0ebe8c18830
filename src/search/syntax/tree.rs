//! A query as it was meant.

use std::ops::Range;

use tantivy::Score;
use tantivy::query_grammar::UserInputLeaf;

#[derive(Clone, Debug)]
pub(in crate::search) enum Tree {
    Literal(Literal),
    /// `*`
    Everything,
    /// A range, a set or `field:*`, which only tantivy's own queries answer.
    Condition(UserInputLeaf),
    Boost(Box<Tree>, Score),
    Group(Vec<(Role, Tree)>),
}

/// What a group asks of one of its members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Role {
    /// It stands between spaces that mean `AND`.
    Plain,
    /// It has `+` or `AND`.
    Required,
    /// One such member must match, unless the group has plain or required ones.
    Optional,
    Excluded,
}

/// Text to search for.
#[derive(Clone, Debug, Default)]
pub(in crate::search) struct Literal {
    /// With its path, in a JSON field. `None` stands for the default fields.
    pub field: Option<String>,
    /// An unquoted prefix keeps its `*`, which an untokenized field takes as text.
    pub text: String,
    /// Where it is in the query, if it is a chunk.
    pub bytes: Range<usize>,
    pub is_quoted: bool,
    pub is_prefix: bool,
    pub slop: u32,
}

impl Tree {
    /// Text without syntax: each stretch between spaces is a member with this `role`.
    pub fn plain(text: &str, role: Role) -> Self {
        let chunk = |chunk: &str| {
            let start = chunk.as_ptr().addr() - text.as_ptr().addr();
            Self::Literal(Literal {
                text: chunk.into(),
                bytes: start..start + chunk.len(),
                ..Literal::default()
            })
        };
        Self::Group(text.split_whitespace().map(|text| (role, chunk(text))).collect())
    }

    /// Whether any part of it is meant for a field that it names.
    pub fn names_a_field(&self) -> bool {
        match self {
            Self::Literal(literal) => literal.field.is_some(),
            Self::Everything => false,
            Self::Condition(_) => true,
            Self::Boost(tree, _) => tree.names_a_field(),
            Self::Group(members) => members.iter().any(|(_, tree)| tree.names_a_field()),
        }
    }

    /// The text at its end, if that is a chunk and is not excluded.
    pub fn last_chunk(&self) -> Option<&str> {
        match self {
            Self::Group(members) => {
                members.last().filter(|it| it.0 != Role::Excluded)?.1.last_chunk()
            }
            _ => self.as_chunk().map(|chunk| &*chunk.text),
        }
    }

    /// The literal, if this is text with no syntax but a field.
    pub fn as_chunk(&self) -> Option<&Literal> {
        match self {
            Self::Literal(literal) if !literal.is_quoted && !literal.is_prefix => Some(literal),
            _ => None,
        }
    }
}

/// Whether two members are chunks of one stretch.
pub(in crate::search) fn are_neighbours(a: &(Role, Tree), b: &(Role, Tree)) -> bool {
    let chunks = a.1.as_chunk().zip(b.1.as_chunk());
    a.0 == Role::Plain && b.0 == Role::Plain && chunks.is_some_and(|(a, b)| a.field == b.field)
}

/// The literals of members that [are neighbours](are_neighbours).
pub(in crate::search) fn chunks_of(members: &[(Role, Tree)]) -> Vec<&Literal> {
    members.iter().filter_map(|(_, tree)| tree.as_chunk()).collect()
}
