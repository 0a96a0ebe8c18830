//! The usual set-up for Japanese: base forms, without particles, auxiliaries and punctuation.

use std::sync::LazyLock;

use tantivy::tokenizer::{PreTokenizedStream, PreTokenizedString, Token, Tokenizer};

use crate::ipadic;

static VIBRATO: LazyLock<Option<vibrato::Tokenizer>> = LazyLock::new(ipadic::tokenizer);

const DROPPED_PARTS_OF_SPEECH: [&str; 3] = ["助詞,", "助動詞,", "記号,"];
/// In IPADIC's features. An unknown word has `*` there.
const BASE_FORM_COLUMN: usize = 6;

/// Made for its ranking, and never timed.
#[derive(Clone)]
pub struct BaseForms(&'static vibrato::Tokenizer);

impl BaseForms {
    /// `None` without the sources of IPADIC.
    pub fn new() -> Option<Self> {
        VIBRATO.as_ref().map(Self)
    }
}

impl Tokenizer for BaseForms {
    type TokenStream<'a> = PreTokenizedStream;

    fn token_stream(&mut self, text: &str) -> PreTokenizedStream {
        let mut worker = self.0.new_worker();
        worker.reset_sentence(text);
        worker.tokenize();
        let mut tokens = Vec::new();
        for (position, word) in worker.token_iter().enumerate() {
            let features = word.feature();
            if DROPPED_PARTS_OF_SPEECH.iter().any(|it| features.starts_with(it)) {
                continue;
            }
            let base_form = features.split(',').nth(BASE_FORM_COLUMN).filter(|&it| it != "*");
            tokens.push(Token {
                offset_from: word.range_byte().start,
                offset_to: word.range_byte().end,
                position,
                text: base_form.unwrap_or(word.surface()).into(),
                position_length: 1,
            });
        }
        PreTokenizedString { text: text.into(), tokens }.into()
    }
}
