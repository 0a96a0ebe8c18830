//! Scores keywords against those that the authors of abstracts chose, beside jieba's TF-IDF.
//!
//! ```sh
//! cargo run --release -p benches --example keywords -- DATA/keywords/csl.tsv
//! ```
//!
//! A line of the file is a text, a tab, and its keywords with `_` between them.

use std::collections::HashSet;
use std::error::Error;
use std::{env, fs};

use jieba_rs::{Jieba, KeywordExtract, TfIdf};
use tantivy_han::Segmenter;

const LIMIT: usize = 5;

struct Abstract<'a> {
    text: &'a str,
    keywords: HashSet<String>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("give a file of texts and their keywords")?;
    let file = fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let abstracts = (file.lines().map(parse).collect::<Option<Vec<_>>>())
        .filter(|abstracts| !abstracts.is_empty())
        .ok_or_else(|| format!("{path}: expected lines of a text, a tab and keywords"))?;

    println!("{} texts, the first {LIMIT} keywords of each\n", abstracts.len());
    println!("| | Precision | Recall | F1 |\n|---|--:|--:|--:|");
    let segmenter = Segmenter::new();
    report("tantivy-han", &abstracts, |text| {
        segmenter.keywords(text, LIMIT).iter().map(|it| it.text.to_lowercase()).collect()
    });
    let (jieba, tf_idf) = (Jieba::new(), TfIdf::default());
    report("jieba-rs, TF-IDF", &abstracts, |text| {
        let keywords = tf_idf.extract_keywords(&jieba, text, LIMIT, Vec::new());
        keywords.iter().map(|it| it.keyword.to_lowercase()).collect()
    });
    Ok(())
}

fn parse(line: &str) -> Option<Abstract<'_>> {
    let (text, keywords) = line.split_once('\t')?;
    Some(Abstract { text, keywords: keywords.split('_').map(str::to_lowercase).collect() })
}

/// A keyword is right if it is exactly one of the authors', in any case. Counts are over all texts.
fn report(name: &str, abstracts: &[Abstract], extract: impl Fn(&str) -> HashSet<String>) {
    let (mut right, mut given, mut wanted) = (0, 0, 0);
    for Abstract { text, keywords } in abstracts {
        let found = extract(text);
        right += found.intersection(keywords).count();
        given += found.len();
        wanted += keywords.len();
    }
    let share = |whole: usize| right as f64 / whole as f64;
    let (precision, recall, f1) = (share(given), share(wanted), 2.0 * share(given + wanted));
    println!("| {name} | {precision:.3} | {recall:.3} | {f1:.3} |");
}
