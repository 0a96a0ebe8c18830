//! Joins marks that the query has in one piece.

use std::ops::Range;

use crate::normalize::{Class, normalize};
use crate::snippet::utf8_len;

/// The most characters between two marks that may join them.
const MAX_GAP: usize = 8;

/// Marks the text between two marks where the query has it too, such as the 的 of 臺北的咖啡.
/// `typed` is the query in normalised characters.
pub(super) fn join_marks(marks: &mut Vec<Range<usize>>, text: &str, typed: &str) {
    marks.dedup_by(|next, kept| {
        let gap = &text[kept.end..next.start];
        let is_short = gap.chars().nth(MAX_GAP).is_none();
        let is_typed = is_short && gap.chars().all(|c| Class::of(c).is_cjk()) && {
            let start = kept.end - utf8_len(text[..kept.end].chars().rev().take(1));
            let end = next.start + utf8_len(text[next.start..].chars().take(1));
            typed.contains(&normalize(&text[start..end]))
        };
        if is_typed {
            kept.end = next.end;
        }
        is_typed
    });
}
