//! Measures how well typos are forgiven, and what a search as the user types costs. It prints the
//! tables of `docs/spellings.md`.
//!
//! ```sh
//! cargo run --release -p benches --example typos -- DATA_DIR [PASSAGES]
//! ```
//!
//! `DATA_DIR/retrieval` holds `typos.words.tsv`, and the `.docs.txt` of `typos`, `jsquad`, `qbqtc`,
//! `drcd` and `cmrc`. Times are taken on `PASSAGES` passages, 100,000 by default, or not at all
//! with 0. Each miss is named on standard error.

#[path = "../sounds/library.rs"]
mod library;
#[path = "../../common/remix.rs"]
mod remix;
mod slips;
mod typing;

use std::path::Path;

use tantivy::collector::TopDocs;
use tantivy_han::normalize;

use self::library::{LAYOUTS, Library};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A word as it was typed, and as it was meant.
struct Typo {
    typed: String,
    meant: String,
}

fn main() -> Result<()> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let (directory, count) = match &arguments[..] {
        [directory] => (Path::new(directory), 100_000),
        [directory, count] => (Path::new(directory), count.parse()?),
        _ => return Err("usage: typos DATA_DIR [PASSAGES]".into()),
    };
    let read = |name: &str| -> Result<Vec<String>> {
        let path = directory.join("retrieval").join(name);
        let text = std::fs::read_to_string(&path).map_err(|it| format!("{}: {it}", path.display()));
        Ok(text?.lines().map(Into::into).collect())
    };
    let typo = |line: &String| {
        line.split_once('\t')
            .map(|(typed, meant)| Typo { typed: typed.into(), meant: meant.into() })
    };
    let (health, jsquad, qbqtc) =
        (read("typos.docs.txt")?, read("jsquad.docs.txt")?, read("qbqtc.docs.txt")?);
    let sets = [
        ("Chinese", &health, read("typos.words.tsv")?.iter().filter_map(typo).collect()),
        ("Katakana", &jsquad, slips::katakana(&jsquad)),
        ("Latin", &qbqtc, slips::latin(&qbqtc)),
    ];

    println!("| Words | Layout | First hit is right | Corrected rightly | Right word left alone |");
    println!("|---|---|--:|--:|--:|");
    for (name, passages, typos) in &sets {
        for (layout, is_compact) in LAYOUTS {
            let library = Library::new(passages, is_compact)?;
            println!("| {name} | {layout} | {} |", quality(&library, passages, typos)?);
        }
    }
    if count > 0 {
        let collections = [read("drcd.docs.txt")?, read("cmrc.docs.txt")?, jsquad];
        typing::measure(&Vec::from_iter(remix::passages(&collections).take(count)))?;
    }
    Ok(())
}

fn quality(library: &Library, passages: &[String], typos: &[Typo]) -> Result<String> {
    let Library { searcher, by_sound: parser, .. } = library;
    let (mut found, mut corrected, mut left_alone) = (0, 0, 0);
    for Typo { typed, meant } in typos {
        let query = parser.parse_best(typed)?;
        let hits = searcher.search(&query, &TopDocs::with_limit(1).order_by_score())?;
        let first = hits.first().map(|(_, address)| normalize(&passages[address.doc_id as usize]));
        let correction = query.correction(searcher)?;
        if first.is_some_and(|text| text.contains(&normalize(meant))) {
            found += 1;
        } else {
            eprint!("{typed} for {meant} ({}), ", correction.as_deref().unwrap_or("-"));
        }
        corrected += usize::from(correction.as_ref() == Some(meant));
        match parser.parse_best(meant)?.correction(searcher)? {
            Some(wrong) => eprint!("{meant} became {wrong}, "),
            None => left_alone += 1,
        }
    }
    eprintln!();
    let percent = |part: usize| 100.0 * part as f64 / typos.len() as f64;
    let [found, corrected, left_alone] = [found, corrected, left_alone].map(percent);
    Ok(format!("{found:.1}% | {corrected:.1}% | {left_alone:.1}%"))
}
