//! What `tantivy_han.Tokenizer` calls.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyList;
use tantivy::tokenizer::Token;
use tantivy_han::{Form, Segmenter};

use crate::dictionaries::Dictionaries;
use crate::fork;
use crate::terms;
use crate::tokens::Tokens;
use crate::word::{self, Word};

#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Tokenizer {
    tokens: Tokens,
    segmenter: Segmenter,
    long_segmenter: Segmenter,
}

#[pymethods]
impl Tokenizer {
    #[new]
    fn new(
        dictionaries: &Dictionaries,
        mode: &str,
        normalize: bool,
        long: bool,
        parts: bool,
    ) -> PyResult<Self> {
        let form = if normalize { Form::Normalized } else { Form::Original };
        Ok(Self {
            tokens: Tokens::new(dictionaries.tokenizer().with_form(form).with_long(long), mode)?,
            segmenter: dictionaries.segmenter().with_long(long).with_parts(parts),
            long_segmenter: dictionaries.segmenter().with_long(true),
        })
    }

    fn cut<'t>(&self, py: Python<'_>, text: &'t str) -> Vec<&'t str> {
        py.detach(|| self.long_segmenter.segment(text).map(|word| word.text).collect())
    }

    fn keywords<'t>(&self, py: Python<'_>, text: &'t str, limit: usize) -> Vec<&'t str> {
        let keywords = fork::detach(py, || self.segmenter.keywords(text, limit));
        keywords.iter().map(|keyword| keyword.text).collect()
    }

    fn segment(&self, py: Python<'_>, text: &str) -> Vec<Word> {
        py.detach(|| word::segment(&self.segmenter, text))
    }

    fn segment_batch(&self, py: Python<'_>, texts: Vec<PyBackedStr>) -> Vec<Vec<Word>> {
        py.detach(|| texts.iter().map(|text| word::segment(&self.segmenter, text)).collect())
    }

    fn terms<'py>(&self, py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyList>> {
        Ok(terms::lists(py, &self.tokens, &[text])?.remove(0))
    }

    fn terms_batch<'py>(
        &self,
        py: Python<'py>,
        texts: Vec<PyBackedStr>,
    ) -> PyResult<Vec<Bound<'py, PyList>>> {
        terms::lists(py, &self.tokens, &texts)
    }

    fn tokens(&self, py: Python<'_>, text: &str) -> Vec<TokenDict> {
        py.detach(|| {
            let mut tokens = Vec::new();
            self.tokens.clone().for_each(text, |token| tokens.push(TokenDict::from(token)));
            // tantivy needs each term's positions to rise.
            tokens.sort_by_key(|token| (token.position, token.position_length));
            tokens
        })
    }

    fn fingerprint(&self) -> String {
        self.tokens.fingerprint()
    }
}

#[pyfunction]
pub fn normalize(py: Python<'_>, text: &str) -> String {
    py.detach(|| tantivy_han::normalize(text))
}

/// A token as tantivy reads it from JSON.
#[derive(IntoPyObject)]
struct TokenDict {
    text: String,
    offset_from: usize,
    offset_to: usize,
    position: usize,
    position_length: usize,
}

impl From<&Token> for TokenDict {
    fn from(token: &Token) -> Self {
        let Token { ref text, offset_from, offset_to, position, position_length } = *token;
        Self { text: text.clone(), offset_from, offset_to, position, position_length }
    }
}
