//! Reads whatever a person typed into a [`Tree`].
//!
//! tantivy's grammar refuses U+3000, `09:45` and `東京(大阪)`, and its lenient form drops what
//! follows them. Here a character is syntax only where it makes sense as syntax, and otherwise text.

mod limits;
mod reader;
mod signs;
mod tree;
mod unfinished;

pub(super) use self::reader::{Grammar, MAX_DEPTH, read};
pub(super) use self::tree::{Literal, Role, Tree, are_neighbours, chunks_of};
pub(super) use self::unfinished::read_unfinished;
