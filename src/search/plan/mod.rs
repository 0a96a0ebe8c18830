//! What a query matches and what each match is worth. The compiler makes it, and the scorers and
//! the highlighter read it.

mod floor;
mod node;
pub(super) mod pattern;
mod repeats;

pub(super) use self::floor::{Floor, Quota, Slots};
pub(super) use self::node::{
    BoostedField, ChunkMarks, Clause, ClauseIndexes, ClauseKind, Coverage, ExactMatch, FieldGroup,
    Marks, Node, Plan, Substitute, Typo, WholeMatch,
};
pub(super) use self::repeats::{Repeats, merge_equals};
