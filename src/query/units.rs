//! The units of a query, and what lies between them.

use std::ops::{Deref, Range};

use tantivy_tokenizer_api::Token;

use crate::normalize::Class;

pub(crate) struct Unit {
    pub term: String,
    pub bytes: Range<usize>,
    pub class: Class,
    /// Whether it makes a pair with the unit before it.
    pub is_joined: bool,
}

/// The units of a text, in order. Ranges are of their indexes, unless they are called bytes.
pub(crate) struct Units<'a> {
    source: &'a str,
    units: Vec<Unit>,
}

impl<'a> Units<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, units: Vec::new() }
    }

    /// Adds the next unit. It makes no pair with the last if it `follows_break`.
    pub fn push(&mut self, token: &Token, follows_break: bool) {
        let class = token.text.chars().next().map_or(Class::Letter, Class::of);
        let are_cjk = class.is_cjk() && self.last().is_some_and(|last| last.class.is_cjk());
        self.units.push(Unit {
            term: token.text.clone(),
            bytes: token.offset_from..token.offset_to,
            class,
            is_joined: are_cjk && !follows_break,
        });
    }

    /// Those that lie within `bytes`.
    pub fn within(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.partition_point(|unit| unit.bytes.start < bytes.start);
        first..self.partition_point(|unit| unit.bytes.end <= bytes.end).max(first)
    }

    /// The bytes of one or more `units`.
    pub fn bytes(&self, units: Range<usize>) -> Range<usize> {
        self[units.start].bytes.start..self[units.end - 1].bytes.end
    }

    /// The terms of `units` as one.
    pub fn term(&self, units: Range<usize>) -> String {
        self[units].iter().map(|unit| &*unit.term).collect()
    }

    /// Whether there is a unit at `index` with nothing between it and the one before, or only the
    /// hyphen of a code.
    pub fn touches_previous(&self, index: usize) -> bool {
        (1..self.len()).contains(&index) && {
            let are_runs = self[index - 1..=index].iter().all(|unit| unit.class.is_run());
            let gap = self.gap_before(index);
            gap.is_empty() || are_runs && !gap.contains(char::is_whitespace)
        }
    }

    /// The text between the unit at `index` and the one before.
    pub fn gap_before(&self, index: usize) -> &str {
        self.source.get(self[index - 1].bytes.end..self[index].bytes.start).unwrap_or_default()
    }
}

impl Deref for Units<'_> {
    type Target = [Unit];

    fn deref(&self) -> &[Unit] {
        &self.units
    }
}
