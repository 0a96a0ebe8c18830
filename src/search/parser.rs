//! The query parser's public face.

use std::fmt;
use std::sync::Arc;

use tantivy::schema::Field;
use tantivy::{Index, Score};

use super::compile::{FloorRule, Request, Settings};
use super::error::QueryError;
use super::planner::Planner;
use super::query::HanQuery;
use super::syntax::{self, Grammar, Role, Tree};

/// Turns what people type into queries over [`HanField`](super::HanField)s and ordinary fields.
///
/// | Method | Syntax | A hit has | For |
/// |---|---|---|---|
/// | [`parse_best`](Self::parse_best) | tantivy's | enough of the words | a search box |
/// | [`parse`](Self::parse) | tantivy's | every word | filters, counts and deletions |
/// | [`parse_all`](Self::parse_all) | none | every word | text that must stay text |
/// | [`parse_any`](Self::parse_any) | none | any term | candidates for another ranker |
///
/// ```
/// use tantivy::schema::{INDEXED, Schema};
/// use tantivy_han::search::{HanField, HanQueryParser};
///
/// let mut schema = Schema::builder();
/// let title = HanField::compact(&mut schema, "title");
/// let body = HanField::compact(&mut schema, "body");
/// schema.add_u64_field("year", INDEXED);
/// let index = tantivy::Index::create_in_ram(schema.build());
/// tantivy_han::register(&index);
///
/// let parser = HanQueryParser::new(&index, [title, body])?.with_boost(title, 2.0);
/// let query = parser.parse("「台北車站」　09:45 -title:停駛 year:>=2020")?;
/// let question = parser.parse_best("台北車站是哪一年啟用的？")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct HanQueryParser {
    settings: Arc<Settings>,
}

