//! An entry of a user dictionary.

/// A word for a [`UserDictionary`](crate::UserDictionary). A plain string converts into one.
///
/// ```
/// use tantivy_han::UserWord;
///
/// let word = UserWord::new("関西国際空港").with_parts(["関西", "国際空港"]).with_frequency(20);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserWord {
    pub(super) text: String,
    pub(super) frequency: u64,
    pub(super) parts: Vec<String>,
}

impl UserWord {
    /// A word whose parts are the words that the built-in dictionary cuts it into.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), frequency: 1, parts: Vec::new() }
    }

    /// Sets the frequency, which only settles which of two overlapping entries wins.
    ///
    /// As in jieba, 0 makes it no entry, and withdraws an earlier one. The compiled dictionary
    /// may still know the word.
    #[must_use]
    pub fn with_frequency(self, frequency: u64) -> Self {
        Self { frequency, ..self }
    }

    /// Sets the parts that [`Mode::Search`](crate::Mode::Search) gives beside the whole.
    #[must_use]
    pub fn with_parts(self, parts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { parts: parts.into_iter().map(Into::into).collect(), ..self }
    }
}

impl From<&str> for UserWord {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for UserWord {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}
