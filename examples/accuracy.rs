//! Measures the built-in dictionary on names and across scripts. `docs/measurements.md` explains.
//!
//! ```text
//! accuracy marked FILE...           lines of left context, name and right context, between tabs
//! accuracy persons CORPUS [LIST]... a corpus that labels persons, and lists of known names
//! accuracy scripts FILE CONVERTED   the same lines in two scripts
//! ```

use std::collections::HashSet;
use std::error::Error;
use std::process::ExitCode;

use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy_han::train::Corpus;
use tantivy_han::{HanTokenizer, Kind, Mode, Segmenter, files, normalize};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let outcome = match *Vec::from_iter(arguments.iter().map(String::as_str)) {
        ["marked", ref files @ ..] if !files.is_empty() => {
            files.iter().try_for_each(|it| marked(it))
        }
        ["persons", corpus, ref lists @ ..] => persons(corpus, lists),
        ["scripts", one, other] => scripts(one, other),
        _ => Err(
            "usage: accuracy marked FILE... | persons CORPUS [LIST]... | scripts FILE CONVERTED"
                .into(),
        ),
    };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn read(path: &str) -> Result<String> {
    Ok(files::read_to_string(path, None)?)
}

fn report(what: &str, outcomes: &[bool]) {
    let hits = outcomes.iter().filter(|&&hit| hit).count();
    println!("{what}: {:.4} ({hits} of {})", hits as f64 / outcomes.len() as f64, outcomes.len());
}

fn marked(path: &str) -> Result<()> {
    let (segmenter, mut outcomes) = (Segmenter::new(), Vec::new());
    for (index, line) in read(path)?.lines().enumerate() {
        let [left, name, right] = *Vec::from_iter(line.split('\t')) else {
            return Err(format!("{path}: line {}: expected three columns", index + 1).into());
        };
        let (text, range) = ([left, name, right].concat(), left.len()..left.len() + name.len());
        outcomes.push(segmenter.segment(&text).any(|word| word.range() == range));
    }
    report(&format!("{path}: names that are exactly one word"), &outcomes);
    Ok(())
}

fn persons(path: &str, lists: &[&str]) -> Result<()> {
    let mut listed = HashSet::new();
    for list in lists {
        listed.extend(read(list)?.split_whitespace().map(normalize));
    }
    let segmenter = Segmenter::new();
    let (mut full, mut unlisted, mut reported) = (Vec::new(), Vec::new(), Vec::new());
    for sentence in Corpus::parse(&read(path)?)?.sentences() {
        let names = segmenter.segment(sentence.text()).filter(|word| word.kind.is_name());
        let names = Vec::from_iter(names);
        for person in sentence.persons() {
            if sentence.words().filter(|word| person.contains(&word.start)).count() == 2 {
                let is_found = names.iter().any(|name| name.range() == person);
                full.push(is_found);
                if !listed.contains(&normalize(&sentence.text()[person])) {
                    unlisted.push(is_found);
                }
            }
        }
        for name in names.iter().filter(|name| name.kind != Kind::ForeignName) {
            reported
                .push(sentence.persons().any(|it| it.start <= name.start && name.end <= it.end));
        }
    }
    report("recall of full names", &full);
    report("recall of full names in no list", &unlisted);
    report("Chinese and Japanese names that lie within a labelled person", &reported);
    Ok(())
}

fn scripts(one: &str, other: &str) -> Result<()> {
    let mut tokenizer = HanTokenizer::new(Mode::Words);
    let mut tokens = |line: &str| {
        let mut tokens = HashSet::new();
        tokenizer
            .token_stream(line)
            .process(&mut |it| _ = tokens.insert((it.text.clone(), it.position)));
        tokens
    };
    let (one, other) = (read(one)?, read(other)?);
    if one.lines().count() != other.lines().count() {
        return Err("the two files differ in their number of lines".into());
    }
    let mut outcomes = Vec::new();
    for (line, converted) in one.lines().zip(other.lines()) {
        let converted = tokens(converted);
        outcomes.extend(tokens(line).iter().map(|token| converted.contains(token)));
    }
    report("tokens with the same term and position", &outcomes);
    Ok(())
}
