//! Queries as long as the limits allow, made of the characters that most passages have.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::time::Instant;
use std::{fs, iter};

use tantivy::collector::{Count, TopDocs};
use tantivy::schema::Schema;
use tantivy::{Index, Searcher, TantivyDocument};
use tantivy_han::search::{HanField, HanQuery, HanQueryParser, QueryError};

use crate::remix;

/// A name, a text to repeat, and how often. `A` is the next character in order of frequency, `B`
/// and `C` run through the pairs of the commonest, `1` is the commonest, and `N` is a number.
/// `M` and `D` run through the months and their days.
const SHAPES: [(&str, &str, usize); 27] = [
    ("everything", "* ", usize::MAX),
    ("everything, boosted", "*^N OR ", usize::MAX),
    ("one required character", "+1 ", usize::MAX),
    ("one quoted character", "「1」", usize::MAX),
    ("one run", "1", usize::MAX),
    ("characters", "A", usize::MAX),
    ("characters apart", "A ", usize::MAX),
    ("any character", "A OR ", usize::MAX),
    ("pairs", "BC", usize::MAX),
    ("any quoted pair", "「BC」OR", usize::MAX),
    ("excluded pairs", "-BC ", usize::MAX),
    ("groups", "(1 -N)", usize::MAX),
    ("groups of free words", "(BC 「1」)OR", usize::MAX),
    ("any prefix", "BN* OR ", usize::MAX),
    ("any number", "N OR ", usize::MAX),
    ("any two characters", "(B C)OR", usize::MAX),
    ("any quoted number and pair", "「N」OR「BC」OR", usize::MAX),
    ("pairs apart", "BC ", usize::MAX),
    ("years", "十N年 ", usize::MAX),
    ("dates", "M月D日 ", usize::MAX),
    ("any date", "M月D日 OR ", usize::MAX),
    ("required alternatives", "(1 OR N)", usize::MAX),
    ("required phrases", "(「一個」OR N)", usize::MAX),
    ("long groups", "(BCBCBCBCBCBCBCBCBCBCBCBCBCBCBCBC「1」)OR", usize::MAX),
    ("slops", "「B，C」~9 OR ", 333),
    ("one slop of repeats", "1，", 498),
    ("one slop of a few repeats", "1，", 12),
];

pub fn time(data: &Path, count: usize) -> Result<(), Box<dyn Error>> {
    let read = |name| fs::read_to_string(data.join(format!("retrieval/{name}.docs.txt")));
    let texts = [read("drcd")?, read("cmrc")?, read("jsquad")?];
    let sets = texts.each_ref().map(|it| Vec::from_iter(it.lines().map(str::to_owned)));
    let mut schema = Schema::builder();
    let body = HanField::compact(&mut schema, "body");
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);
    let mut writer = index.writer_with_num_threads(1, 1_000_000_000)?;
    for passage in remix::passages(&sets).take(count) {
        let mut document = TantivyDocument::new();
        body.add_text(&mut document, passage);
        writer.add_document(document)?;
    }
    writer.commit()?;
    let (searcher, parser) = (index.reader()?.searcher(), HanQueryParser::new(&index, [body])?);

    let mut counts = BTreeMap::<char, usize>::new();
    let is_han = |c: &char| ('一'..='鿿').contains(c);
    tantivy_han::normalize(&texts[0])
        .chars()
        .filter(is_han)
        .for_each(|c| *counts.entry(c).or_default() += 1);
    let mut commonest = Vec::from_iter(counts.keys().copied());
    commonest.sort_by_key(|c| Reverse(counts[c]));
    let passages =
        String::from_iter(texts[0].chars().filter(is_han).take(HanQueryParser::MAX_CHARS));
    let prose = texts[2].chars().filter(|c| !"()\"「」『』（）-:*".contains(*c));
    let japanese = String::from_iter(prose.take(HanQueryParser::MAX_CHARS));
    let queries = SHAPES.iter().map(|&(name, piece, times)| {
        let piece = |n: usize| {
            String::from_iter(piece.chars().map(|c| match c {
                'A' => commonest[n % commonest.len()].to_string(),
                'B' => commonest[n % 70].to_string(),
                'C' => commonest[n / 70].to_string(),
                '1' => commonest[0].to_string(),
                'N' => n.to_string(),
                'M' => (1 + n % 12).to_string(),
                'D' => (1 + n / 12 % 28).to_string(),
                c => c.to_string(),
            }))
        };
        let pieces = Vec::from_iter((0..times.min(HanQueryParser::MAX_CHARS)).map(piece));
        match name.starts_with("one slop") {
            true => (name, vec![format!("「{}」~9999", pieces.concat())]),
            false => (name, pieces),
        }
    });
    println!(
        "{:28} most seconds (and most characters run) for ten hits and a count: parse, parse_best",
        ""
    );
    let pasted = [("pasted text", vec![passages]), ("pasted Japanese", vec![japanese])];
    for (name, pieces) in queries.chain(pasted) {
        let run = |chars: usize| -> Vec<Outcome> {
            // Half a piece might be a word that no passage has.
            let mut length = 0;
            let typed = String::from_iter(pieces.iter().map(String::as_str).take_while(|piece| {
                length += piece.chars().count();
                length <= chars
            }));
            Vec::from_iter(WAYS.iter().map(|way| way.run(&parser, &searcher, &typed)))
        };
        // What is refused at full length is slowest just short of that.
        let lengths = iter::successors(Some(HanQueryParser::MAX_CHARS), |it| Some(it * 3 / 4));
        let mut slowest = [(0.0, 0); WAYS.len()];
        for chars in lengths.take_while(|&it| it > 0) {
            let outcomes = run(chars);
            for (slowest, outcome) in slowest.iter_mut().zip(&outcomes) {
                slowest.0 = outcome.seconds.max(slowest.0);
                slowest.1 = slowest.1.max(if outcome.is_refused { 0 } else { chars });
            }
            if !outcomes.iter().any(|it| it.is_refused) {
                break;
            }
        }
        let cells = slowest.map(|(seconds, chars)| format!(" {seconds:6.3} ({chars:5})"));
        println!("{name:28}{}", cells.concat());
    }
    Ok(())
}

struct Way {
    parse: fn(&HanQueryParser, &str) -> Result<HanQuery, QueryError>,
    is_count: bool,
}

const WAYS: [Way; 4] = [
    Way { parse: HanQueryParser::parse, is_count: false },
    Way { parse: HanQueryParser::parse, is_count: true },
    Way { parse: HanQueryParser::parse_best, is_count: false },
    Way { parse: HanQueryParser::parse_best, is_count: true },
];

struct Outcome {
    seconds: f64,
    is_refused: bool,
}

impl Way {
    fn run(&self, parser: &HanQueryParser, searcher: &Searcher, typed: &str) -> Outcome {
        let start = Instant::now();
        let is_run = (self.parse)(parser, typed).is_ok_and(|query| match self.is_count {
            true => searcher.search(&query, &Count).is_ok(),
            false => searcher.search(&query, &TopDocs::with_limit(10).order_by_score()).is_ok(),
        });
        Outcome { seconds: start.elapsed().as_secs_f64(), is_refused: !is_run }
    }
}
