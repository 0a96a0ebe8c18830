//! Reads a retrieval set.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use crate::Result;

pub struct Collection {
    pub name: &'static str,
    pub passages: Vec<String>,
    pub questions: Vec<Question>,
}

pub struct Question {
    /// The index of the passage that answers it.
    pub passage: usize,
    pub as_written: String,
    pub in_other_script: String,
}

impl Collection {
    pub fn read(directory: &Path, name: &'static str) -> Result<Self> {
        let questions = read_lines(&directory.join(format!("{name}.questions.tsv")), |line| {
            let mut columns = line.split('\t');
            Some(Question {
                passage: columns.next()?.parse::<usize>().ok()?.checked_sub(1)?,
                as_written: columns.next()?.into(),
                in_other_script: columns.next()?.into(),
            })
        })?;
        Ok(Self { name, passages: read_passages(directory, name)?, questions })
    }
}

/// Queries, with a grade for some of the passages.
pub struct Judged {
    pub name: String,
    pub passages: Vec<String>,
    /// In the order of their text, each with its grades by the index of the passage.
    pub queries: Vec<(String, HashMap<usize, f64>)>,
}

impl Judged {
    pub fn read(directory: &Path, name: &str) -> Result<Self> {
        Self::of(read_passages(directory, name)?, directory, name)
    }

    /// Each passage is a title, a tab and a text. `offices.name` has the records of `offices`.
    pub fn read_records(directory: &Path, name: &str) -> Result<Self> {
        let records = format!("{}.docs.tsv", name.split('.').next().unwrap_or(name));
        Self::of(read_texts(&directory.join(records))?, directory, name)
    }

    fn of(passages: Vec<String>, directory: &Path, name: &str) -> Result<Self> {
        let rows = read_lines(&directory.join(format!("{name}.judgments.tsv")), |line| {
            let mut columns = line.split('\t');
            let query = columns.next()?.to_owned();
            let passage = columns.next()?.parse::<usize>().ok()?.checked_sub(1)?;
            Some((query, passage, columns.next()?.parse().ok()?))
        })?;
        let mut queries = BTreeMap::<_, HashMap<_, _>>::new();
        for (query, passage, grade) in rows {
            queries.entry(query).or_default().insert(passage, grade);
        }
        let queries = queries.into_iter().collect();
        Ok(Self { name: name.into(), passages, queries })
    }
}

fn read_passages(directory: &Path, name: &str) -> Result<Vec<String>> {
    read_texts(&directory.join(format!("{name}.docs.txt")))
}

pub fn read_texts(path: &Path) -> Result<Vec<String>> {
    read_lines(path, |line| Some(line.to_owned()))
}

fn read_lines<T>(path: &Path, parse: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
    let name = path.display();
    let text = fs::read_to_string(path).map_err(|error| format!("{name}: {error}"))?;
    if text.trim().is_empty() {
        return Err(format!("{name} is empty").into());
    }
    (text.lines().zip(1..))
        .map(|(line, number)| {
            parse(line).ok_or_else(|| format!("{name}: bad line {number}").into())
        })
        .collect()
}
