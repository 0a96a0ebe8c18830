//! User dictionaries: the public types, and how entries become look-up structures.

mod builder;
mod word;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

pub use self::builder::UserDictionaryBuilder;
pub use self::word::UserWord;
use crate::Result;
use crate::dictionary::UserLexicon;

/// Words and variants of the user's own, layered over a [`Dictionary`](crate::Dictionary).
///
/// An entry matches in every variant spelling, and wins wherever it occurs. Clones share the data.
///
/// ```
/// use tantivy_han::{Segmenter, UserDictionary};
///
/// let mut builder = UserDictionary::builder();
/// builder.add_word("维生素B12")?;
/// let segmenter = Segmenter::new().with_user_dictionary(builder.build());
/// let words: Vec<_> = segmenter.segment("補充維生素Ｂ１２").map(|word| word.text).collect();
/// assert_eq!(words, ["補充", "維生素Ｂ１２"]);
/// # Ok::<(), tantivy_han::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct UserDictionary {
    lexicon: Option<Arc<UserLexicon>>,
}

impl UserDictionary {
    /// Starts an empty one.
    pub fn builder() -> UserDictionaryBuilder {
        UserDictionaryBuilder::default()
    }

    /// The number of distinct words.
    pub fn word_count(&self) -> usize {
        self.lexicon().map_or(0, |lexicon| lexicon.entries.len())
    }

    pub(crate) fn open_all(paths: &[PathBuf]) -> Result<Self> {
        assert!(paths.is_empty(), "TODO");
        Ok(Self::default())
    }

    #[inline]
    pub(crate) fn lexicon(&self) -> Option<&UserLexicon> {
        self.lexicon.as_deref()
    }
}

impl fmt::Debug for UserDictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UserDictionary").field("words", &self.word_count()).finish_non_exhaustive()
    }
}
