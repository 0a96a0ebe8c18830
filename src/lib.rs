//! A tantivy tokenizer for mixed Chinese and Japanese text.

mod candidates;
mod decoder;
mod dictionary;
mod error;
mod kind;
mod normalize;
mod segmenter;
mod tokenizer;
#[cfg(feature = "train")]
pub mod train;
mod user;

pub use dictionary::Dictionary;
pub use error::{Error, Result};
pub use kind::Kind;
pub use normalize::normalize;
pub use segmenter::{Segmenter, Word, Words};
pub use tokenizer::{Form, HanTokenStream, HanTokenizer, Mode, Options};
pub use user::{UserDictionary, UserDictionaryBuilder, UserWord};
