//! The cost of each keystroke, beside that of the finished keyword.

use std::time::Instant;

use fastrand::Rng;
use tantivy::Searcher;
use tantivy::collector::TopDocs;
use tantivy_han::search::HanQueryParser;

use crate::Result;
use crate::library::{LAYOUTS, Library};

const KEYWORDS: usize = 300;
const ROUNDS: usize = 3;

pub fn measure(passages: &[String]) -> Result<()> {
    let mut rng = Rng::with_seed(2);
    let mut draw = |is_wanted: fn(char) -> bool| {
        let keywords = std::iter::repeat_with(|| keyword(passages, is_wanted, &mut rng));
        Vec::from_iter(keywords.flatten().take(KEYWORDS))
    };
    let sets = [("Any", draw(char::is_alphanumeric)), ("Latin", draw(|c| c.is_ascii_alphabetic()))];

    println!(
        "\n| Keywords | Layout | Sounds | Keyword, ms | Keystroke, ms | Ratio | Empty pages |"
    );
    println!("|---|---|---|--:|--:|--:|--:|");
    for (layout, is_compact) in LAYOUTS {
        let Library { searcher, as_written, by_sound } = Library::new(passages, is_compact)?;
        for (name, keywords) in &sets {
            let keystrokes = Vec::from_iter(keywords.iter().flat_map(|keyword| {
                keyword.char_indices().map(|(at, c)| keyword[..at + c.len_utf8()].to_owned())
            }));
            for (sounds, parser) in [("off", &as_written), ("on", &by_sound)] {
                let (whole, _) = mean_time(&searcher, parser, keywords)?;
                let unfinished = parser.clone().with_prefix(true);
                let (each, empty) = mean_time(&searcher, &unfinished, &keystrokes)?;
                let ratio = each / whole;
                println!(
                    "| {name} | {layout} | {sounds} | {whole:.3} | {each:.3} | {ratio:.1} | {empty} |"
                );
            }
        }
    }
    Ok(())
}

/// Two to six wanted characters from a random place, and the rest of a Latin word that they end in.
fn keyword(passages: &[String], is_wanted: fn(char) -> bool, rng: &mut Rng) -> Option<String> {
    let chars = Vec::from_iter(rng.choice(passages)?.chars());
    let is_inside_run = |at: usize| {
        at > 0
            && chars.get(at - 1..=at).is_some_and(|it| it.iter().all(char::is_ascii_alphanumeric))
    };
    let start = rng.usize(..chars.len());
    let end = (start + rng.usize(2..=6)..).find(|&end| !is_inside_run(end))?;
    let keyword = chars.get(start..end).filter(|it| it.iter().copied().all(is_wanted))?;
    (!is_inside_run(start)).then(|| keyword.iter().collect())
}

/// The mean milliseconds to parse a query and collect ten hits, and how many queries have none.
/// Each keeps its best time, as the machine's speed drifts.
fn mean_time(
    searcher: &Searcher,
    parser: &HanQueryParser,
    queries: &[String],
) -> Result<(f64, usize)> {
    let (mut times, mut empty) = (vec![f64::INFINITY; queries.len()], 0);
    for round in 0..ROUNDS {
        for (query, time) in queries.iter().zip(&mut times) {
            let (start, top) = (Instant::now(), TopDocs::with_limit(10).order_by_score());
            let hits = searcher.search(&parser.parse_best(query)?, &top)?;
            *time = time.min(start.elapsed().as_secs_f64() * 1e3);
            empty += usize::from(round == 0 && hits.is_empty());
        }
    }
    Ok((times.iter().sum::<f64>() / times.len() as f64, empty))
}
