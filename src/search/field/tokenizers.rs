//! The tokenizers that fields name.

use tantivy::tokenizer::TextAnalyzer;

use super::filters::{Keep, is_compact_word, is_unit};
use super::layout::Layout;
use crate::tokenizer::{Form, HanTokenizer, Mode, UnitTokenizer};

/// Each after its name, with the dictionaries and settings of `tokenizer`.
pub(in crate::search) fn analyzers(tokenizer: &HanTokenizer) -> Vec<(&'static str, TextAnalyzer)> {
    let in_mode = |mode| tokenizer.clone().with_mode(mode);
    let exact = in_mode(Mode::Grams).with_form(Form::Original);
    let (full, compact) = (Layout::Full.names(), Layout::Compact.names());
    vec![
        (Mode::Words.tokenizer_name(), in_mode(Mode::Words).into()),
        (full.words, in_mode(Mode::Search).into()),
        (full.grams, in_mode(Mode::Grams).into()),
        (full.exact, exact.clone().into()),
        (compact.words, Keep::new(in_mode(Mode::Search).with_long(true), is_compact_word).into()),
        (compact.grams, UnitTokenizer::new(tokenizer.clone()).into()),
        (compact.exact, Keep::new(exact, is_unit).into()),
    ]
}
