//! How a text lies in an index: its fields, their tokenizers, and the record of those.

mod analyzer;
mod filters;
mod fingerprint;
mod han_field;
mod layout;
mod options;
mod registered;
mod stop_words;
mod tokenizers;

pub(super) use self::analyzer::{Analyzer, FieldAnalyzers};
pub(super) use self::filters::WithoutSymbols;
pub use self::fingerprint::{check_fingerprint, record_fingerprint};
pub use self::han_field::HanField;
pub use self::options::FieldOptions;
pub(super) use self::registered::{register_dictionary, registered_dictionary};
pub use self::stop_words::stop_words;
pub(super) use self::tokenizers::analyzers;
pub(super) use crate::tokenizer::BREAK;
