//! Measures how often the dictionary form of a Japanese verb or adjective finds its inflections.
//!
//! ```sh
//! cargo run --release -p benches --example inflections -- DATA_DIR [--misses]
//! ```

#[path = "../../common/ipadic.rs"]
mod ipadic;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{env, fs};

use tantivy::collector::DocSetCollector;
use tantivy::schema::Schema;
use tantivy::{Index, Searcher, TantivyDocument};
use tantivy_han::search::{FieldOptions, HanField, HanQueryParser};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const PASSAGES: usize = 500;

/// Where IPADIC finds one verb or adjective.
#[derive(Default)]
struct Word {
    /// The passages that have it in any form.
    passages: BTreeSet<u32>,
    inflections: Vec<Inflection>,
}

struct Inflection {
    passage: u32,
    /// The form and the word after it.
    text: String,
    /// Unlike the いる of 読んでいた, or れる.
    is_independent: bool,
}

fn main() -> Result<()> {
    let data = env::args_os().nth(1).ok_or("usage: inflections DATA_DIR [--misses]")?;
    let shows_misses = env::args_os().any(|argument| argument == "--misses");
    let path = PathBuf::from(data).join("retrieval/jsquad.docs.txt");
    let text = fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let passages = Vec::from_iter(text.lines().take(PASSAGES));
    let words = words(&ipadic::tokenizer().ok_or("this measurement needs IPADIC")?, &passages);

    println!("| Layout | Loose | Found | Independent words found | Hits that lack the word |");
    println!("|---|---|--:|--:|--:|");
    for (layout, is_compact) in [("full", false), ("compact", true)] {
        let (searcher, parser) = index(&passages, is_compact)?;
        for is_loose in [false, true] {
            let parser = parser.clone().with_loose_spelling(is_loose);
            let [found, independent, stray] =
                measure(&searcher, &parser, &words, shows_misses && is_loose)?;
            let loose = if is_loose { "on" } else { "off" };
            println!("| {layout} | {loose} | {found} | {independent} | {stray} |");
        }
    }
    Ok(())
}

/// The words that are inflected somewhere, by dictionary form.
fn words(tokenizer: &vibrato::Tokenizer, passages: &[&str]) -> BTreeMap<String, Word> {
    let mut words = BTreeMap::<String, Word>::new();
    let mut worker = tokenizer.new_worker();
    for (text, passage) in passages.iter().zip(0..) {
        worker.reset_sentence(text);
        worker.tokenize();
        for (index, token) in worker.token_iter().enumerate() {
            let features = Vec::from_iter(token.feature().split(','));
            let ["動詞" | "形容詞", role, _, _, _, _, base, ..] = features[..] else {
                continue;
            };
            let word = words.entry(base.into()).or_default();
            word.passages.insert(passage);
            if token.surface() != base && base != "*" {
                let next = worker.token((index + 1).min(worker.num_tokens() - 1));
                let text = text[token.range_byte().start..next.range_byte().end].into();
                word.inflections
                    .push(Inflection { passage, text, is_independent: role == "自立" });
            }
        }
    }
    words.retain(|_, word| !word.inflections.is_empty());
    words
}

/// One segment, in which a passage's ID is its place in `passages`.
fn index(passages: &[&str], is_compact: bool) -> Result<(Searcher, HanQueryParser)> {
    let mut schema = Schema::builder();
    let options = FieldOptions::default().with_compact(is_compact);
    let body = HanField::declare_with(&mut schema, "body", options);
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);
    let mut writer = index.writer_with_num_threads(1, 100_000_000)?;
    for passage in passages {
        let mut document = TantivyDocument::new();
        body.add_text(&mut document, passage);
        writer.add_document(document)?;
    }
    writer.commit()?;
    Ok((index.reader()?.searcher(), HanQueryParser::new(&index, [body])?))
}

/// The inflections that are found, the same of independent words, and the hits that lack the word.
fn measure(
    searcher: &Searcher,
    parser: &HanQueryParser,
    words: &BTreeMap<String, Word>,
    shows_misses: bool,
) -> Result<[Share; 3]> {
    let [mut found, mut independent, mut stray] = [Share::default(); 3];
    for (base, word) in words {
        let hits = searcher.search(&parser.parse(base)?, &DocSetCollector)?;
        let hits = BTreeSet::from_iter(hits.iter().map(|address| address.doc_id));
        hits.iter().for_each(|passage| stray.count(!word.passages.contains(passage)));
        for inflection in &word.inflections {
            let is_found = hits.contains(&inflection.passage);
            found.count(is_found);
            if inflection.is_independent {
                independent.count(is_found);
            }
            if shows_misses && !is_found {
                eprintln!("{base} misses {} on line {}", inflection.text, inflection.passage + 1);
            }
        }
    }
    Ok([found, independent, stray])
}

#[derive(Clone, Copy, Default)]
struct Share {
    part: u32,
    whole: u32,
}

impl Share {
    fn count(&mut self, is_in_part: bool) {
        self.part += u32::from(is_in_part);
        self.whole += 1;
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let percent = 100.0 * f64::from(self.part) / f64::from(self.whole);
        write!(formatter, "{percent:.1}% ({} of {})", self.part, self.whole)
    }
}
