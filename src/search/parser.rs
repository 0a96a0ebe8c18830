//! The query parser's public face.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use tantivy::query::QueryParser;
use tantivy::schema::{Field, Schema};
use tantivy::{Index, Score, query_grammar};

use super::analysis::{Analyzer, Text};
use super::compile::Compiler;
use super::{HanField, HanQuery, QueryError, syntax};

/// Turns what people type into queries over [`HanField`]s and ordinary fields.
///
/// | Method | Syntax | A hit has | For |
/// |---|---|---|---|
/// | [`parse`](Self::parse) | tantivy's | every word | a search box |
/// | [`parse_all`](Self::parse_all) | none | every word | text that must stay text |
/// | [`parse_any`](Self::parse_any) | none | any term | questions |
///
/// ```
/// use tantivy::schema::{INDEXED, Schema};
/// use tantivy_han::search::{HanField, HanQueryParser};
///
/// let mut schema = Schema::builder();
/// let title = HanField::declare(&mut schema, "title");
/// let body = HanField::declare(&mut schema, "body");
/// schema.add_u64_field("year", INDEXED);
/// let index = tantivy::Index::create_in_ram(schema.build());
/// tantivy_han::register(&index);
///
/// let parser = HanQueryParser::new(&index, [title, body])?.with_boost(title, 2.0);
/// let query = parser.parse("「台北車站」　09:45 -title:停駛 year:>=2020")?;
/// let question = parser.parse_any("台北車站是哪一年啟用的？")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct HanQueryParser {
    pub(super) schema: Schema,
    /// Every text of the schema, as any may be named in a query.
    pub(super) texts: Arc<[Text]>,
    pub(super) default_fields: Vec<Field>,
    /// The default fields that are ordinary text.
    pub(super) ordinary_texts: Vec<Analyzer>,
    /// Builds the queries on ordinary fields.
    pub(super) stock: QueryParser,
    pub(super) boosts: HashMap<Field, Score>,
    pub(super) regional_vocabulary: bool,
    conjunction_by_default: bool,
}

impl HanQueryParser {
    /// The most characters that a query may have.
    pub const MAX_CHARS: usize = 10_000;
    /// The most parentheses that may be open at once.
    pub const MAX_DEPTH: usize = 32;

    /// A parser that searches `default_fields` wherever a query names no field.
    ///
    /// To mix texts with ordinary fields, write `[body.into(), tag]`. The parser keeps the
    /// tokenizers that `index` has now, with their user dictionaries and filters.
    ///
    /// # Errors
    ///
    /// If a tokenizer that it needs is not [registered](super::register).
    ///
    /// # Panics
    ///
    /// As tantivy does, if a field is from another schema.
    pub fn new(
        index: &Index,
        default_fields: impl IntoIterator<Item = impl Into<Field>>,
    ) -> tantivy::Result<Self> {
        let schema = index.schema();
        let texts = (schema.fields())
            .filter_map(|(field, _)| HanField::find(&schema, field))
            .map(|field| Text::new(index, field))
            .collect::<tantivy::Result<_>>()?;
        let default_fields: Vec<Field> = default_fields.into_iter().map(Into::into).collect();
        let mut ordinary = default_fields.clone();
        ordinary.retain(|&field| HanField::find(&schema, field).is_none());
        let ordinary_texts = (ordinary.iter())
            .filter(|&&field| Analyzer::suits(index, field))
            .map(|&field| Analyzer::new(index, field))
            .collect::<tantivy::Result<_>>()?;
        Ok(Self {
            schema,
            texts,
            default_fields,
            ordinary_texts,
            stock: QueryParser::for_index(index, ordinary),
            boosts: HashMap::new(),
            regional_vocabulary: false,
            conjunction_by_default: true,
        })
    }

    /// Multiplies the scores of a text or an ordinary field.
    #[must_use]
    pub fn with_boost(mut self, field: impl Into<Field>, boost: Score) -> Self {
        let field = field.into();
        self.boosts.insert(field, boost);
        self.stock.set_field_boost(field, boost);
        self
    }

