//! A hit, and how it is printed.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use serde::Serialize;
use tantivy_han::index;
use tantivy_han::search::Snippet;

use crate::folder::Passage;
use crate::output::{Format, Stdout, json_for_terminal, printable};

pub struct Hit {
    /// `None` for a line of the one file that is searched.
    path: Option<String>,
    /// Counted from 1.
    line: usize,
    score: f32,
    snippet: Snippet,
}

#[derive(Serialize)]
struct Record<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<&'a str>,
    line: usize,
    score: f32,
    snippet: String,
}

impl Hit {
    pub fn of_line(hit: &index::Hit) -> Self {
        let line = hit.id().parse().unwrap_or_default();
        Self { path: None, line, score: hit.score(), snippet: hit.snippet() }
    }

    /// A path inside `here` is shown without it.
    pub fn of_passage(hit: &index::Hit, here: &Path) -> index::Result<Self> {
        let Passage { path, lines, .. } = hit.document()?;
        let mut snippet = hit.snippet();
        let mark = snippet.highlighted().iter().rev().max_by_key(|mark| mark.len());
        let offset = mark.map(|mark| snippet.fragment_range().start + mark.start);
        let line = offset.map_or(lines.first(), |offset| lines.line_at(offset)).unwrap_or(1);
        if mark.is_none() {
            let mut others =
                ["headings", "title"].into_iter().filter_map(|key| hit.snippet_of(key));
            snippet = others.find(|other| !other.highlighted().is_empty()).unwrap_or(snippet);
        }
        let inside =
            Path::new(&path).strip_prefix(here).map(|it| it.to_string_lossy().into_owned());
        Ok(Self { path: Some(inside.unwrap_or(path)), line, score: hit.score(), snippet })
    }
}

pub fn write(out: &mut Stdout, hits: &[Hit], format: Format) -> io::Result<()> {
    if format == Format::Json {
        let records = Vec::from_iter(hits.iter().map(|hit| Record {
            path: hit.path.as_deref(),
            line: hit.line,
            score: hit.score,
            snippet: hit.snippet.to_html(),
        }));
        return writeln!(out, "{}", json_for_terminal(&records)?);
    }
    let is_terminal = io::stdout().is_terminal();
    let has_color = is_terminal && env::var_os("NO_COLOR").is_none();
    let (open, close) = if has_color { ("\x1B[1;31m", "\x1B[0m") } else { ("【", "】") };
    for Hit { path, line, score, snippet } in hits {
        match path {
            Some(path) => write!(out, "{}:{line}\t", printable(path))?,
            None => write!(out, "{line}\t{score:.3}\t")?,
        }
        for (text, is_match) in snippet.parts() {
            // A program that reads the lines of one file gets them as they are.
            let text = if path.is_some() || is_terminal { printable(text) } else { text.into() };
            if is_match { write!(out, "{open}{text}{close}")? } else { write!(out, "{text}")? }
        }
        writeln!(out)?;
    }
    Ok(())
}
