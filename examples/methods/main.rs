//! Trains four published segmentation methods and this crate's decoder on one corpus, and
//! prints their scores as a Markdown table. `README.md` here discusses the results.

mod common;
mod decoder;
mod experiment;
mod goh;
mod lin;
mod lu;
mod matching;
mod nakagawa;

use std::process::ExitCode;
use std::{env, fs};

use tantivy_han::train::Corpus;

use crate::experiment::{Experiment, Row, Split};

const USAGE: &str = "\
usage: methods CORPUS [--converted CORPUS] [--held-out] [METHOD]...

  CORPUS       a sentence of word/tag items on each line; every fifth line is the test set
  --converted  the same corpus in the other script, to test Lin's variant groups on
  --held-out   leave the test set out and score on every fifth training line, to try settings
  METHOD       matching, goh, lu, nakagawa, lin or decoder; all of them by default";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Trains a method and scores each of its variations.
type Method = fn(&Experiment) -> Result<Vec<Row>>;

const METHODS: [(&str, Method); 6] = [
    ("matching", |experiment| Ok(matching::rows(experiment))),
    ("goh", |experiment| Ok(goh::rows(experiment))),
    ("lu", |experiment| Ok(lu::rows(experiment))),
    ("nakagawa", |experiment| Ok(nakagawa::rows(experiment))),
    ("lin", |experiment| Ok(lin::rows(experiment))),
    ("decoder", decoder::rows),
];

fn main() -> ExitCode {
    match Options::parse(env::args().skip(1)).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: Options) -> Result<()> {
    let split = |path: &str| read(path, options.held_out).map_err(|why| format!("{path}: {why}"));
    let converted = options.converted.as_deref().map(split).transpose()?;
    let experiment = Experiment::new(split(&options.corpus)?, converted)?;
    eprintln!("{}", experiment.split);

    let mut rows = Vec::new();
    for (name, method) in options.methods {
        eprintln!("training {name}");
        rows.extend(method(&experiment)?);
    }
    println!("{}", Row::HEADER);
    rows.iter().for_each(|row| println!("{row}"));
    Ok(())
}

fn read(path: &str, held_out: bool) -> Result<Split> {
    let split = Split::new(&Corpus::parse(&fs::read_to_string(path)?)?)?;
    if held_out { Split::new(&split.train) } else { Ok(split) }
}

#[derive(Default)]
struct Options {
    corpus: String,
    converted: Option<String>,
    held_out: bool,
    methods: Vec<(&'static str, Method)>,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let corpus = arguments.next().filter(|path| !path.starts_with('-')).ok_or(USAGE)?;
        let mut options = Self { corpus, ..Self::default() };
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--converted" => options.converted = Some(arguments.next().ok_or(USAGE)?),
                "--held-out" => options.held_out = true,
                name => match METHODS.iter().find(|method| method.0 == name) {
                    Some(&method) => options.methods.push(method),
                    None => return Err(format!("unknown argument {name:?}\n\n{USAGE}").into()),
                },
            }
        }
        if options.methods.is_empty() {
            options.methods = METHODS.into();
        }
        Ok(options)
    }
}
