//! Indexing into tantivy, with positions, on one thread.

use tantivy::schema::{IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::tokenizer::TextAnalyzer;
use tantivy::{Index, doc};
use tantivy_han::{HanTokenizer, Mode};
use tantivy_jieba::JiebaTokenizer;

use crate::race::Races;

const MEMORY_BUDGET: usize = 50_000_000;

pub fn race(races: &mut Races, set: &str, lines: &[&str]) {
    let ours = HanTokenizer::new(Mode::Words).into();
    let peer = JiebaTokenizer::with_search_mode(false).into();
    let index = |analyzer| index(analyzer, lines).expect("indexing in memory succeeds");
    let bytes = lines.iter().map(|line| line.len()).sum();
    if races.run(
        ("indexing Words", set),
        bytes,
        || _ = index(&ours),
        "tantivy-jieba",
        || _ = index(&peer),
    ) {
        let [ours, peer] =
            [&ours, &peer].map(|analyzer| size(&index(analyzer)).expect("the index opens"));
        println!("index of {set}: {ours} bytes, and {peer} with tantivy-jieba\n");
    }
}

fn index(analyzer: &TextAnalyzer, lines: &[&str]) -> tantivy::Result<Index> {
    let indexing = TextFieldIndexing::default()
        .set_tokenizer("raced")
        .set_index_option(IndexRecordOption::WithFreqsAndPositions);
    let mut schema = Schema::builder();
    let body = schema.add_text_field("body", TextOptions::default().set_indexing_options(indexing));
    let index = Index::create_in_ram(schema.build());
    index.tokenizers().register("raced", analyzer.clone());
    let mut writer = index.writer_with_num_threads(1, MEMORY_BUDGET)?;
    for &line in lines {
        writer.add_document(doc!(body => line))?;
    }
    writer.commit()?;
    Ok(index)
}

fn size(index: &Index) -> tantivy::Result<u64> {
    Ok(index.reader()?.searcher().space_usage()?.total().get_bytes())
}