    /// Whether unquoted words also find their regional synonyms, ranked lower: 軟體 finds 软件,
    /// and 鼠标 finds 滑鼠. Only whole words count, in the query and in the document. By default
    /// they do not.
    #[must_use]
    pub fn with_regional_vocabulary(self, regional_vocabulary: bool) -> Self {
        Self { regional_vocabulary, ..self }
    }

    /// Whether [`parse`](Self::parse) reads a space as `AND`, as it does by default, or as `OR`.
    #[must_use]
    pub fn with_conjunction_by_default(self, conjunction_by_default: bool) -> Self {
        Self { conjunction_by_default, ..self }
    }

    /// Parses what a person typed into a search box.
    ///
    /// | Query | Finds |
    /// |---|---|
    /// | `台北車站` | that substring, or else all of its words in any order, ranked lower |
    /// | `"台北車站"`, `「台北車站」` | that substring |
    /// | `台北 車站`, `台北 AND 車站` | both |
    /// | `台北 車站 OR 機場` | 台北, and either of the others |
    /// | `車站 -台北`, `車站 NOT 台北` | 車站, without the substring 台北 |
    /// | `"台北 車站"~3` | its words, with up to 3 more units between them |
    /// | `"台北 sta"*`, `sta*` | a substring whose last run of letters or digits may go on |
    /// | `title:台北`, `title:(台北 OR 高雄)` | in that field |
    /// | `台北^2` | with twice the score |
    /// | `year:[2020 TO 2024]`, `tag: IN [a b]` | as in tantivy, on ordinary fields |
    ///
    /// There are no syntax errors. What makes no sense as syntax, such as the colon of `09:45`
    /// or a quote left open, is text. A query of punctuation alone finds nothing.
    ///
    /// # Errors
    ///
    /// If `query` is past [`MAX_CHARS`](Self::MAX_CHARS) or [`MAX_DEPTH`](Self::MAX_DEPTH), or
    /// asks of a field what it cannot do.
    pub fn parse(&self, query: &str) -> Result<HanQuery, QueryError> {
        check_length(query)?;
        let repaired = syntax::repair(query, &self.schema, self.conjunction_by_default)?;
        match query_grammar::parse_query(&repaired) {
            Ok(tree) => Compiler::new(self).syntax(tree),
            // No known query gets here. A later grammar must not turn one into an error.
            Err(_) => self.parse_all(query),
        }
    }

    /// Takes `text` as plain text, and finds the documents that have all of its words.
    ///
    /// Those that have each stretch between spaces as a substring come first.
    ///
    /// # Errors
    ///
    /// If `text` is past [`MAX_CHARS`](Self::MAX_CHARS), or no default field can hold it.
    pub fn parse_all(&self, text: &str) -> Result<HanQuery, QueryError> {
        check_length(text)?;
        Compiler::new(self).all_words(text)
    }

    /// Takes `text` as plain text, and ranks the documents that have any of its words or grams.
    ///
    /// Of the default fields, it searches those that hold text.
    ///
    /// # Errors
    ///
    /// If `text` is past [`MAX_CHARS`](Self::MAX_CHARS).
    pub fn parse_any(&self, text: &str) -> Result<HanQuery, QueryError> {
        check_length(text)?;
        Ok(Compiler::new(self).any_term(text))
    }
}

fn check_length(query: &str) -> Result<(), QueryError> {
    match query.chars().nth(HanQueryParser::MAX_CHARS) {
        Some(_) => Err(QueryError::TooLong { limit: HanQueryParser::MAX_CHARS }),
        None => Ok(()),
    }
}

impl fmt::Debug for HanQueryParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HanQueryParser")
            .field("default_fields", &self.default_fields)
            .field("boosts", &self.boosts)
            .field("regional_vocabulary", &self.regional_vocabulary)
            .field("conjunction_by_default", &self.conjunction_by_default)
            .finish_non_exhaustive()
    }
}
