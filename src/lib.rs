//! A tantivy tokenizer for mixed Chinese and Japanese text.

mod candidates;
mod decoder;
mod dictionary;
mod error;
#[cfg(feature = "files")]
pub mod files;
mod kind;
mod normalize;
#[cfg(test)]
#[path = "../tests/common/random_text.rs"]
mod random_text;
#[cfg(feature = "tantivy")]
pub mod search;
mod segmenter;
mod tokenizer;
#[cfg(feature = "train")]
pub mod train;
mod user;
mod vector;

pub use dictionary::Dictionary;
pub use error::{Error, Result};
pub use kind::Kind;
pub use normalize::normalize;
#[cfg(feature = "tantivy")]
pub use search::{register, register_with};
pub use segmenter::{Segmenter, Word, Words};
pub use tokenizer::{Drift, Fingerprint, Form, HanTokenStream, HanTokenizer, Mode, Options};
pub use user::{UserDictionary, UserDictionaryBuilder, UserWord};
