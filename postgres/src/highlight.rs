//! `han_highlight`

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use tantivy_han::search::{HanQueryParser, Highlighter, Snippet};

use crate::analysis::{EMPTY_INDEX, prefix};
use crate::boundary::{Interrupt, Result};

/// A highlighter cannot be interrupted, so it gets a longer text one section at a time.
const MAX_SECTION_BYTES: usize = 256 << 10;

thread_local! {
    /// A statement highlights many rows for one query.
    static LAST_QUERY: RefCell<Option<(String, Highlighter)>> = const { RefCell::new(None) };
}

pub fn html(text: &str, query: &str, max_chars: i32, interrupt: Interrupt) -> Result<String> {
    let max_chars = usize::try_from(max_chars).map_err(|_| "max_chars must not be negative")?;
    let highlighter = highlighter(query)?.with_max_chars(max_chars);
    let snippet = |section| interrupt.check().map(|()| highlighter.snippet(section));
    if text.len() <= MAX_SECTION_BYTES {
        return Ok(snippet(text)?.to_html());
    }
    let sections = sections(text);
    let snippets = sections.iter().copied().map(snippet).collect::<Result<Vec<_>>>()?;
    // Of equals, this keeps the first.
    let best = (0..snippets.len()).min_by_key(|&index| Reverse(merit(&snippets[index])));
    let shown = widen(&sections, best.unwrap_or(0), max_chars);
    Ok(snippets[shown].iter().map(Snippet::to_html).collect())
}

fn highlighter(query: &str) -> Result<Highlighter> {
    LAST_QUERY.with_borrow_mut(|last| match last {
        Some((text, highlighter)) if text == query => Ok(highlighter.clone()),
        _ => {
            let (index, field) = &*EMPTY_INDEX;
            let parsed = HanQueryParser::new(index, [*field])?.parse_any(query)?;
            Ok(last.insert((query.into(), Highlighter::new(&parsed, *field))).1.clone())
        }
    })
}

/// Cuts after a line or a sentence where it can, so as not to cut a match.
fn sections(mut text: &str) -> Vec<&str> {
    let mut sections = Vec::new();
    while text.len() > MAX_SECTION_BYTES {
        let longest = prefix(text, MAX_SECTION_BYTES);
        let cuts = ["\n", "。", "，", "、", " "].into_iter();
        let mut ends = cuts.filter_map(|cut| Some(longest.rfind(cut)? + cut.len()));
        let end = ends.find(|&end| end > longest.len() / 2).unwrap_or(longest.len());
        let (section, rest) = text.split_at(end);
        sections.push(section);
        text = rest;
    }
    sections.push(text);
    sections
}

/// The length of the longest match, and then that of all the different ones.
fn merit(snippet: &Snippet) -> (usize, usize) {
    let marks = snippet.highlighted().iter().map(|mark| &snippet.fragment()[mark.clone()]);
    let marks: HashSet<_> = marks.collect();
    let lengths = marks.iter().map(|mark| mark.chars().count());
    (lengths.clone().max().unwrap_or(0), lengths.sum())
}

/// The section `best`, with as many whole neighbours as fit in `max_chars`.
fn widen(sections: &[&str], best: usize, max_chars: usize) -> Range<usize> {
    let mut spare = max_chars.saturating_sub(sections[best].chars().count());
    let mut fits = |section: &&&str| {
        spare.checked_sub(section.chars().count()).inspect(|&left| spare = left).is_some()
    };
    let after = sections[best + 1..].iter().take_while(&mut fits).count();
    let before = sections[..best].iter().rev().take_while(&mut fits).count();
    best - before..best + 1 + after
}
