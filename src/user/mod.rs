//! User dictionaries: the public types, and how entries become look-up structures.

mod builder;
mod dictionary;
mod format;
mod groups;
mod load;
mod open;
mod skipped;
mod synonyms;
mod word;

pub use self::builder::UserDictionaryBuilder;
pub use self::dictionary::UserDictionary;
pub use self::skipped::SkippedLine;
pub use self::word::UserWord;
