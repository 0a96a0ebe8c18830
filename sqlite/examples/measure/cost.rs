//! Space and time, beside FTS5's own `trigram`.

use std::path::Path;
use std::time::Instant;

use rusqlite::Connection;
use tantivy_han::Segmenter;

use crate::data::{Collection, Question};
use crate::substrings::quote;
use crate::{Result, index, remix, top_ten};

const PASSAGES: usize = 100_000;
/// Of each collection.
const QUESTIONS: usize = 30;
const TRIGRAM: usize = 3;

pub fn measure(directory: &Path) -> Result<()> {
    let read = |name| Collection::read(directory, name);
    let collections = [read("drcd")?, read("cmrc")?, read("jsquad")?];
    let passages = remix::passages(collections.iter().map(|it| &it.passages));
    let passages = Vec::from_iter(passages.take(PASSAGES));
    let questions = collections.iter().flat_map(|it| {
        let sample = it.questions.iter().step_by(it.questions.len().div_ceil(QUESTIONS));
        sample.map(|Question { as_written, .. }| as_written.as_str())
    });
    let questions = Vec::from_iter(questions);
    // `trigram` cannot seek a shorter word.
    let keywords = Vec::from_iter(questions.iter().filter_map(|question| {
        let keywords = Segmenter::new().keywords(question, 3).into_iter().map(|it| it.text);
        keywords.into_iter().find(|it| it.chars().count() >= TRIGRAM)
    }));

    for tokenizer in ["han", "trigram"] {
        let folder = tempfile::tempdir()?;
        let connection = Connection::open(folder.path().join("passages.db"))?;
        let start = Instant::now();
        index(&connection, tokenizer, &passages)?;
        let seconds = start.elapsed().as_secs_f64();
        let megabytes = size(&connection)?;
        println!("{tokenizer}: {megabytes:.1} MB without the texts, indexed in {seconds:.1} s");
        // Sentences that repeat have few distinct trigrams, which makes that index smaller.
        let unmixed = Connection::open_in_memory()?;
        index(&unmixed, tokenizer, &collections.each_ref().map(|it| &it.passages[..]).concat())?;
        println!("{tokenizer}: {:.2} MB for the passages as they are", size(&unmixed)?);

        let time = |label, expression, texts: &[&str], prepare: fn(&str) -> String| {
            let mut times = Vec::new();
            for text in texts.iter().copied().map(prepare) {
                let start = Instant::now();
                top_ten(&connection, expression, &text)?;
                times.push(start.elapsed());
            }
            times.sort();
            println!("{tokenizer}: {label}, median {:.2?}", times[times.len() / 2]);
            Result::Ok(())
        };
        time("a keyword as a phrase", "?", &keywords, quote)?;
        if tokenizer == "han" {
            time("a keyword", "han_query(?)", &keywords, str::to_owned)?;
            time("a question", "han_query(?)", &questions, str::to_owned)?;
        } else {
            time("a question", "?", &questions, any_trigram)?;
        }
    }
    Ok(())
}

/// The megabytes of the merged index.
fn size(connection: &Connection) -> Result<f64> {
    connection.execute("INSERT INTO t(t) VALUES ('optimize')", [])?;
    let sum = "SELECT sum(pgsize) / 1e6 FROM dbstat WHERE name IN ('t_data', 't_idx', 't_docsize')";
    Ok(connection.query_row(sum, [], |row| row.get(0))?)
}

fn any_trigram(text: &str) -> String {
    let chars = Vec::from_iter(text.chars());
    Vec::from_iter(chars.windows(TRIGRAM).map(|it| quote(&String::from_iter(it)))).join(" OR ")
}
