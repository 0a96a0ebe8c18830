//! What a query matches and what each match is worth. The compiler makes it, and the scorers and
//! the highlighter read it.

mod floor;
mod merge;
mod node;
pub(super) mod pattern;

pub(super) use self::floor::{Floor, Quota, Slots};
pub(super) use self::merge::merge_equals;
pub(super) use self::node::{
    BoostedField, ChunkMarks, Clause, ClauseIndexes, ClauseKind, Coverage, ExactMatch, FieldGroup,
    Marks, Node, Plan, Substitute, Typo, WholeMatch,
};
