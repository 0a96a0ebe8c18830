//! The tantivy fields that hold one text.

use tantivy::schema::IndexRecordOption::WithFreqsAndPositions;
use tantivy::schema::{
    Field, FieldType, IndexRecordOption, Schema, SchemaBuilder, TextFieldIndexing, TextOptions,
};
use tantivy::{TantivyDocument, TantivyError};

use super::layout::{EXACT_SUFFIX, Layout};
use super::options::FieldOptions;

/// One text of a document, indexed both as words and as characters.
///
/// | Purpose | tantivy field (tokenizer) | In the [compact](FieldOptions::with_compact) layout |
/// |---|---|---|
/// | ranks whole words first, and stores the text | `NAME` (`han`) | `NAME` (`han_compact_words`) |
/// | finds every substring | `NAME_grams` (`han_grams`) | `NAME_units` (`han_units`) |
/// | if asked for, ranks the spelling as typed first | `NAME_exact` (`han_exact`) | `NAME_exact` (`han_exact_units`) |
///
/// It converts into the first of these, which stands for the whole text.
///
/// ```
/// use tantivy::TantivyDocument;
/// use tantivy::schema::{Schema, Value};
/// use tantivy_han::search::HanField;
///
/// let mut schema = Schema::builder();
/// let body = HanField::compact(&mut schema, "body");
/// assert_eq!(HanField::from_schema(&schema.build(), "body")?, body);
///
/// let mut document = TantivyDocument::new();
/// body.add_text(&mut document, "臺北車站");
/// assert_eq!(document.get_first(body.words()).unwrap().as_str(), Some("臺北車站"));
/// # Ok::<(), tantivy::TantivyError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HanField {
    words: Field,
    grams: Field,
    exact: Option<Field>,
    pub(super) layout: Layout,
}

impl HanField {
    /// Adds the fields of a stored text to `schema`, in the
    /// [compact](FieldOptions::with_compact) layout. This is the recommended way.
    ///
    /// # Panics
    ///
    /// As [`declare`](Self::declare).
    pub fn compact(schema: &mut SchemaBuilder, name: &str) -> Self {
        Self::declare_with(schema, name, FieldOptions::default().with_compact(true))
    }

    /// Adds the fields of a stored text to `schema`, in the full layout, which is more than twice
    /// the size of the [compact](Self::compact) one.
    ///
    /// # Panics
    ///
    /// As tantivy does, if a field's name is taken, is empty or starts with `-`.
    pub fn declare(schema: &mut SchemaBuilder, name: &str) -> Self {
        Self::declare_with(schema, name, FieldOptions::default())
    }

    /// Like [`declare`](Self::declare), with other [`FieldOptions`].
    pub fn declare_with(schema: &mut SchemaBuilder, name: &str, options: FieldOptions) -> Self {
        let FieldOptions { stored, exact_spelling, layout, word_tokenizer } = options;
        let names = layout.names();
        let words = indexed(word_tokenizer.as_deref().unwrap_or(names.words), layout.word_record());
        let words = schema.add_text_field(name, if stored { words.set_stored() } else { words });
        let mut add = |suffix, tokenizer| {
            let options = indexed(tokenizer, WithFreqsAndPositions);
            schema.add_text_field(&format!("{name}{suffix}"), options)
        };
        Self {
            words,
            grams: add(names.grams_suffix, names.grams),
            exact: exact_spelling.then(|| add(EXACT_SUFFIX, names.exact)),
            layout,
        }
    }

    /// Finds a text of either layout that was declared earlier, in the schema of a reopened index.
    ///
    /// # Errors
    ///
    /// If `schema` has no such field, or an ordinary field of that name.
    pub fn from_schema(schema: &Schema, name: &str) -> tantivy::Result<Self> {
        Self::find(schema, schema.get_field(name)?).ok_or_else(|| {
            TantivyError::SchemaError(format!(
                "{name:?} is not a HanField: it must be a text field, beside one with positions \
                 named \"{name}_grams\" (tokenizer han_grams) or \"{name}_units\" (han_units)"
            ))
        })
    }

    /// The text whose word field is `words`, if there is one.
    pub(in crate::search) fn find(schema: &Schema, words: Field) -> Option<Self> {
        let companion = |suffix, tokenizer| {
            let name = format!("{}{suffix}", schema.get_field_name(words));
            let field = schema.get_field(&name).ok()?;
            (tokenizer_with(schema, field, WithFreqsAndPositions)? == tokenizer).then_some(field)
        };
        [Layout::Full, Layout::Compact].into_iter().find_map(|layout| {
            tokenizer_with(schema, words, layout.word_record())?;
            let names = layout.names();
            let grams = companion(names.grams_suffix, names.grams)?;
            Some(Self { words, grams, exact: companion(EXACT_SUFFIX, names.exact), layout })
        })
    }

    /// Adds a value to `document`, which may have several. No substring matches across two.
    pub fn add_text(self, document: &mut TantivyDocument, text: impl AsRef<str>) {
        for field in self.fields() {
            document.add_text(field, text.as_ref());
        }
    }

    /// The field of words, which is also the one that stores the text.
    pub fn words(self) -> Field {
        self.words
    }

    /// The field of grams, which in the compact layout are single units.
    pub fn grams(self) -> Field {
        self.grams
    }

    /// The exact-spelling field, if there is one.
    pub fn exact(self) -> Option<Field> {
        self.exact
    }

    /// All of its fields, for tantivy's own `QueryParser` or a document type of your own.
    pub fn fields(self) -> impl Iterator<Item = Field> {
        [self.words, self.grams].into_iter().chain(self.exact)
    }
}

impl From<HanField> for Field {
    fn from(field: HanField) -> Self {
        field.words
    }
}

fn indexed(tokenizer: &str, record: IndexRecordOption) -> TextOptions {
    let indexing = TextFieldIndexing::default().set_tokenizer(tokenizer).set_index_option(record);
    TextOptions::default().set_indexing_options(indexing)
}

/// The name of `field`'s tokenizer, if it is a text field that records at least `record`.
fn tokenizer_with(schema: &Schema, field: Field, record: IndexRecordOption) -> Option<&str> {
    let FieldType::Str(options) = schema.get_field_entry(field).field_type() else { return None };
    let indexing = options.get_indexing_options()?;
    (indexing.index_option() >= record).then(|| indexing.tokenizer())
}
