//! The lines of a file, indexed in memory.

use serde::Serialize;
use tantivy_han::index::{HanIndex, HanIndexBuilder};

use crate::failure::Failure;
use crate::input::Input;
use crate::progress::Progress;
use crate::settings::Settings;

#[derive(Serialize)]
struct Line<'a> {
    /// Its number, counted from 1.
    id: usize,
    text: &'a str,
}

pub fn index(
    input: &Input,
    settings: &Settings,
    builder: HanIndexBuilder,
) -> Result<HanIndex, Failure> {
    let index = builder.in_memory()?;
    let progress = Progress::bytes(input.size());
    let mut reader = input.lines(settings.encoding, &progress)?;
    let (mut batch, mut id) = (index.batch(), 0);
    while let Some(text) = reader.next_line().map_err(|error| input.blame(error))? {
        id += 1;
        // Blank lines would lower the mean length, and change every score.
        if !text.trim().is_empty() {
            batch.add(Line { id, text })?;
        }
    }
    drop(reader);
    drop(progress);
    let _progress = Progress::spinner("indexing");
    batch.commit()?;
    Ok(index)
}
