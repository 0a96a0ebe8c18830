//! `tantivy-han keywords`

use std::num::NonZeroUsize;

use crate::failure::Outcome;
use crate::input::Input;
use crate::output::{Format, Row};
use crate::settings::{Settings, count};

#[derive(clap::Args)]
pub struct Arguments {
    /// Texts, one a line, where - is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<Input>,
    /// The most keywords to print for a line
    #[arg(long, value_name = "N", default_value = "10", value_parser = count)]
    limit: NonZeroUsize,
    /// Keywords between tabs, or an array of {text, start, end, score} with byte offsets in the line
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, settings: &Settings) -> Outcome {
    let segmenter = settings.segmenter(settings.dictionary()?)?;
    arguments.inputs.iter().try_for_each(|input| {
        input.answer_lines(settings.encoding, |line, out| {
            let mut row = Row::start(out, arguments.format)?.with_tabs();
            for keyword in segmenter.keywords(line, arguments.limit.get()) {
                row.push(keyword.text, &keyword)?;
            }
            Ok(row.finish()?)
        })
    })
}
