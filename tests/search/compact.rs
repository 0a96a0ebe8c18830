//! The same tests, on the compact layout.

#![allow(clippy::duplicate_mod)]

#[path = "best.rs"]
mod best;
#[path = "cases.rs"]
mod cases;
#[path = "fields.rs"]
mod fields;
#[path = "filters.rs"]
mod filters;
#[path = "highlight.rs"]
mod highlight;
#[path = "limits.rs"]
mod limits;
#[path = "loose.rs"]
mod loose;
#[path = "oracle.rs"]
mod oracle;
#[path = "prefix.rs"]
mod prefix;
#[path = "properties.rs"]
mod properties;
#[path = "pruning.rs"]
mod pruning;
#[path = "questions.rs"]
mod questions;
#[path = "radicals.rs"]
mod radicals;
#[path = "ranking.rs"]
mod ranking;
#[path = "records.rs"]
mod records;
#[path = "reference.rs"]
mod reference;
#[path = "reopen.rs"]
mod reopen;
#[path = "segments.rs"]
mod segments;
#[path = "sound.rs"]
mod sound;
#[path = "support.rs"]
mod support;
#[path = "synonyms.rs"]
mod synonyms;
#[path = "syntax.rs"]
mod syntax;
#[path = "tokenizers.rs"]
mod tokenizers;
#[path = "typos.rs"]
mod typos;
#[path = "values.rs"]
mod values;
#[path = "visibility.rs"]
mod visibility;
#[path = "whole_syntax/mod.rs"]
mod whole_syntax;

const IS_COMPACT: bool = true;
