//! The `tantivy-han` command.

mod eval;
mod failure;
mod folder;
mod index;
mod input;
mod keywords;
mod output;
mod progress;
mod replace;
mod search;
mod segment;
mod settings;
mod tokenize;
mod train;

use std::process::ExitCode;

use clap::{Args, Parser};

use self::settings::Settings;

/// Segments, tokenizes and searches mixed Traditional Chinese, Simplified Chinese and Japanese.
#[derive(Parser)]
#[command(name = "tantivy-han", version)]
enum Command {
    /// Cut each line into words, as written and with punctuation
    Segment(WithSettings<segment::Arguments>),
    /// Print the tokens that an index would get for each line
    Tokenize(WithSettings<tokenize::Arguments>),
    /// Print the key words and phrases of each line, the best first
    Keywords(WithSettings<keywords::Arguments>),
    /// Create or update an index of files and folders
    Index(WithSettings<index::Arguments>),
    /// Search an index, a folder, or the lines of a file
    Search(WithSettings<search::Arguments>),
    /// Learn a compiled dictionary from segmented text
    Train(WithSettings<train::Arguments>),
    /// Score a dictionary against segmented text
    Eval(WithSettings<eval::Arguments>),
}

// As global options, a `--user-dict` after the subcommand would silently undo one before it.
#[derive(Args)]
struct WithSettings<A: Args> {
    #[command(flatten)]
    arguments: A,
    #[command(flatten)]
    settings: Settings,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Segment(it) => segment::run(&it.arguments, &it.settings),
        Command::Tokenize(it) => tokenize::run(&it.arguments, &it.settings),
        Command::Keywords(it) => keywords::run(&it.arguments, &it.settings),
        Command::Index(it) => index::run(&it.arguments, &it.settings),
        Command::Search(it) => search::run(&it.arguments, &it.settings),
        Command::Train(it) => train::run(&it.arguments, &it.settings),
        Command::Eval(it) => eval::run(&it.arguments, &it.settings),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}
