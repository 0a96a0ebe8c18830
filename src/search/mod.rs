//! Fields, queries and highlighting for tantivy (feature `tantivy`).

use tantivy::Index;

use crate::{HanTokenizer, Mode};

/// Registers the tokenizers `han`, `han_words` and `han_grams` with `index`.
pub fn register(index: &Index) {
    register_with(index, &HanTokenizer::default());
}

/// Like [`register`], with the dictionaries and settings of `tokenizer`.
pub fn register_with(index: &Index, tokenizer: &HanTokenizer) {
    for mode in [Mode::Words, Mode::Search, Mode::Grams] {
        index.tokenizers().register(mode.tokenizer_name(), tokenizer.clone().with_mode(mode));
    }
}
