//! Measures how often a word or a value finds itself in another spelling. It prints the table of
//! `docs/spellings.md`.
//!
//! ```sh
//! cargo run --release -p benches --example written -- DATA_DIR [SET]...
//! ```
//!
//! `DATA_DIR/written` holds the `.docs.txt` and `.judgments.tsv` of each set.

#[allow(dead_code, reason = "no query here is by sound")]
#[path = "../sounds/library.rs"]
mod library;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use tantivy::collector::{DocSetCollector, TopDocs};

use self::library::{LAYOUTS, Library};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SETS: [&str; 3] = ["japanese", "values", "addresses"];
/// The queries of `values` come in blocks of one size, one for each of these.
const KINDS_OF_VALUE: [&str; 7] =
    ["dates", "eras", "ordinals", "amounts", "shares", "times", "street numbers"];

struct Query {
    text: String,
    /// The places of its right lines.
    right: BTreeSet<u32>,
}

fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let (directory, chosen) = arguments.split_first().ok_or("usage: written DATA_DIR [SET]...")?;
    println!("| Set | Layout | First hit is right | No hit | `parse` finds it | Its wrong hits |");
    println!("|---|---|--:|--:|--:|--:|");
    for set in SETS.iter().filter(|set| chosen.is_empty() || chosen.iter().any(|it| it == *set)) {
        let read = |suffix: &str| {
            let path = Path::new(directory).join(format!("written/{set}.{suffix}"));
            std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
        };
        let lines = Vec::from_iter(read("docs.txt")?.lines().map(String::from));
        let queries = queries(&read("judgments.tsv")?)?;
        for (layout, is_compact) in LAYOUTS {
            let library = Library::new(&lines, is_compact)?;
            println!("| {set} | {layout} | {} |", quality(&library, &queries)?);
            let blocks = queries.chunks(queries.len().div_ceil(KINDS_OF_VALUE.len()));
            for (kind, queries) in KINDS_OF_VALUE.iter().zip(blocks).filter(|_| *set == "values") {
                println!("| {set}: {kind} | {layout} | {} |", quality(&library, queries)?);
            }
        }
    }
    Ok(())
}

/// In the order of the file.
fn queries(judgments: &str) -> Result<Vec<Query>> {
    let (mut queries, mut places) = (Vec::new(), BTreeMap::new());
    for row in judgments.lines() {
        let [text, line, _] = Vec::from_iter(row.split('\t'))[..] else {
            return Err(format!("not a query, a line and a grade: {row}").into());
        };
        let place = *places.entry(text).or_insert_with(|| {
            queries.push(Query { text: text.into(), right: BTreeSet::new() });
            queries.len() - 1
        });
        queries[place].right.insert(line.parse::<u32>()?.saturating_sub(1));
    }
    Ok(queries)
}

fn quality(library: &Library, queries: &[Query]) -> Result<String> {
    let parser = library.as_written.clone().with_loose_spelling(true);
    let (mut first, mut empty, mut found, mut hits, mut wrong) = (0, 0, 0, 0, 0);
    for Query { text, right } in queries {
        let top = TopDocs::with_limit(1).order_by_score();
        let best = library.searcher.search(&parser.parse_best(text)?, &top)?;
        first += usize::from(best.iter().any(|(_, address)| right.contains(&address.doc_id)));
        empty += usize::from(best.is_empty());

        let all = library.searcher.search(&parser.parse(text)?, &DocSetCollector)?;
        let right_hits = all.iter().filter(|address| right.contains(&address.doc_id)).count();
        found += usize::from(right_hits > 0);
        hits += all.len();
        wrong += all.len() - right_hits;
    }
    let percent = |part: usize, whole: usize| format!("{:.1}%", 100.0 * part as f64 / whole as f64);
    let [first, empty, found] = [first, empty, found].map(|part| percent(part, queries.len()));
    Ok(format!("{first} | {empty} | {found} | {}", percent(wrong, hits)))
}
