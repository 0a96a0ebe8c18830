//! Gives an index this crate's tokenizers.

use tantivy::Index;

use super::field::{analyzers, check_fingerprint, register_dictionary};
use crate::tokenizer::{Drift, HanTokenizer};

/// Registers this crate's tokenizers with `index`. Call it whenever an index is created or opened.
///
/// | Name | Tokens |
/// |---|---|
/// | `han` | [`Mode::Search`](crate::Mode::Search) |
/// | `han_words` | [`Mode::Words`](crate::Mode::Words) |
/// | `han_grams` | [`Mode::Grams`](crate::Mode::Grams) |
/// | `han_exact` | [`Mode::Grams`](crate::Mode::Grams) in [`Form::Original`](crate::Form::Original) |
/// | `han_compact_words`, `han_units`, `han_exact_units` | those of a [compact](crate::search::FieldOptions::with_compact) field |
///
/// Fast fields can name them too.
///
/// ```
/// let index = tantivy::Index::create_in_ram(tantivy::schema::Schema::builder().build());
/// tantivy_han::register(&index);
/// assert!(index.tokenizers().get("han").is_some());
/// ```
pub fn register(index: &Index) {
    register_with(index, &HanTokenizer::default());
}

/// Like [`register`], with the dictionaries and settings of `tokenizer`, whatever its mode.
///
/// Consecutive positions apply to `han_words` alone.
///
/// ```
/// use tantivy_han::{HanTokenizer, UserDictionary};
///
/// # let index = tantivy::Index::create_in_ram(tantivy::schema::Schema::builder().build());
/// let mut words = UserDictionary::builder();
/// words.add_word("雲端原生")?;
/// let tokenizer = HanTokenizer::default().with_user_dictionary(words.build());
/// tantivy_han::register_with(&index, &tokenizer);
/// # Ok::<(), tantivy_han::Error>(())
/// ```
pub fn register_with(index: &Index, tokenizer: &HanTokenizer) {
    for (name, analyzer) in analyzers(tokenizer) {
        index.fast_field_tokenizer().register(name, analyzer.clone());
        index.tokenizers().register(name, analyzer);
    }
    register_dictionary(index, tokenizer.user_dictionary());
}

/// [Registers](register_with) `tokenizer`, and tells how far it differs from the one that `index`
/// was built with, as [`check_fingerprint`] does. This is the call for an index on disk.
///
/// # Errors
///
/// If the record of the fingerprint cannot be read or written.
///
/// ```
/// use tantivy_han::{Drift, HanTokenizer};
///
/// # let index = tantivy::Index::create_in_ram(tantivy::schema::Schema::builder().build());
/// let drift = tantivy_han::register_checked(&index, &HanTokenizer::default())?;
/// assert_eq!(drift, Drift::None); // otherwise, index the documents again
/// # Ok::<(), tantivy::TantivyError>(())
/// ```
pub fn register_checked(index: &Index, tokenizer: &HanTokenizer) -> tantivy::Result<Drift> {
    register_with(index, tokenizer);
    check_fingerprint(index, tokenizer)
}
