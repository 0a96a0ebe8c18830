//! Ways to read postings: a document at a time, a block at a time, and into a column of bytes.

mod blocks;
mod column;
mod cursor;
mod merged;

pub(super) use self::blocks::Blocks;
pub(super) use self::column::{COLUMN_LENGTH, Column, ColumnBytes, ColumnChunks, ColumnSet};
pub(super) use self::cursor::Cursor;
