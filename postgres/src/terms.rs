//! The terms of a text, for a host that cuts at spaces.

use tantivy::tokenizer::Tokenizer;
use tantivy_han::{HanTokenizer, Mode};

use crate::analysis::for_each_token;
use crate::boundary::{Interrupt, Result};

pub fn between_spaces(mode: Mode, text: &str, interrupt: Interrupt) -> Result<String> {
    let mut terms = String::with_capacity(text.len());
    for_each_token(HanTokenizer::new(mode).token_stream(text), interrupt, |token| {
        terms.push_str(&token.text);
        terms.push(' ');
    })?;
    terms.pop();
    Ok(terms)
}

pub fn fingerprint() -> String {
    HanTokenizer::new(Mode::Search).fingerprint().to_string()
}
