//! A compiled user dictionary.

use std::fmt;
use std::sync::Arc;

use super::skipped::SkippedLine;
use super::synonyms::Synonyms;
use crate::dictionary::UserLexicon;

/// The user's own words, variants and synonyms, over a [`Dictionary`](crate::Dictionary).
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
    pub(super) lexicon: Option<Arc<UserLexicon>>,
    /// Only queries read these, so they are no part of a fingerprint.
    #[cfg_attr(not(feature = "tantivy"), allow(dead_code))]
    pub(super) synonyms: Option<Arc<Synonyms>>,
    pub(super) skipped: Option<Arc<[SkippedLine]>>,
}

impl UserDictionary {
    /// The number of distinct words.
    pub fn word_count(&self) -> usize {
        self.lexicon().map_or(0, |lexicon| lexicon.entries.len())
    }

    /// What was left out of its texts and files because it cannot be used. Show it to their author.
    ///
    /// ```
    /// let words = tantivy_han::UserDictionary::parse("云计算 5 n\n蓝牙 -1\n雲端原生")?;
    /// assert_eq!((words.word_count(), words.skipped()[0].line), (2, 2));
    /// # Ok::<(), tantivy_han::Error>(())
    /// ```
    pub fn skipped(&self) -> &[SkippedLine] {
        self.skipped.as_deref().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn lexicon(&self) -> Option<&UserLexicon> {
        self.lexicon.as_deref()
    }

    /// Passes `found` each synonym of what `text` starts with, and the bytes that it stands for.
    #[cfg(feature = "tantivy")]
    pub(crate) fn synonyms_at_start<'a>(&'a self, text: &str, found: impl FnMut(usize, &'a str)) {
        if let Some(synonyms) = &self.synonyms {
            synonyms.at_start(text, self.lexicon().map(|lexicon| &lexicon.variants), found);
        }
    }

    #[cfg(feature = "tantivy")]
    pub(crate) fn has_synonyms(&self) -> bool {
        self.synonyms.is_some()
    }
}

impl fmt::Debug for UserDictionary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("UserDictionary").field("words", &self.word_count()).finish_non_exhaustive()
    }
}
