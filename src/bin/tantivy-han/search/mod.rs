//! `tantivy-han search`

mod hit;
mod lines;
mod method;

use std::env;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use tantivy_han::Error;
use tantivy_han::index::{self, Filter, HanIndex, HanIndexBuilder};

use self::hit::Hit;
use self::method::Method;
use crate::failure::{Failure, Outcome, tell};
use crate::folder;
use crate::input::Input;
use crate::output::{self, Format};
use crate::settings::{Settings, count};

/// Of a passage. Most of them take two columns of a terminal.
const SNIPPET_CHARS: usize = 60;

#[derive(clap::Args)]
pub struct Arguments {
    /// An index or a folder, whose files are ranked as by --best; or a file, one document a line
    #[arg(value_name = "INDEX|FOLDER|FILE")]
    input: Input,
    /// Words, "exact text", OR and -word. Without any, each line of standard input is a query
    query: Vec<String>,
    #[command(flatten)]
    method: Method,
    /// The most hits to print for a query
    #[arg(long, value_name = "N", default_value = "10", value_parser = count)]
    limit: NonZeroUsize,
    /// A line for each hit, or for each query an array of {path, line, score, snippet} with HTML
    /// snippets. A hit in one FILE has no path
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

struct Searcher {
    index: HanIndex,
    method: Method,
    limit: usize,
    /// The working folder, if the documents are passages of files.
    here: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Outcome {
    if arguments.input == Input::Stdin && arguments.query.is_empty() {
        let reason = "standard input cannot hold both the text and the queries: give a QUERY";
        return Err(Error::Invalid(reason.into()).into());
    }
    let searcher = Searcher::open(arguments, settings)?;
    if arguments.query.is_empty() {
        return answer_queries(&searcher, arguments.format, settings);
    }
    let hits = searcher.search(&arguments.query.join(" "))?;
    let mut out = output::stdout();
    hit::write(&mut out, &hits, arguments.format)?;
    Ok(out.flush()?)
}

/// A refused query gets an empty answer, so that the answers after it stay in step.
fn answer_queries(searcher: &Searcher, format: Format, settings: &Settings) -> Outcome {
    let (mut asked, mut refused) = (0, 0);
    Input::Stdin.answer_lines(settings.encoding, |query, out| {
        asked += 1;
        let hits = match searcher.search(query) {
            Err(index::Error::Query(error)) => {
                tell(Input::Stdin.blame(Error::Invalid(error.to_string()).on_line(asked)));
                refused += 1;
                Vec::new()
            }
            hits => hits?,
        };
        hit::write(out, &hits, format)?;
        if format == Format::Text {
            writeln!(out)?;
        }
        Ok(())
    })?;
    if refused > 0 {
        return Err(Error::Invalid(format!("refused {refused} of {asked} queries")).into());
    }
    Ok(())
}

impl Searcher {
    fn open(arguments: &Arguments, settings: &Settings) -> Result<Self, Failure> {
        let folder = arguments.input.path().filter(|path| path.is_dir());
        let method = if folder.is_some() { arguments.method.for_files() } else { arguments.method };
        method.check()?;
        let builder = method.builder().with_tokenizer(settings.tokenizer()?);
        let index = match folder {
            Some(folder) => open_folder(folder, settings, builder)?,
            None => lines::index(
                &arguments.input,
                settings,
                builder.with_compact_layout(method.compact),
            )?,
        };
        let here =
            folder.map(|_| env::current_dir().and_then(|it| it.canonicalize()).unwrap_or_default());
        Ok(Self { index, method, limit: arguments.limit.get(), here })
    }

    /// A correction goes to standard error, so that the output is hits alone.
    fn search(&self, query: &str) -> index::Result<Vec<Hit>> {
        let mut search = self.method.search(&self.index, query).with_limit(self.limit);
        // With a group, an empty query would list the files.
        if self.here.is_some() && !query.trim().is_empty() {
            search = search.with_group_by(folder::FILE);
            // A query that only excludes would find the catalog too.
            search =
                search.with_filter(Filter::exists(folder::FILE)).with_snippet_chars(SNIPPET_CHARS);
        }
        let hits = search.run()?;
        if let Some(meant) = hits.correction()? {
            tell(format_args!("did you mean: {meant}"));
        }
        match &self.here {
            Some(here) => hits.iter().map(|hit| Hit::of_passage(hit, here)).collect(),
            None => Ok(hits.iter().map(Hit::of_line).collect()),
        }
    }
}

/// Opens an index, or makes one in memory of a plain folder.
fn open_folder(
    path: &Path,
    settings: &Settings,
    builder: HanIndexBuilder,
) -> Result<HanIndex, Failure> {
    if !folder::is_index(path) {
        let root = path.canonicalize().map_err(|error| Error::from(error).in_file(path))?;
        let index = folder::with_fields(builder).in_memory()?;
        folder::update(&index, &[root], None, settings.encoding)?;
        return Ok(index);
    }
    folder::check_is_ours(path)?;
    builder.open(path).map_err(|error| match error {
        index::Error::Drift(cause) => {
            let advice = "give the same --dict and --user-dict, or run `tantivy-han index` again";
            Error::Invalid(format!("{cause}: {advice}")).in_file(path).into()
        }
        error => error.into(),
    })
}
