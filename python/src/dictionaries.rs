//! The dictionaries that a tokenizer or an index uses.

use std::path::PathBuf;

use pyo3::prelude::*;
use tantivy_han::{Dictionary, HanTokenizer, Segmenter, UserDictionary, files};

use crate::error::Result;

/// The name of a source of entries, for error messages, and its lines.
type Source = (String, String);

#[pyclass(frozen, module = "tantivy_han._native")]
pub struct Dictionaries {
    compiled: Dictionary,
    user: UserDictionary,
}

#[pymethods]
impl Dictionaries {
    #[new]
    fn new(
        py: Python<'_>,
        compiled: Option<PathBuf>,
        words: Vec<Source>,
        synonyms: Vec<Source>,
    ) -> PyResult<Self> {
        let dictionaries = py.detach(|| -> Result<Self> {
            let mut user = UserDictionary::builder();
            for (name, lines) in words {
                user.set_file(&name).add_lines(&lines).map_err(|error| error.in_file(name))?;
            }
            for (name, lines) in synonyms {
                user.set_file(&name).add_synonyms(&lines).map_err(|error| error.in_file(name))?;
            }
            let compiled = compiled.map(Dictionary::open).transpose()?.unwrap_or_default();
            Ok(Self { compiled, user: user.build() })
        })?;
        for line in dictionaries.user.skipped() {
            py.import("warnings")?.call_method1("warn", (format!("skipped {line}"),))?;
        }
        Ok(dictionaries)
    }
}

impl Dictionaries {
    pub fn tokenizer(&self) -> HanTokenizer {
        let Self { compiled, user } = self;
        HanTokenizer::default().with_dictionary(compiled.clone()).with_user_dictionary(user.clone())
    }

    pub fn segmenter(&self) -> Segmenter {
        let Self { compiled, user } = self;
        Segmenter::new().with_dictionary(compiled.clone()).with_user_dictionary(user.clone())
    }
}

/// Reads a file by the library's rules for encodings.
#[pyfunction]
pub fn read_text(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> Result<String> {
    py.detach(|| Ok(files::read_to_string(path, encoding.map(str::parse).transpose()?)?))
}
