//! Compares set-ups of this crate with `tantivy-jieba` and tantivy's `NgramTokenizer`, and prints
//! the table of `docs/comparison.md`, which also says what `DATA_DIR` holds.
//!
//! ```sh
//! cargo run --release -p benches --example compare -- DATA_DIR
//! ```

mod cost;
mod data;
mod engine;
mod ranking;
mod recall;
#[path = "../../common/remix.rs"]
mod remix;
#[path = "../../../tests/common/substrings.rs"]
mod substrings;

use std::path::PathBuf;
use std::process::ExitCode;

use self::cost::Workload;
use self::data::{Collection, Judged};
use self::engine::SetUp;

const USAGE: &str = "usage: compare DATA_DIR [PASSAGES] [--only ranking|recall|cost] [--on-disk] \
                     [--set-ups jieba,ngrams,words,full,compact]";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A row's label, and one set-up's figure for it.
type Figure = (String, String);

struct Arguments {
    directory: PathBuf,
    /// How many the costs are measured on.
    passages: usize,
    only: Option<String>,
    is_on_disk: bool,
    set_ups: Vec<SetUp>,
}

fn main() -> ExitCode {
    let result = read_arguments().ok_or(USAGE.into()).and_then(|arguments| compare(&arguments));
    result.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn read_arguments() -> Option<Arguments> {
    let mut words = std::env::args().skip(1);
    let directory = PathBuf::from(words.next()?).join("retrieval");
    let set_ups = SetUp::ALL.into();
    let mut all =
        Arguments { directory, passages: 100_000, only: None, is_on_disk: false, set_ups };
    let set_up = |name: &str| {
        let names = ["jieba", "ngrams", "words", "full", "compact"];
        Some(SetUp::ALL[names.iter().position(|&it| it == name)?])
    };
    while let Some(word) = words.next() {
        match &*word {
            "--only" => {
                all.only =
                    Some(words.next().filter(|it| ["ranking", "recall", "cost"].contains(&&**it))?)
            }
            "--on-disk" => all.is_on_disk = true,
            "--set-ups" => {
                all.set_ups = words.next()?.split(',').map(set_up).collect::<Option<_>>()?
            }
            count => all.passages = count.parse().ok().filter(|&count| count > 0)?,
        }
    }
    Some(all)
}

fn compare(arguments: &Arguments) -> Result<()> {
    let Arguments { directory, passages, only, is_on_disk, set_ups } = arguments;
    let read = |name| Collection::read(directory, name);
    let collections = [read("drcd")?, read("cmrc")?, read("jsquad")?];
    let workload = Workload::new(&collections, *passages);
    if *is_on_disk {
        let [set_up] = set_ups[..] else { return Err("--on-disk takes one of --set-ups".into()) };
        print_table(set_ups, &[workload.on_disk(set_up)?]);
        return Ok(());
    }

    let is_wanted = |part| only.as_ref().is_none_or(|only| only == part);
    let mut columns = vec![Vec::new(); set_ups.len()];
    for (&set_up, column) in set_ups.iter().zip(&mut columns) {
        eprintln!("measuring {}", set_up.name());
        if is_wanted("ranking") {
            for name in ["qbqtc", "qtr"] {
                column.extend(ranking::of_short_queries(set_up, &Judged::read(directory, name)?)?);
            }
            for collection in &collections {
                column.extend(ranking::of_questions(set_up, collection)?);
            }
        }
        if is_wanted("recall") {
            column.extend(recall::measure(set_up, &collections)?);
        }
    }
    if is_wanted("cost") {
        columns.iter_mut().zip(workload.in_memory(set_ups)?).for_each(|(all, it)| all.extend(it));
    }
    print_table(set_ups, &columns);
    Ok(())
}

fn print_table(set_ups: &[SetUp], columns: &[Vec<Figure>]) {
    println!("| | {} |", Vec::from_iter(set_ups.iter().map(|it| it.name())).join(" | "));
    println!("|---|{}", "--:|".repeat(columns.len()));
    for (row, (label, _)) in columns[0].iter().enumerate() {
        let figures = Vec::from_iter(columns.iter().map(|column| column[row].1.as_str()));
        println!("| {label} | {} |", figures.join(" | "));
    }
}
