//! How well a set-up ranks.

use std::collections::HashMap;

use tantivy::collector::Count;

use crate::Result;
use crate::arguments::Arguments;
use crate::data::{Collection, Judged, Question};
use crate::engine::{Engine, Entry};
use crate::table::{Table, all_and_held_out, mean};

const RECORD_SETS: [&str; 7] =
    ["amagasaki", "stard", "drcd", "jsquad", "offices.name", "offices.address", "offices.both"];

pub fn measure(arguments: &Arguments, collections: &[Collection]) -> Result<Table> {
    let Arguments { directory, sets, set_ups, entries, .. } = arguments;
    let mut table = Table::new("All queries / held out");
    for &name in sets {
        eprintln!("ranking {name}");
        let set_ups = set_ups.iter().copied().filter(|set_up| set_up.reads(name));
        if let Some(collection) = collections.iter().find(|it| it.name == name) {
            for set_up in set_ups {
                let engine = Engine::build(set_up, &collection.passages, None)?;
                entries.iter().try_for_each(|&it| answer(&engine, it, collection, &mut table))?;
            }
        } else {
            let judged = Judged::read(&directory.join("retrieval"), name)?;
            for set_up in set_ups {
                let engine = Engine::build(set_up, &judged.passages, None)?;
                entries.iter().try_for_each(|&it| grade(&engine, it, &judged, &mut table))?;
            }
        }
    }
    Ok(table)
}

/// On records of a title and a text.
pub fn measure_records(Arguments { directory, set_ups, .. }: &Arguments) -> Result<Table> {
    let mut table = Table::new("nDCG@10, all queries / held out");
    for name in RECORD_SETS {
        eprintln!("ranking records of {name}");
        let judged = Judged::read_records(&directory.join("fields"), name)?;
        for &set_up in set_ups.iter().filter(|it| it.reads(name)) {
            for boost in [3.0, 1.0] {
                let engine = Engine::of_records(set_up, &judged.passages, boost)?;
                let cell = all_and_held_out(&gains(&engine, Entry::Usual, &judged)?, mean_score);
                table.put(&format!("{name}, {boost}:1"), set_up, cell);
            }
        }
    }
    Ok(table)
}

/// For questions that one passage answers.
fn answer(engine: &Engine, entry: Entry, collection: &Collection, table: &mut Table) -> Result<()> {
    let mut put = |suffix, wording: fn(&Question) -> &str| {
        let reciprocal_rank = |question: &Question| {
            let hits = engine.places(engine.top_ten(&engine.query(entry, wording(question))?)?)?;
            let rank = hits.iter().position(|&passage| passage == question.passage);
            Ok(rank.map_or(0.0, |rank| 1.0 / (rank + 1) as f64))
        };
        let ranks = collection.questions.iter().map(reciprocal_rank).collect::<Result<Vec<_>>>()?;
        let label = format!("MRR@10, {}{}{suffix}", collection.name, entry.suffix());
        table.put(&label, engine.set_up, all_and_held_out(&ranks, mean_score));
        Ok(())
    };
    put("", |it| &it.as_written).and_then(|()| put(", other script", |it| &it.in_other_script))
}

/// For queries with graded passages.
fn grade(engine: &Engine, entry: Entry, judged: &Judged, table: &mut Table) -> Result<()> {
    let count = |(typed, _): &(String, _)| {
        Ok(engine.searcher.search(&engine.query(entry, typed)?, &Count)?)
    };
    let counts = judged.queries.iter().map(count).collect::<Result<Vec<_>>>()?;
    let gains = gains(engine, entry, judged)?;
    for (measure, cell) in [
        ("nDCG@10", all_and_held_out(&gains, mean_score)),
        ("No hit", all_and_held_out(&counts, share_of_zeros)),
        ("Median hits", all_and_held_out(&counts, median)),
    ] {
        table.put(&format!("{measure}, {}{}", judged.name, entry.suffix()), engine.set_up, cell);
    }
    Ok(())
}

fn gains(engine: &Engine, entry: Entry, judged: &Judged) -> Result<Vec<f64>> {
    let gain = |(typed, grades): &(String, _)| {
        Ok(normalized_gain(&engine.places(engine.top_ten(&engine.query(entry, typed)?)?)?, grades))
    };
    judged.queries.iter().map(gain).collect()
}

/// nDCG of ten `hits`, with the grade as gain.
fn normalized_gain(hits: &[usize], grades: &HashMap<usize, f64>) -> f64 {
    let discounted = |gains: Vec<f64>| {
        (2..12).zip(gains).map(|(place, gain)| gain / f64::from(place).log2()).sum::<f64>()
    };
    let mut ideal = Vec::from_iter(grades.values().copied());
    ideal.sort_by(|a, b| b.total_cmp(a));
    let found = hits.iter().map(|hit| grades.get(hit).copied().unwrap_or(0.0));
    discounted(found.collect()) / discounted(ideal).max(f64::MIN_POSITIVE)
}

fn mean_score(scores: Vec<f64>) -> String {
    format!("{:.4}", mean(&scores))
}

fn share_of_zeros(counts: Vec<usize>) -> String {
    let zeros = counts.iter().filter(|&&count| count == 0).count();
    format!("{:.1}%", 100.0 * zeros as f64 / counts.len() as f64)
}

fn median(mut counts: Vec<usize>) -> String {
    counts.sort_unstable();
    counts.get(counts.len() / 2).map_or_else(String::new, usize::to_string)
}
