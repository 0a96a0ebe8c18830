//! The search layer, on real tantivy indexes.

#![cfg(feature = "tantivy")]

mod best;
mod cases;
mod compact;
mod fields;
mod filters;
mod fingerprint;
mod highlight;
mod limits;
mod lone_fields;
mod loose;
mod oracle;
mod prefix;
mod properties;
mod pruning;
mod questions;
mod radicals;
mod ranking;
mod records;
mod reference;
mod reopen;
mod segments;
mod sound;
#[path = "../common/substrings.rs"]
mod substrings;
mod support;
mod synonyms;
mod syntax;
mod tokenizers;
mod typos;
mod values;
mod visibility;
mod whole_syntax;

const IS_COMPACT: bool = false;
