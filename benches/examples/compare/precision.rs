//! The share of a keyword's hits that hold it.

use std::collections::BTreeSet;

use fastrand::Rng;
use tantivy::collector::DocSetCollector;
use tantivy_han::Segmenter;

use crate::Result;
use crate::data::Collection;
use crate::engine::{Engine, Entry};
use crate::set_up::SetUp;
use crate::table::{Table, all_and_held_out, mean};

const SETS: [&str; 2] = ["cmrc", "jsquad"];
const MAX_SENTENCES: usize = 5000;
const KEYWORDS: usize = 200;

pub fn measure(set_ups: &[SetUp], collections: &[Collection]) -> Result<Table> {
    let mut table = Table::new("All keywords / held out");
    for Collection { name, passages, .. } in collections.iter().filter(|it| SETS.contains(&it.name))
    {
        let sentences = passages.iter().flat_map(|it| it.split_inclusive(['。', '！', '？', '；']));
        let sentences = Vec::from_iter(sentences.take(MAX_SENTENCES));
        let keywords = draw_keywords(&sentences);
        for &set_up in set_ups.iter().filter(|set_up| set_up.reads(name)) {
            let engine = Engine::build(set_up, &sentences, None)?;
            let (mut precisions, mut recalls) = (Vec::new(), Vec::new());
            for keyword in &keywords {
                let query = engine.query(Entry::Usual, keyword)?;
                let hits = engine.places(engine.searcher.search(&query, &DocSetCollector)?)?;
                let right = hits.iter().filter(|&&hit| sentences[hit].contains(keyword)).count();
                let holders = sentences.iter().filter(|it| it.contains(keyword)).count();
                precisions.push(share(right, hits.len()));
                recalls.push(share(right, holders));
            }
            let subject = format!("{} sentences of {name}", sentences.len());
            for (measure, shares) in
                [("Hits that hold the keyword", precisions), ("Holders that are hits", recalls)]
            {
                let cell = all_and_held_out(&shares, mean_percentage);
                table.put(&format!("{measure}, {subject}"), set_up, cell);
            }
        }
    }
    Ok(table)
}

/// Distinct words of two Han characters, each as likely as any other.
fn draw_keywords<'t>(sentences: &[&'t str]) -> Vec<&'t str> {
    let segmenter = Segmenter::new();
    let words = sentences.iter().flat_map(|it| segmenter.segment(it).map(|word| &it[word.range()]));
    let is_han = |c| ('\u{4E00}'..='\u{9FFF}').contains(&c);
    let words = words.filter(|word| word.chars().count() == 2 && word.chars().all(is_han));
    let mut words = Vec::from_iter(BTreeSet::from_iter(words));
    Rng::with_seed(4).shuffle(&mut words);
    words.truncate(KEYWORDS);
    words
}

fn share(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}

/// A keyword without hits has no precision, and is left out.
fn mean_percentage(shares: Vec<Option<f64>>) -> String {
    format!("{:.1}%", 100.0 * mean(&Vec::from_iter(shares.into_iter().flatten())))
}
