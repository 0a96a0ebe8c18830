//! Throughput beside the peers, one passage at a time. `docs/measurements.md` has the results.

#[path = "../common/mod.rs"]
mod common;
mod indexing;
#[path = "../common/ipadic.rs"]
mod ipadic;
mod race;

use std::hint::black_box;

use jieba_rs::Jieba;
use tantivy::tokenizer::{NgramTokenizer, TextAnalyzer};
use tantivy_han::{HanTokenizer, Mode, Segmenter};
use tantivy_jieba::JiebaTokenizer;

use crate::common::{Passages, drain};
use crate::race::Races;

const QUERY_CHARS: usize = 8;

fn main() {
    let mut races = Races::from_arguments();
    let jieba = Jieba::new();
    for passages in Passages::all() {
        let (set, text) = (&*passages.name, passages.text());
        let lines = Vec::from_iter(text.lines());
        let each = |action: &mut dyn FnMut(&str)| lines.iter().copied().for_each(action);
        let segment = |segmenter: &Segmenter| {
            each(&mut |line| segmenter.segment(line).for_each(|word| _ = black_box(word)));
        };
        let segmenter = Segmenter::new();

        races.run(
            ("segmenter", set),
            text.len(),
            || segment(&segmenter),
            "jieba-rs",
            || {
                each(&mut |line| _ = black_box(jieba.cut(line, true)));
            },
        );
        let mut words = HanTokenizer::new(Mode::Words);
        races.run(
            ("Words", set),
            text.len(),
            || each(&mut |line| drain(&mut words, line)),
            "jieba-rs",
            || each(&mut |line| _ = black_box(jieba.cut(line, true))),
        );
        if let Some(vibrato) = is_japanese(text).then(ipadic::tokenizer).flatten() {
            let mut worker = vibrato.new_worker();
            races.run(
                ("segmenter", set),
                text.len(),
                || segment(&segmenter),
                "vibrato",
                || {
                    each(&mut |line| {
                        worker.reset_sentence(line);
                        worker.tokenize();
                        worker.token_iter().for_each(|token| _ = black_box(token.surface()));
                    });
                },
            );
        }
        let plain = Segmenter::new().without_generators();
        races.run(
            ("segmenter", set),
            text.len(),
            || segment(&segmenter),
            "no generators",
            || segment(&plain),
        );

        let (mut ours, mut peer) = (HanTokenizer::new(Mode::Search), JiebaTokenizer::new());
        races.run(
            ("Search", set),
            text.len(),
            || each(&mut |line| drain(&mut ours, line)),
            "tantivy-jieba",
            || {
                each(&mut |line| drain(&mut peer, line));
            },
        );

        let mut ours = HanTokenizer::new(Mode::Grams);
        let mut peer = NgramTokenizer::all_ngrams(1, 2).expect("1 is at most 2");
        races.run(
            ("Grams", set),
            text.len(),
            || each(&mut |line| drain(&mut ours, line)),
            "NgramTokenizer",
            || {
                each(&mut |line| drain(&mut peer, line));
            },
        );

        race_queries(&mut races, set, &lines);
        indexing::race(&mut races, set, &lines);
    }
    races.finish();
}

/// tantivy's query parser clones the analyzer for each word.
fn race_queries(races: &mut Races, set: &str, lines: &[&str]) {
    let queries = Vec::from_iter(lines.iter().map(|line| {
        String::from_iter(line.chars().skip(line.chars().count() / 2).take(QUERY_CHARS))
    }));
    let parse_all = |analyzer: &TextAnalyzer| {
        for query in &queries {
            analyzer.clone().token_stream(query).process(&mut |token| _ = black_box(token));
        }
    };
    let (ours, peer) = (HanTokenizer::new(Mode::Search).into(), JiebaTokenizer::new().into());
    let bytes = queries.iter().map(String::len).sum();
    races.run(
        ("clone and query", set),
        bytes,
        || parse_all(&ours),
        "tantivy-jieba",
        || parse_all(&peer),
    );
}

fn is_japanese(text: &str) -> bool {
    text.chars().filter(|c| ('ぁ'..='ん').contains(c)).count() * 10 > text.chars().count()
}
