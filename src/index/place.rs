//! Names part of a document or a filter in an error.

use std::fmt;

use super::error::{Error, Result};

const MAX_DEPTH: usize = 32;

/// It prints as `documents[3]["tags"][0]`.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Argument(&'a str),
    Item(&'a Place<'a>, usize),
    Key(&'a Place<'a>, &'a str),
}

impl Place<'_> {
    pub fn wrong_type(self, expected: impl fmt::Display) -> Error {
        Error::WrongType(format!("{self} must be {expected}"))
    }

    pub fn invalid(self, complaint: impl fmt::Display) -> Error {
        Error::Invalid(format!("{self} {complaint}"))
    }

    pub fn check_depth(self) -> Result<()> {
        if self.depth() > MAX_DEPTH {
            return Err(self.invalid(format_args!("is nested more than {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    /// tantivy parts the keys of a path with the characters that this refuses.
    pub fn check_key(self, key: &str) -> Result<()> {
        if key.contains(['\0', '\u{1}']) {
            return Err(self.invalid(format_args!("has U+0000 or U+0001 in the key {key:?}")));
        }
        Ok(())
    }

    fn depth(self) -> usize {
        match self {
            Self::Argument(_) => 0,
            Self::Item(outer, _) | Self::Key(outer, _) => outer.depth() + 1,
        }
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(name) => f.write_str(name),
            Self::Item(outer, index) => write!(f, "{outer}[{index}]"),
            Self::Key(outer, key) => write!(f, "{outer}[{key:?}]"),
        }
    }
}