impl HanQueryParser {
    /// The most characters that a query may have.
    pub const MAX_CHARS: usize = crate::query::MAX_CHARS;
    /// The most parentheses that may be open at once.
    pub const MAX_DEPTH: usize = syntax::MAX_DEPTH;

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
        let default_fields = default_fields.into_iter().map(Into::into).collect();
        Ok(Self { settings: Arc::new(Settings::new(index, default_fields)?) })
    }

    /// Makes a match in a text or an ordinary field worth more. A boost below 0 counts as 0.
    ///
    /// Among several default fields it multiplies how often a term occurs, as in BM25F. It never
    /// lifts a part of the query above the whole of it.
    #[must_use]
    pub fn with_boost(self, field: impl Into<Field>, boost: Score) -> Self {
        let boost = if boost > 0.0 { boost.min(Score::MAX) } else { 0.0 };
        self.with(|settings| _ = settings.boosts.insert(field.into(), boost))
    }

    /// Sets the share of a query that a hit of [`parse_best`](Self::parse_best) must cover. At 0
    /// any one character is enough, and at 1 it needs them all, in any order.
    ///
    /// Each Han character, run of letters or digits, and word in kana counts. Function words such
    /// as 的 and の do not. A share outside 0 to 1 counts as the nearer end. Of a query that
    /// has more than 32 different ones, an even sample counts.
    ///
    /// This replaces the default floor, which leaves out the wording of a question. Of the rest, that
    /// asks for an eighth, and for a whole content word or most of the characters.
    #[must_use]
    pub fn with_floor(self, share: f32) -> Self {
        let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
        self.with(|settings| settings.floor = FloorRule::Share(share))
    }

    /// Whether unquoted words also find their other spellings and inflections, ranked lower:
    /// りんご finds リンゴ, 泳ぐ finds 泳いだ, 第3章 finds 第三章, and `3980` finds 3,980. A word
    /// that the documents lack may have one slip: `javascirpt` finds JavaScript.
    ///
    /// By default they do in [`parse_best`](Self::parse_best) alone.
    #[must_use]
    pub fn with_loose_spelling(self, loose_spelling: bool) -> Self {
        self.with(|settings| settings.loose_spelling = Some(loose_spelling))
    }

    /// Whether unquoted words also find what sounds like them, ranked lower: `tushuguan` finds
    /// 圖書館, and としょかん or `toshokan` finds 図書館. A Chinese word that the documents lack may
    /// have a wrong character: 雨化台 finds 雨花台. By default they do not.
    #[cfg(feature = "sound")]
    #[must_use]
    pub fn with_sound(self, sound: bool) -> Self {
        self.with(|settings| settings.expander.sound = sound)
    }

    /// Whether the end of a query may be unfinished, for a search as the user types: `py` finds
    /// Python, and with sounds, `toky` finds 東京. By default it may not.
    ///
    /// A finished word ranks above a longer one. A space or a closing quote finishes the last word,
    /// and an excluded word is always finished.
    #[must_use]
    pub fn with_prefix(self, prefix: bool) -> Self {
        self.with(|settings| settings.expander.prefix = prefix)
    }

    /// Whether unquoted words also find their regional synonyms, ranked lower: 軟體 finds 软件,
    /// and 鼠标 finds 滑鼠. Only whole words count, in the query and in the document. By default
    /// they do not.
    #[must_use]
    pub fn with_regional_vocabulary(self, regional_vocabulary: bool) -> Self {
        self.with(|settings| settings.expander.regional = regional_vocabulary)
    }

    /// Whether a space means `AND`, as it does by default, or `OR`.
    #[must_use]
    pub fn with_conjunction_by_default(self, conjunction_by_default: bool) -> Self {
        self.with(|settings| settings.conjunction_by_default = conjunction_by_default)
    }

    /// Whether [`parse`](Self::parse) and [`parse_best`](Self::parse_best) read quotes, signs,
    /// operators and field names, as they do by default.
    ///
    /// Turn it off for pasted text, and for questions that a program passes on: `rm -rf` then
    /// finds the line that holds it, instead of excluding `rf`.
    #[must_use]
    pub fn with_syntax(self, syntax: bool) -> Self {
        self.with(|settings| settings.has_syntax = syntax)
    }

    /// Lets a query name only these fields and the default ones. Any other `name:` is text.
    ///
    /// By default a query may name every indexed or fast field, so whoever types it can learn what
    /// those hold.
    #[must_use]
    pub fn with_allowed_fields(self, fields: impl IntoIterator<Item = Field>) -> Self {
        self.with(|settings| {
            let defaults = settings.default_fields.iter().copied();
            settings.allowed_fields = Some(fields.into_iter().chain(defaults).collect());
        })
    }

    /// Parses what a person typed into a search box, be it keywords or a question.
    ///
    /// It has the syntax of [`parse`](Self::parse), and finds all that that finds. Quotes, `+`,
    /// `-`, `AND`, `field:` and ranges filter. The other words rank, and a hit needs only
    /// [enough](Self::with_floor) of them.
    ///
    /// ```
    /// # use tantivy::collector::Count;
    /// # use tantivy_han::search::{HanField, HanQueryParser};
    /// # let mut schema = tantivy::schema::Schema::builder();
    /// # let body = HanField::compact(&mut schema, "body");
    /// # let index = tantivy::Index::create_in_ram(schema.build());
    /// # tantivy_han::register(&index);
    /// # let mut writer = index.writer(50_000_000)?;
    /// # let mut document = tantivy::TantivyDocument::new();
    /// body.add_text(&mut document, "兒童咳嗽的照護方法");
    /// # writer.add_document(document)?;
    /// # writer.commit()?;
    /// # let (searcher, parser) = (index.reader()?.searcher(), HanQueryParser::new(&index, [body])?);
    /// assert_eq!(searcher.search(&parser.parse_best("儿童咳嗽怎么办")?, &Count)?, 1);
    /// assert_eq!(searcher.search(&parser.parse_best("我的車")?, &Count)?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn parse_best(&self, query: &str) -> Result<HanQuery, QueryError> {
        self.query(query, false)
    }

    /// Parses a query whose hits have every word.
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
    /// If `query` is past [`MAX_CHARS`](Self::MAX_CHARS) or [`MAX_DEPTH`](Self::MAX_DEPTH), has
    /// over 256 ranges or over 1,000 characters in phrases with slop, or asks of a field what it
    /// cannot do.
    pub fn parse(&self, query: &str) -> Result<HanQuery, QueryError> {
        self.query(query, true)
    }

    /// Takes `text` as plain text, and finds the documents that have all of its words.
    ///
    /// Those that have each stretch between spaces as a substring come first.
    ///
    /// # Errors
    ///
    /// If `text` is past [`MAX_CHARS`](Self::MAX_CHARS), or no default field can hold it.
    pub fn parse_all(&self, text: &str) -> Result<HanQuery, QueryError> {
        self.for_plain_text().parse(text)
    }

    /// Takes `text` as plain text, and ranks the documents that have any of its words or grams.
    ///
    /// Of the default fields, it searches those that hold text.
    ///
    /// # Errors
    ///
    /// If `text` is past [`MAX_CHARS`](Self::MAX_CHARS).
    pub fn parse_any(&self, text: &str) -> Result<HanQuery, QueryError> {
        let parser = self.for_plain_text().with_floor(0.0).with(|settings| {
            settings.loose_spelling.get_or_insert(false);
            let values = settings.ordinary_defaults.extract_if(.., |it| it.1.is_none());
            values.for_each(|(field, _)| settings.default_fields.retain(|&it| it != field));
        });
        parser.parse_best(if parser.settings.default_fields.is_empty() { "" } else { text })
    }

    fn for_plain_text(&self) -> Self {
        self.clone().with_syntax(false).with_conjunction_by_default(true)
    }

    fn query(&self, typed: &str, needs_every_word: bool) -> Result<HanQuery, QueryError> {
        let is_loose = self.settings.loose_spelling.unwrap_or(!needs_every_word);
        let request =
            Request { tree: self.read(typed)?, typed: typed.into(), needs_every_word, is_loose };
        Planner::new(self.settings.clone(), request).map(HanQuery::new)
    }

    fn read(&self, query: &str) -> Result<Tree, QueryError> {
        if query.chars().nth(Self::MAX_CHARS).is_some() {
            return Err(QueryError::TooLong { limit: Self::MAX_CHARS });
        }
        let settings = &*self.settings;
        let unsigned = if settings.conjunction_by_default { Role::Plain } else { Role::Optional };
        if !settings.has_syntax {
            return Ok(Tree::plain(query, unsigned));
        }
        let (allowed_fields, is_unfinished) =
            (settings.allowed_fields.as_deref(), settings.expander.prefix);
        let read = if is_unfinished { syntax::read_unfinished } else { syntax::read };
        read(query, &Grammar { schema: &settings.schema, allowed_fields, unsigned, is_unfinished })
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(Arc::make_mut(&mut self.settings));
        self
    }
}

impl fmt::Debug for HanQueryParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = &self.settings;
        f.debug_struct("HanQueryParser")
            .field("default_fields", &settings.default_fields)
            .field("boosts", &settings.boosts)
            .field("floor", &settings.floor)
            .field("loose_spelling", &settings.loose_spelling)
            .field("sound", &settings.expander.sound)
            .field("prefix", &settings.expander.prefix)
            .field("regional_vocabulary", &settings.expander.regional)
            .field("conjunction_by_default", &settings.conjunction_by_default)
            .field("syntax", &settings.has_syntax)
            .field("allowed_fields", &settings.allowed_fields)
            .finish_non_exhaustive()
    }
}
