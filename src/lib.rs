//! A [tantivy] tokenizer for text that mixes Traditional Chinese, Simplified Chinese and
//! Japanese. 台湾 finds 臺灣, and 泷泽秀明 finds 滝沢秀明. The dictionary is built in.
//!
//! # Searching
//!
//! Start with `index::HanIndex`, which keeps your documents and searches them, with filters, facets,
//! sorts and snippets.
//!
//! For a tantivy schema of your own, the `search` module has fields, queries and highlighting, and
//! `register` gives an index this crate's tokenizers, such as `han`, `han_words` and `han_grams`.
//!
//! # Tokens
//!
//! Characters are folded before the text is cut, so every spelling gives the same tokens. Offsets
//! point at the text as written. A [`Mode`] chooses between words, words with their parts, and
//! grams.
//!
//! ```
//! use tantivy::tokenizer::{TokenStream, Tokenizer};
//! use tantivy_han::{HanTokenizer, Mode};
//!
//! let mut tokenizer = HanTokenizer::new(Mode::Words);
//! for text in ["國際經濟", "国际经济", "国際経済"] {
//!     let mut terms = Vec::new();
//!     tokenizer.token_stream(text).process(&mut |token| terms.push(token.text.clone()));
//!     assert_eq!(terms, ["國際", "經濟"]);
//! }
//! ```
//!
//! # Words
//!
//! A [`Segmenter`] needs no tantivy. It gives slices of the text, each with its [`Kind`].
//!
//! ```
//! use tantivy_han::{Kind, Segmenter};
//!
//! let segmenter = Segmenter::new();
//! let names = segmenter.segment("導演陳雅婷與滝沢秀明合作").filter(|word| word.kind.is_name());
//! assert_eq!(
//!     Vec::from_iter(names.map(|name| (name.text, name.kind))),
//!     [("陳雅婷", Kind::ChineseName), ("滝沢秀明", Kind::JapaneseName)]
//! );
//! ```
//!
//! A [`UserDictionary`] adds your own words and variants to either. A [`Fingerprint`] tells when
//! an index was built with other ones.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `tantivy` | yes | `register` and the `search` module, for tantivy 0.27 |
//! | `files` | yes | the `files` module: UTF-16, Big5, GBK, Shift_JIS and EUC-JP |
//! | `index` | no | the `index` module: `HanIndex` |
//! | `sound` | no | searching by pinyin, zhuyin, kana and romaji |
//! | `train` | no | the `train` module: corpora, the trainer and the scorer |
//! | `cli` | no | the `tantivy-han` command |
//!
//! The code is under MIT or Apache-2.0. The embedded dictionary is under CC BY-SA 4.0: see
//! `dict/NOTICE` in the package.
//!
//! [tantivy]: https://docs.rs/tantivy

mod candidates;
mod decoder;
mod dictionary;
mod error;
#[cfg(feature = "files")]
pub mod files;
mod frequency;
#[cfg(feature = "index")]
pub mod index;
mod keywords;
mod kind;
mod normalize;
#[cfg(all(doctest, feature = "index"))]
mod pages;
mod query;
#[cfg(test)]
#[path = "../tests/common/random_text.rs"]
mod random_text;
#[cfg(feature = "tantivy")]
pub mod search;
mod segmenter;
mod snippet;
mod tokenizer;
#[cfg(feature = "train")]
pub mod train;
mod user;
mod vector;

pub use dictionary::Dictionary;
pub use error::{Error, Result};
pub use keywords::Keyword;
pub use kind::Kind;
pub use normalize::normalize;
pub use query::UnitQuery;
#[cfg(feature = "tantivy")]
pub use search::{register, register_checked, register_with};
pub use segmenter::{Segmenter, Word, Words};
pub use snippet::Snippet;
pub use tokenizer::{
    Drift, Fingerprint, Form, HanTokenStream, HanTokenizer, Mode, Options, UnitStream,
    UnitTokenizer,
};
pub use user::{SkippedLine, UserDictionary, UserDictionaryBuilder, UserWord};
