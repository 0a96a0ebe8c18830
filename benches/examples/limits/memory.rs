//! The peak memory of a long query that a long document contains.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use peak_alloc::PeakAlloc;
use tantivy::collector::{Count, TopDocs};
use tantivy::schema::Schema;
use tantivy::{Index, TantivyDocument};
use tantivy_han::search::{FieldOptions, HanField, HanQueryParser, Highlighter};

/// The system's figure would hide whatever fits in the memory that indexing has freed.
#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const DOCUMENT_BYTES: usize = 7_700_000;
const QUERY_CHARS: usize = 5000;

pub fn measure() -> Result<(), Box<dyn Error>> {
    let text = document();
    let middle = text.chars().count() / 2;
    let typed = String::from_iter(text.chars().skip(middle).take(QUERY_CHARS));
    for is_compact in [false, true] {
        let mut schema = Schema::builder();
        let options = FieldOptions::default().with_stored(false).with_compact(is_compact);
        let body = HanField::declare_with(&mut schema, "body", options);
        let index = Index::create_in_ram(schema.build());
        tantivy_han::register(&index);
        let mut writer = index.writer_with_num_threads(1, 200_000_000)?;
        let mut document = TantivyDocument::new();
        body.add_text(&mut document, &text);
        writer.add_document(document)?;
        writer.commit()?;
        writer.wait_merging_threads()?;
        let (searcher, parser) = (index.reader()?.searcher(), HanQueryParser::new(&index, [body])?);

        println!("{QUERY_CHARS} characters of {DOCUMENT_BYTES} bytes, compact: {is_compact}");
        for (name, query) in [
            ("parse", parser.parse(&typed)?),
            ("parse, quoted", parser.parse(&format!("\"{typed}\""))?),
            ("parse_best", parser.parse_best(&typed)?),
        ] {
            let all = (TopDocs::with_limit(10).order_by_score(), Count);
            let (_, hits) = report(name, || searcher.search(&query, &all))?;
            assert_eq!(hits, 1, "the document contains the query");
        }
        let query = parser.parse_best(&typed)?;
        report("snippet", || black_box(Highlighter::new(&query, body).snippet(&text)));
    }
    Ok(())
}

/// Clauses of the sample in a random order, so that each term has many positions.
fn document() -> String {
    let clauses = include_str!("../../common/sample.txt").split(|c: char| !c.is_alphanumeric());
    let clauses = Vec::from_iter(clauses.filter(|clause| !clause.is_empty()));
    let (mut text, mut rng) = (String::new(), Rng::with_seed(1));
    while text.len() < DOCUMENT_BYTES {
        text += clauses[rng.usize(..clauses.len())];
        text.push('，');
    }
    text
}

/// Prints the time that `run` takes, and the most that it adds to the heap.
fn report<T>(name: &str, run: impl FnOnce() -> T) -> T {
    HEAP.reset_peak_usage();
    let (before, start) = (HEAP.current_usage(), Instant::now());
    let result = run();
    let added = HEAP.peak_usage().saturating_sub(before) as f64 / 1e6;
    println!("  {name:28} {:6.3} s, {added:6.1} MB", start.elapsed().as_secs_f64());
    result
}
