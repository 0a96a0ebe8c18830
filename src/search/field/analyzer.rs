//! Fields with the tokenizers that an index has for them.

use tantivy::schema::{Field, FieldType};
use tantivy::tokenizer::{TextAnalyzer, Token};
use tantivy::{Index, TantivyError};

use super::filters::is_compact_word;
use super::han_field::HanField;
use super::layout::Layout;
use crate::tokenizer::{HanTokenizer, Mode};

#[derive(Clone)]
pub(in crate::search) struct Analyzer {
    pub field: Field,
    analyzer: TextAnalyzer,
}

impl Analyzer {
    pub fn new(index: &Index, field: Field) -> tantivy::Result<Self> {
        let analyzer = index.tokenizer_for_field(field).map_err(|_| {
            TantivyError::InvalidArgument(format!(
                "the tokenizer of the field {:?} is not registered: call tantivy_han::register, \
                 and register any tokenizer of your own, before making a parser",
                index.schema().get_field_name(field)
            ))
        })?;
        Ok(Self { field, analyzer })
    }

    /// The name of `field`'s tokenizer, if it is indexed text.
    pub fn name(index: &Index, field: Field) -> Option<String> {
        let schema = index.schema();
        let FieldType::Str(options) = schema.get_field_entry(field).field_type() else {
            return None;
        };
        Some(options.get_indexing_options()?.tokenizer().into())
    }

    pub fn for_each_token(&self, source: &str, mut visit: impl FnMut(&Token)) {
        self.analyzer.clone().token_stream(source).process(&mut visit);
    }

    pub fn tokens(&self, source: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        self.for_each_token(source, |token| tokens.push(token.clone()));
        tokens
    }
}

/// The analyzers of a [`HanField`].
#[derive(Clone)]
pub(in crate::search) struct FieldAnalyzers {
    pub layout: Layout,
    /// It gives every word, even if the field holds only the longer ones.
    pub words: Analyzer,
    pub grams: Analyzer,
    pub exact: Option<Analyzer>,
    /// The word field's own analyzer, if that gives no words of one unit. It makes up for them
    /// with compounds, as nothing else would tell 研究/生 from 研究/生命.
    pub compact_words: Option<Analyzer>,
}

impl FieldAnalyzers {
    pub fn new(index: &Index, field: HanField) -> tantivy::Result<Self> {
        let mut words = Analyzer::new(index, field.words())?;
        let name = Analyzer::name(index, words.field);
        let compact_words =
            name.filter(|it| it == Layout::Compact.names().words).map(|_| words.clone());
        // A query needs its words of one unit too, which the full layout's tokenizer gives.
        if compact_words.is_some()
            && let Some(all) = index.tokenizers().get(Layout::Full.names().words)
        {
            words.analyzer = all;
        }
        Ok(Self {
            layout: field.layout,
            words,
            grams: Analyzer::new(index, field.grams())?,
            exact: field.exact().map(|exact| Analyzer::new(index, exact)).transpose()?,
            compact_words,
        })
    }

    /// Those of no index, which only cut queries.
    pub fn detached(tokenizer: &HanTokenizer) -> Self {
        let analyzer = |id, mode| Analyzer {
            field: Field::from_field_id(id),
            analyzer: tokenizer.clone().with_mode(mode).into(),
        };
        let (words, grams) =
            (analyzer(u32::MAX, Mode::Search), analyzer(u32::MAX - 1, Mode::Grams));
        Self { layout: Layout::Full, words, grams, exact: None, compact_words: None }
    }

    /// The field that stands for the whole text.
    pub fn field(&self) -> Field {
        self.words.field
    }

    /// Whether the word field would hold `word`.
    pub fn indexes(&self, word: &Token) -> bool {
        self.compact_words.is_none() || is_compact_word(word)
    }
}
