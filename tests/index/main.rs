//! `HanIndex`, as a program uses it.

#![cfg(feature = "index")]

mod documents;
mod filters;
mod folder;
mod processes;
mod ranking;
mod reference;
mod released;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tantivy_han::index::{Filter, HanIndex, Search};
use tantivy_han::{HanTokenizer, UserDictionary};

fn document(id: impl Into<Value>) -> Value {
    json!({"id": id.into(), "text": "臺灣的圖書館"})
}

fn index_of(documents: impl IntoIterator<Item = Value>) -> HanIndex {
    let index = HanIndex::in_memory().unwrap();
    index.add(documents).unwrap();
    index
}

#[track_caller]
fn ids(search: Search<'_>) -> Vec<String> {
    search.run().unwrap().iter().map(|hit| hit.id().to_owned()).collect()
}

fn filter(json: Value) -> Filter {
    serde_json::from_value(json).unwrap()
}

fn with_word(word: &str) -> HanTokenizer {
    HanTokenizer::default().with_user_dictionary(UserDictionary::parse(word).unwrap())
}

/// The names of a folder's files, without the locks.
fn files(folder: &Path) -> BTreeSet<String> {
    let names = fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string());
    names.map(Result::unwrap).filter(|name| !name.ends_with(".lock")).collect()
}

/// Text that does not compress.
fn noise(random: &mut fastrand::Rng, chars: usize) -> String {
    (0..chars).map(|_| random.char('\u{4E00}'..'\u{9FA5}')).collect()
}
