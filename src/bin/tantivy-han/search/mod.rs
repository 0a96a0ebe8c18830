//! `tantivy-han search`

mod index;
mod method;

use std::env;
use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;

use serde::Serialize;
use tantivy_han::Error;
use tantivy_han::search::HanQuery;

use self::index::{Hit, LineIndex};
use self::method::Method;
use crate::failure::{Outcome, tell};
use crate::input::Input;
use crate::output::{self, Format, Stdout};
use crate::settings::{Settings, count};

#[derive(clap::Args)]
pub struct Arguments {
    /// The text to search, one document a line
    #[arg(value_name = "FILE")]
    input: Input,
    /// Words that must all match, "exact text", OR and -word. Without it, each line of standard
    /// input is a query
    query: Option<String>,
    #[command(flatten)]
    method: Method,
    /// The most hits to print for a query
    #[arg(long, value_name = "N", default_value = "10", value_parser = count)]
    limit: NonZeroUsize,
    /// A line for each hit, or for each query an array of {line, score, snippet} with HTML snippets
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Record {
    line: usize,
    score: f32,
    snippet: String,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Outcome {
    if arguments.input == Input::Stdin && arguments.query.is_none() {
        let reason = "standard input cannot hold both the text and the queries: give a QUERY";
        return Err(Error::Invalid(reason.into()).into());
    }
    let index = LineIndex::build(&arguments.input, settings, arguments.method)?;
    let Some(query) = &arguments.query else { return answer_queries(&index, arguments, settings) };

    let hits = search(&index, &index.parse(query)?, arguments.limit)?;
    let mut out = output::stdout();
    write_hits(&mut out, &hits, arguments.format)?;
    Ok(out.flush()?)
}

/// A refused query gets an empty answer, so that the answers after it stay in step.
fn answer_queries(index: &LineIndex, arguments: &Arguments, settings: &Settings) -> Outcome {
    let (mut asked, mut refused) = (0, 0);
    Input::Stdin.answer_lines(settings.encoding, |query, out| {
        asked += 1;
        let hits = match index.parse(query) {
            Ok(query) => search(index, &query, arguments.limit)?,
            Err(error) => {
                tell(Input::Stdin.blame(error.on_line(asked)));
                refused += 1;
                Vec::new()
            }
        };
        write_hits(out, &hits, arguments.format)?;
        if arguments.format == Format::Text {
            writeln!(out)?;
        }
        Ok(())
    })?;
    if refused > 0 {
        return Err(Error::Invalid(format!("refused {refused} of {asked} queries")).into());
    }
    Ok(())
}

/// A correction goes to standard error, so that the output is hits alone.
fn search(index: &LineIndex, query: &HanQuery, limit: NonZeroUsize) -> tantivy::Result<Vec<Hit>> {
    if let Some(meant) = index.correction(query)? {
        tell(format_args!("did you mean: {meant}"));
    }
    index.search(query, limit)
}

fn write_hits(out: &mut Stdout, hits: &[Hit], format: Format) -> io::Result<()> {
    if format == Format::Json {
        let records = Vec::from_iter(hits.iter().map(|&Hit { line, score, ref snippet }| Record {
            line,
            score,
            snippet: snippet.to_html(),
        }));
        serde_json::to_writer(&mut *out, &records)?;
        return writeln!(out);
    }
    let has_color = io::stdout().is_terminal() && env::var_os("NO_COLOR").is_none();
    let (open, close) = if has_color { ("\x1B[1;31m", "\x1B[0m") } else { ("【", "】") };
    for Hit { line, score, snippet } in hits {
        write!(out, "{line}\t{score:.3}\t")?;
        for (text, is_match) in snippet.parts() {
            if is_match { write!(out, "{open}{text}{close}")? } else { write!(out, "{text}")? }
        }
        writeln!(out)?;
    }
    Ok(())
}
