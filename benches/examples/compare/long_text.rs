//! What one snippet of a long text costs, against tokenizing that text for all its fields.

use std::hint::black_box;

use crate::Result;
use crate::data::Collection;
use crate::engine::Engine;
use crate::set_up::SetUp;
use crate::table::{Table, mean};
use crate::timing::{self, best_times};

const CHARS_PER_COLLECTION: usize = 117_000;
const QUERIES_PER_COLLECTION: usize = 2;

pub fn measure(rounds: usize, set_ups: &[SetUp], collections: &[Collection]) -> Result<Table> {
    let text = String::from_iter(collections.iter().flat_map(|collection| {
        let chars = collection.passages.iter().flat_map(|it| it.chars().chain(['\n']));
        chars.take(CHARS_PER_COLLECTION)
    }));
    let mut table = Table::new("One long text (times tokenizing it: mean, worst)");
    for &set_up in set_ups {
        let engine = Engine::build(set_up, [&text], None)?;
        if !engine.can_highlight() {
            continue;
        }
        let tokenizing = best_times(rounds, &[&engine], &[&text], |engine, text| {
            engine.tokenize(text, |_, term| _ = black_box(term))
        })?[0][0];
        let label = format!("Tokenizing {} characters, ms", text.chars().count());
        table.put(&label, set_up, format!("{tokenizing:.1}"));

        for (kind, queries) in timing::queries(collections, QUERIES_PER_COLLECTION) {
            let times = &best_times(rounds, &[&engine], &queries, |engine, typed| {
                engine.highlight(&*engine.rewritten(typed)?, [&*text])
            })?[0];
            let (mean, worst) = (mean(times), times.iter().copied().fold(0.0, f64::max));
            let cell = format!("{mean:.1} ({:.2}×, {:.2}×)", mean / tokenizing, worst / tokenizing);
            table.put(&format!("{kind}'s snippet, ms"), set_up, cell);
        }
    }
    Ok(table)
}
