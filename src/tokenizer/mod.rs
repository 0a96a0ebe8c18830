//! The tantivy tokenizer and its modes.

mod fingerprint;
mod grams;
mod options;
mod piece;
mod stream;
pub(crate) mod symbols;
mod term;
mod units;
mod words;

use std::fmt;

use tantivy_tokenizer_api::Tokenizer;

pub use self::fingerprint::{Drift, Fingerprint};
use self::options::Style;
pub use self::options::{Form, Mode, Options};
pub use self::stream::HanTokenStream;
pub(crate) use self::units::BREAK;
pub use self::units::{UnitStream, UnitTokenizer};
use crate::decoder::{Input, Scratch};
use crate::{Dictionary, Error, Result, UserDictionary};

/// A tokenizer for text that mixes Traditional Chinese, Simplified Chinese and Japanese.
///
/// A *unit* is one Han character, kana, Hangul syllable or emoji, or one run of letters or of
/// digits. A token's `position` is the index of its first unit, and its `position_length` the
/// units that it covers. Spaces and punctuation make no token.
///
/// Cloning is nearly free, and a tokenizer that has been used allocates nothing.
///
/// ```
/// use tantivy::tokenizer::{TokenStream, Tokenizer};
/// use tantivy_han::{HanTokenizer, Mode};
///
/// let mut tokens = Vec::new();
/// HanTokenizer::new(Mode::Search)
///     .token_stream("泷泽秀明主演")
///     .process(&mut |token| tokens.push(format!("{}@{}", token.text, token.position)));
/// assert_eq!(tokens, ["瀧澤@0", "瀧澤秀明@0", "秀明@2", "主演@4"]);
/// ```
#[derive(Clone, Default)]
pub struct HanTokenizer {
    style: Style,
    dictionary: Dictionary,
    user_dictionary: UserDictionary,
    scratch: Scratch,
}

impl HanTokenizer {
    /// A tokenizer on the built-in dictionary, with normalised terms.
    pub fn new(mode: Mode) -> Self {
        Self::default().with_mode(mode)
    }

    /// A tokenizer with the given settings.
    ///
    /// # Errors
    ///
    /// If the settings contradict each other, or a dictionary that they name cannot be loaded.
    pub fn from_options(options: Options) -> Result<Self> {
        let Options { mode, form, consecutive_positions, long, dictionary, user_dictionaries } =
            options;
        if consecutive_positions && mode != Mode::Words {
            return Err(Error::Invalid(
                "consecutive_positions needs the mode `words`: other modes stack tokens".into(),
            ));
        }
        Ok(Self {
            style: Style { mode, form, consecutive_positions, long },
            dictionary: dictionary.map(Dictionary::open).transpose()?.unwrap_or_default(),
            user_dictionary: UserDictionary::open_all(&user_dictionaries)?,
            ..Self::default()
        })
    }

    /// Changes the mode, and keeps the dictionaries.
    #[must_use]
    pub fn with_mode(mut self, mode: Mode) -> Self {
        self.style.mode = mode;
        self
    }

    /// Chooses between normalised terms and the original spelling.
    #[must_use]
    pub fn with_form(mut self, form: Form) -> Self {
        self.style.form = form;
        self
    }

    /// In [`Mode::Words`], numbers the tokens 0, 1, 2 instead of by unit, for hosts that assume
    /// so. The other modes stack tokens, and keep their positions.
    #[must_use]
    pub fn with_consecutive_positions(mut self, consecutive: bool) -> Self {
        self.style.consecutive_positions = consecutive;
        self
    }

    /// Gives common compounds, such as 圖書館, whole: in place of their parts in [`Mode::Words`],
    /// and beside them in [`Mode::Search`].
    #[must_use]
    pub fn with_long(mut self, long: bool) -> Self {
        self.style.long = long;
        self
    }

    /// Uses another compiled dictionary.
    #[must_use]
    pub fn with_dictionary(self, dictionary: Dictionary) -> Self {
        Self { dictionary, ..self }
    }

    /// Layers the user's words and variants over the dictionary.
    #[must_use]
    pub fn with_user_dictionary(self, user_dictionary: UserDictionary) -> Self {
        Self { user_dictionary, ..self }
    }

    /// Which tokens it makes.
    pub fn mode(&self) -> Mode {
        self.style.mode
    }

    /// How it spells them.
    pub fn form(&self) -> Form {
        self.style.form
    }

    /// The user's words, variants and synonyms, and what was skipped in their files.
    pub fn user_dictionary(&self) -> &UserDictionary {
        &self.user_dictionary
    }
}

impl Tokenizer for HanTokenizer {
    type TokenStream<'a> = HanTokenStream<'a>;

    #[inline(always)]
    fn token_stream<'a>(&'a mut self, text: &'a str) -> HanTokenStream<'a> {
        let input =
            Input { text, dictionary: &self.dictionary, user: self.user_dictionary.lexicon() };
        let buffers = self.scratch.buffers();
        HanTokenStream::new(input, self.style, &mut buffers.decoder, &mut buffers.token)
    }
}

impl fmt::Debug for HanTokenizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HanTokenizer")
            .field("style", &self.style)
            .field("dictionary", &self.dictionary)
            .field("user_dictionary", &self.user_dictionary)
            .finish_non_exhaustive()
    }
}
