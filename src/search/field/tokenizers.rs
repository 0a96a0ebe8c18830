//! The tokenizers that fields name.

use tantivy::tokenizer::TextAnalyzer;

use super::filters::{Keep, Units, is_compact_word, is_unit};
use super::layout::Layout;
use crate::tokenizer::{Form, HanTokenizer, Mode};

/// A name that is registered only with a user dictionary that has variants of words. An index holds
/// nothing else by which a parser could tell.
pub(super) const WORD_VARIANTS: &str = "han_word_variants";

/// Each after its name, with the dictionaries and settings of `tokenizer`.
pub(in crate::search) fn analyzers(tokenizer: &HanTokenizer) -> Vec<(&'static str, TextAnalyzer)> {
    let in_mode = |mode| tokenizer.clone().with_mode(mode);
    let exact = in_mode(Mode::Grams).with_form(Form::Original);
    let (full, compact) = (Layout::Full.names(), Layout::Compact.names());
    let mut all = vec![
        (Mode::Words.tokenizer_name(), in_mode(Mode::Words).into()),
        (full.words, in_mode(Mode::Search).into()),
        (full.grams, in_mode(Mode::Grams).into()),
        (full.exact, exact.clone().into()),
        (compact.words, Keep::new(in_mode(Mode::Search).with_long(true), is_compact_word).into()),
        (compact.grams, Units::new(in_mode(Mode::Grams)).into()),
        (compact.exact, Keep::new(exact, is_unit).into()),
    ];
    if tokenizer.user_dictionary().lexicon().is_some_and(|it| !it.terms.is_empty()) {
        all.push((WORD_VARIANTS, in_mode(Mode::Words).into()));
    }
    all
}
