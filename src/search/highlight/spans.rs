//! Chooses among scattered matches.

use std::cmp::Reverse;

use crate::snippet::{Span, phrase_count};

/// A character inside a word counts as this many bytes further from the others: 北大 is short for
/// 北京/大学 rather than for 东北/的/大米.
const INSIDE_WORD_PENALTY: usize = 6;

/// One span of each phrase, from where they lie closest together.
pub(super) fn closest(spans: &[Span], word_starts: &[usize]) -> Vec<Span> {
    let penalty = |span: &Span| match word_starts.binary_search(&span.bytes.start) {
        Ok(_) => 0,
        Err(_) => INSIDE_WORD_PENALTY,
    };
    // A series of spans slides along. It is the shortest that ends at `last` and has every phrase
    // seen so far, so the latest span of each phrase is in it.
    let mut counts = vec![0_usize; phrase_count(spans)];
    let mut penalties = vec![0; counts.len()];
    let (mut first, mut phrases, mut total_penalty) = (0, 0, 0);
    let (mut best_merit, mut best) = ((0, Reverse(0)), 0..0);
    for (last, span) in spans.iter().enumerate() {
        phrases += usize::from(counts[span.phrase] == 0);
        counts[span.phrase] += 1;
        total_penalty += penalty(span);
        total_penalty -= std::mem::replace(&mut penalties[span.phrase], penalty(span));
        while counts[spans[first].phrase] > 1 {
            counts[spans[first].phrase] -= 1;
            first += 1;
        }
        let merit = (phrases, Reverse(span.bytes.end - spans[first].bytes.start + total_penalty));
        if merit > best_merit {
            (best_merit, best) = (merit, first..last + 1);
        }
    }
    let is_latest = |span: &&Span| std::mem::take(&mut counts[span.phrase]) > 0;
    spans[best].iter().rev().filter(is_latest).cloned().collect()
}
