//! Measures how often a word's sound finds its passage, and how long that takes. It prints the
//! tables of `docs/sounds.md`.
//!
//! ```sh
//! cargo run --release -p benches --example sounds -- DATA_DIR [PASSAGES]
//! ```
//!
//! `DATA_DIR/retrieval` holds the `.docs.txt` of `drcd`, `cmrc`, `jsquad` and `qbqtc`, with one
//! passage a line. The sounds come from others: `python3`, or `PYTHON`, must have `pypinyin`, and
//! vibrato needs the sources of IPADIC. Times are taken on `PASSAGES` passages, 100,000 by
//! default, or not at all with 0.

#[path = "../../common/ipadic.rs"]
mod ipadic;
mod library;
mod probes;
#[path = "../../common/remix.rs"]
mod remix;

use std::path::Path;
use std::time::Instant;

use tantivy::collector::{DocSetCollector, TopDocs};
use tantivy_han::normalize;
use tantivy_han::search::HanQueryParser;

use self::library::{LAYOUTS, Library};
use self::probes::Probe;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const TIMED_WORDS: usize = 300;

fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let (directory, count) = match &arguments[..] {
        [directory] => (Path::new(directory), 100_000),
        [directory, count] => (Path::new(directory), count.parse()?),
        _ => return Err("usage: sounds DATA_DIR [PASSAGES]".into()),
    };
    let read = |name: &str| -> Result<Vec<String>> {
        let path = directory.join(format!("retrieval/{name}.docs.txt"));
        let text = std::fs::read_to_string(&path);
        Ok(text
            .map_err(|error| format!("{}: {error}", path.display()))?
            .lines()
            .map(Into::into)
            .collect())
    };
    let collections = [read("drcd")?, read("cmrc")?, read("jsquad")?];
    let (chinese, japanese) = (collections[..2].concat(), &collections[2]);
    let sets = [
        ("Chinese words by pinyin", &chinese, probes::chinese(&chinese)?),
        ("Kanji words by kana", japanese, probes::japanese(japanese)?),
    ];

    println!("| Words | Layout | Find their passage | Hits without the word |\n|---|---|--:|--:|");
    for (name, passages, probes) in &sets {
        for (layout, is_compact) in LAYOUTS {
            let library = Library::new(passages, is_compact)?;
            println!("| {name} | {layout} | {} |", quality(&library, passages, probes)?);
        }
    }
    println!(
        "\n| Titles typed letter by letter | Some page is empty | The last is |\n|---|--:|--:|"
    );
    let titles = read("qbqtc")?;
    let starts = probes::title_starts(&titles)?;
    for (layout, is_compact) in LAYOUTS {
        println!("| {layout} | {} |", empty_pages(&Library::new(&titles, is_compact)?, &starts)?);
    }
    if count > 0 {
        println!(
            "\n| Words | Layout | As written, ms | By sound, ms | Ratio |\n|---|---|--:|--:|--:|"
        );
        let passages = Vec::from_iter(remix::passages(&collections).take(count));
        for (layout, is_compact) in LAYOUTS {
            let library = Library::new(&passages, is_compact)?;
            let slowest = slowest_query(&library)?;
            println!("| The slowest long query | {layout} | | {slowest:.0} | |");
            for (name, _, probes) in &sets {
                println!("| {name} | {layout} | {} |", speed(&library, &probes[..TIMED_WORDS])?);
            }
        }
    }
    Ok(())
}

/// Also names each word that misses its passage, on standard error.
fn quality(library: &Library, passages: &[String], probes: &[Probe]) -> Result<String> {
    let passages = Vec::from_iter(passages.iter().map(|passage| normalize(passage)));
    let (mut found, mut hits, mut strays) = (0, 0, 0);
    for Probe { passage, word, sound } in probes {
        let documents =
            library.searcher.search(&library.by_sound.parse(sound)?, &DocSetCollector)?;
        let documents = Vec::from_iter(documents.iter().map(|address| address.doc_id as usize));
        if documents.contains(passage) {
            found += 1;
        } else {
            eprint!("{word} {sound}, ");
        }
        let word = normalize(word);
        hits += documents.len();
        strays += documents.iter().filter(|&&hit| !passages[hit].contains(&word)).count();
    }
    eprintln!();
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    let (found, share) = (percent(found, probes.len()), percent(strays, hits));
    Ok(format!("{found:.1}% | {strays} of {hits} ({share:.0}%)"))
}

/// Also names each keystroke that finds nothing, on standard error.
fn empty_pages(library: &Library, probes: &[Probe]) -> Result<String> {
    let parser = library.by_sound.clone().with_prefix(true);
    let (mut on_the_way, mut at_the_end) = (0, 0);
    for Probe { word, sound, .. } in probes {
        let mut empty = Vec::new();
        for typed in (1..=sound.len()).filter_map(|end| sound.get(..end)) {
            let first = TopDocs::with_limit(1).order_by_score();
            if library.searcher.search(&parser.parse_best(typed)?, &first)?.is_empty() {
                eprint!("{word} {typed}, ");
                empty.push(typed);
            }
        }
        on_the_way += usize::from(!empty.is_empty());
        at_the_end += usize::from(empty.last() == Some(&sound.as_str()));
    }
    eprintln!();
    Ok(format!("{on_the_way} of {} | {at_the_end}", probes.len()))
}

/// The median times to parse a query and collect its ten best hits, taken by turns.
fn speed(library: &Library, probes: &[Probe]) -> Result<String> {
    let mut times = [Vec::new(), Vec::new()];
    for Probe { word, sound, .. } in probes {
        let turns = [(&library.as_written, word), (&library.by_sound, sound)];
        for (times, (parser, query)) in times.iter_mut().zip(turns) {
            let start = Instant::now();
            library
                .searcher
                .search(&parser.parse(query)?, &TopDocs::with_limit(10).order_by_score())?;
            times.push(start.elapsed());
        }
    }
    let [written, sounded] = times.map(|mut times| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    });
    Ok(format!("{written:.3} | {sounded:.3} | {:.1}", sounded / written))
}

/// The most milliseconds that a query takes which is as long as can be, and heard in many ways.
fn slowest_query(library: &Library) -> Result<f64> {
    let pieces = ["shi", "shi ", "s ", "zs ", "yishi ji ", "ㄕ", "こう", "こうし しょう ", "是shi"];
    let mut slowest = 0.0_f64;
    for piece in pieces {
        let query = piece.repeat(HanQueryParser::MAX_CHARS / piece.chars().count());
        let (start, best) = (Instant::now(), TopDocs::with_limit(10).order_by_score());
        library.searcher.search(&library.by_sound.parse(&query)?, &best)?;
        slowest = slowest.max(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(slowest)
}
