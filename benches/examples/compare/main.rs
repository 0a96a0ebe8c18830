//! Compares set-ups of this crate with its peers, and prints the tables of `docs/comparison.md`,
//! which also says what `DATA_DIR` holds. `--help` lists the ways to run a part.
//!
//! ```sh
//! cargo run --release -p benches --example compare -- DATA_DIR
//! ```

mod arguments;
mod base_forms;
mod cost;
mod data;
mod engine;
#[path = "../../common/ipadic.rs"]
mod ipadic;
mod long_text;
mod precision;
mod ranking;
mod recall;
#[path = "../../common/remix.rs"]
mod remix;
mod set_up;
#[path = "../../../tests/common/substrings.rs"]
mod substrings;
mod table;
mod timing;
mod whole;

use std::process::ExitCode;

use self::arguments::{Arguments, Part};
use self::data::Collection;
use self::set_up::SetUp;
use self::table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match Arguments::read().and_then(|arguments| compare(&arguments)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(arguments: &Arguments) -> Result<()> {
    let read = |name| Collection::read(&arguments.directory.join("retrieval"), name);
    let collections = [read("drcd")?, read("cmrc")?, read("jsquad")?];
    // The other parts mix the languages, so they leave out a set-up for Japanese alone.
    let mut general = arguments.set_ups.clone();
    general.retain(|&set_up| set_up != SetUp::Vibrato);
    for part in &arguments.parts {
        let table: Table = match part {
            Part::Ranking => ranking::measure(arguments, &collections)?,
            Part::Records => ranking::measure_records(arguments)?,
            Part::Whole => whole::measure(&arguments.directory, &general, &collections)?,
            Part::Precision => precision::measure(&arguments.set_ups, &collections)?,
            Part::Recall => recall::measure(&general, &collections)?,
            Part::Cost => cost::measure(arguments, &general, &collections)?,
            Part::LongText => long_text::measure(arguments.rounds, &general, &collections)?,
        };
        println!("{table}");
    }
    Ok(())
}
