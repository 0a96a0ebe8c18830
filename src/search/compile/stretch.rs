//! Unquoted chunks that follow each other, which another spelling may span: `tu shu guan`.

use std::ops::Range;

use crate::search::syntax::Literal;

pub(super) struct Stretch {
    /// The chunks, with a space between each two.
    pub text: String,
    pub chunks: Vec<Range<usize>>,
    /// Where each chunk is in the query.
    pub sources: Vec<Range<usize>>,
}

impl Stretch {
    pub fn new(chunks: &[&Literal]) -> Self {
        let mut text = String::new();
        let add = |chunk: &str| {
            text.push_str(if text.is_empty() { "" } else { " " });
            text.push_str(chunk);
            text.len() - chunk.len()..text.len()
        };
        let sources = chunks.iter().map(|it| it.bytes.clone()).collect();
        Self { chunks: chunks.iter().map(|it| &*it.text).map(add).collect(), sources, text }
    }

    /// The indexes of the chunks that overlap `bytes`.
    pub fn chunks_over(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.chunks.partition_point(|chunk| chunk.end <= bytes.start);
        first..self.chunks.partition_point(|chunk| chunk.start < bytes.end).max(first)
    }
}
