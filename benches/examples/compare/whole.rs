//! Whether a document that holds the whole query comes first, as typed or in another spelling.

use std::collections::HashSet;
use std::path::Path;

use fastrand::Rng;
use tantivy_han::{Segmenter, normalize};

use crate::Result;
use crate::data::{Collection, read_texts};
use crate::engine::{Engine, Entry};
use crate::set_up::SetUp;
use crate::table::Table;

const SETS: [&str; 2] = ["drcd", "jsquad"];
const STRETCHES: usize = 1000;
/// One surname, in two spellings that share only a character.
const TYPED: &str = "斉藤";
const WRITTEN: &str = "斎藤";

pub fn measure(directory: &Path, set_ups: &[SetUp], collections: &[Collection]) -> Result<Table> {
    let mut table = Table::new("The first hit");
    let names = read_texts(&directory.join("names/japanese-full-names.txt"))?;
    for &set_up in set_ups {
        for Collection { name, passages, .. } in
            collections.iter().filter(|it| SETS.contains(&it.name))
        {
            let cases = draw_stretches(passages).map(|it| (it.to_owned(), it));
            let holds = |hit: &str, stretch: &str| normalize(hit).contains(&normalize(stretch));
            let cell = share_right(set_up, passages, cases, holds)?;
            table.put(&format!("Holds a stretch of 2 to 5 words, {name}"), set_up, cell);
        }
        let known = HashSet::<_>::from_iter(names.iter().map(|name| normalize(name)));
        let cases = names.iter().filter_map(|name| {
            let given = name.strip_prefix(WRITTEN).filter(|given| !given.is_empty())?;
            let typed = format!("{TYPED}{given}");
            (!known.contains(&normalize(&typed))).then_some((typed, &**name))
        });
        let cell =
            share_right(set_up, &names, cases, |hit, name| normalize(hit) == normalize(name))?;
        table.put(&format!("Is {WRITTEN} with the given name typed after {TYPED}"), set_up, cell);
    }
    Ok(table)
}

/// Each case is a query, and what `is_right` is given after the first hit.
fn share_right<'a>(
    set_up: SetUp,
    texts: &[String],
    cases: impl Iterator<Item = (String, &'a str)>,
    is_right: impl Fn(&str, &str) -> bool,
) -> Result<String> {
    let (engine, mut right, mut all) = (Engine::build(set_up, texts, None)?, 0, 0);
    for (typed, wanted) in cases {
        let hits = engine.places(engine.top_ten(&engine.query(Entry::Usual, &typed)?)?)?;
        right += u32::from(hits.first().is_some_and(|&hit| is_right(&texts[hit], wanted)));
        all += 1;
    }
    Ok(format!("{:.1}% of {all}", 100.0 * f64::from(right) / f64::from(all)))
}

/// Words that follow each other, with nothing between them.
fn draw_stretches(passages: &[String]) -> impl Iterator<Item = &str> {
    let (segmenter, mut rng) = (Segmenter::new(), Rng::with_seed(5));
    let draw = move || {
        let (passage, count) = (&passages[rng.usize(..passages.len())], rng.usize(2..=5));
        let words = Vec::from_iter(segmenter.segment(passage).map(|word| word.range()));
        let first = rng.usize(..=words.len().checked_sub(count)?);
        let stretch = &passage[words[first].start..words[first + count - 1].end];
        stretch.chars().all(char::is_alphanumeric).then_some(stretch)
    };
    std::iter::repeat_with(draw).flatten().take(STRETCHES)
}
