//! What expansion gives the compiler.

use std::ops::Range;

use super::form::Form;

/// Another way to write some of the typed words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) struct Spelling {
    /// The indexes of the words. A kind that changes part of a word includes the rest of it.
    pub words: Range<usize>,
    pub rule: MatchRule,
    pub relation: Relation,
}

/// What a spelling is to the typed words, which decides how it ranks beside them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum Relation {
    /// It may be the same word, inflected or written another way.
    Variant,
    /// The user has said that it means the same.
    Synonym,
    /// It is the same date, amount or address. The typed words then count as one, whose parts say
    /// little by themselves.
    SameValue,
    /// It is read as the typed letters or kana are.
    #[cfg(feature = "sound")]
    Sound,
    /// It is read nearly so, as zhong is for zong.
    #[cfg(feature = "sound")]
    NearSound,
    /// It goes on from where the typing stopped.
    Completion,
    /// It has ー where a dash was typed.
    LongVowel,
    /// It is what may have been meant by a word that the collection lacks. Rank 0 is the likeliest.
    Correction { rank: u8 },
}

/// What a document must hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::search) enum MatchRule {
    /// Matches as quoted text does. Where it has punctuation, the document may have some or none.
    /// Runs of letters or digits match whole, with any spaces or punctuation between them.
    Substring(String),
    /// A substring whose last run of letters or digits may go on.
    Prefix(String),
    /// A substring that the document also has as whole words.
    Words(String),
    /// Any one of these index terms, which are runs of letters or digits.
    AnyUnit(Vec<String>),
    /// Any one of these terms of the word field, each of two or more units.
    AnyWord(Vec<String>),
    /// A word of one unit, directly before any one of some substrings.
    Followed { word: String, by: Vec<&'static str> },
    /// Any of the spellings of a value.
    Form(Form),
    /// A substring whose punctuation the document must have too: カ゛ラス, 株)青空.
    Punctuated(String),
    /// A word with a reading in brackets after one or more of its kanji.
    Interrupted(String),
    /// Each of these, anywhere.
    #[cfg(feature = "sound")]
    All(Vec<MatchRule>),
}
