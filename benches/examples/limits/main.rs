//! Times the costliest queries that the limits allow, and highlighting on repetitive text.
//! Then it measures the memory of a long query. With the argument `memory`, it does only that.
//! With `DATA_DIR PASSAGES`, it times queries of common characters on that many passages.
//!
//! ```sh
//! cargo run --release -p benches --example limits
//! ```

mod common_terms;
mod memory;
#[path = "../../common/remix.rs"]
mod remix;

use std::error::Error;
use std::time::Instant;

use tantivy::collector::{Count, TopDocs};
use tantivy::schema::Schema;
use tantivy::{Index, TantivyDocument, TantivyError};
use tantivy_han::search::{FieldOptions, HanField, HanQueryParser, Highlighter};

/// A name, and the `n`th piece of a query that goes on up to the limit.
type Shape = (&'static str, fn(usize) -> String);

const SHAPES: [Shape; 22] = [
    ("boosted prefixes", |n| format!("第1*^{n} ")),
    ("distinct prefixes", |n| format!("第{n}* OR ")),
    ("one prefix after many heads", |n| format!("第{}號1* OR ", 10_000 + n)),
    ("boosted words", |n| format!("第^{n} ")),
    ("boosted runs", |n| format!("第號^{n} ")),
    ("a chain", |_| "第 OR ".into()),
    ("required words", |_| "+第 ".into()),
    ("groups", |_| "(第號)".into()),
    ("quotations", |_| "「第」".into()),
    ("slops", |n| if n <= 500 { format!("「第號」~{n} ") } else { " ".into() }),
    ("one long slop", |n| {
        if n == 1 { format!("「{}」~9999", "第，".repeat(500)) } else { " ".into() }
    }),
    ("distinct groups", |n| format!("(第號 -{n})")),
    ("distinct coverage nodes", |n| format!("(第號{n} 「第」)OR")),
    ("ordinary terms", |n| if n == 1 { "GRAMS:(".into() } else { "第 ".into() }),
    ("ordinary phrases", |n| if n == 1 { "GRAMS:(".into() } else { "第號 OR 第,號 OR ".into() }),
    ("exclusions", |_| "-號第 ".into()),
    ("one run", |_| "第".into()),
    ("inflected words", |n| {
        format!("第{n}號の{}", ["りんごを読んだ", "ヴィオラは寒かった"][n % 2])
    }),
    ("parts of numbers", |n| format!("{} OR ", 100 + n % 900)),
    ("sounds", |n| ["d", "h", "di ", "hao ", "yi"][n % 5].into()),
    ("ranges", |n| if n <= 256 { format!("GRAMS:>0{n} ") } else { " ".into() }),
    ("nested sides", |n| format!("{}第 OR 號{}", "(".repeat(n % 30), ")".repeat(n % 30))),
];

fn main() -> Result<(), Box<dyn Error>> {
    match &Vec::from_iter(std::env::args().skip(1))[..] {
        [] => time().and_then(|()| memory::measure()),
        [data, passages] => common_terms::time(data.as_ref(), passages.parse()?),
        [part] if part == "memory" => memory::measure(),
        _ => Err("usage: limits [memory | DATA_DIR PASSAGES]".into()),
    }
}

fn time() -> Result<(), Box<dyn Error>> {
    let mut parsers = Vec::new();
    for is_compact in [false, true] {
        let mut schema = Schema::builder();
        let options = FieldOptions::default().with_compact(is_compact);
        let body = HanField::declare_with(&mut schema, "body", options);
        let index = Index::create_in_ram(schema.build());
        tantivy_han::register(&index);
        let mut writer = index.writer_with_num_threads(1, 15_000_000)?;
        for number in 10_000..14_200 {
            let mut document = TantivyDocument::new();
            body.add_text(&mut document, format!("第{number}號"));
            writer.add_document(document)?;
        }
        writer.commit()?;
        let parser =
            HanQueryParser::new(&index, [body])?.with_loose_spelling(true).with_sound(true);
        println!("compact: {is_compact}");
        search(&index, &parser, body)?;
        parsers.push((parser, body));
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!("{}", status.lines().find(|line| line.starts_with("VmHWM")).unwrap_or_default());
    parsers.iter().try_for_each(|(parser, body)| highlight(parser, *body))
}

fn search(index: &Index, parser: &HanQueryParser, body: HanField) -> Result<(), Box<dyn Error>> {
    let (searcher, schema) = (index.reader()?.searcher(), index.schema());
    for (name, piece) in SHAPES {
        let pieces = (1..).map(|n| piece(n).replace("GRAMS", schema.get_field_name(body.grams())));
        let chars = pieces.flat_map(|piece| Vec::from_iter(piece.chars()));
        let typed = String::from_iter(chars.take(HanQueryParser::MAX_CHARS));
        print!("  {name:28}");
        for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
            let start = Instant::now();
            let all = (TopDocs::with_limit(10).order_by_score(), Count);
            let outcome = match searcher.search(&parse(parser, &typed)?, &all) {
                Ok((_, hits)) => format!("{hits:4} hits"),
                Err(TantivyError::InvalidArgument(_)) => "  refused".into(),
                Err(error) => return Err(error.into()),
            };
            print!(" {:6.3} s, {outcome}", start.elapsed().as_secs_f64());
        }
        println!();
    }
    Ok(())
}

fn highlight(parser: &HanQueryParser, body: HanField) -> Result<(), Box<dyn Error>> {
    let many = String::from_iter((1..130).map(|length| "哈".repeat(length) + " "));
    for (name, typed) in [("one long run", "哈".repeat(4000)), ("runs of every length", many)] {
        let highlighter = Highlighter::new(&parser.parse_best(&typed)?, body);
        print!("  highlighting {name:21}");
        for length in [100_000, 1_000_000] {
            let (text, start) = ("哈".repeat(length), Instant::now());
            std::hint::black_box(highlighter.snippet(&text));
            print!(" {:6.3} s for {length}", start.elapsed().as_secs_f64());
        }
        println!();
    }
    Ok(())
}
