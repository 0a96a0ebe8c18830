//! A small index of one text, and ways to ask it.

use tantivy::collector::{Count, TopDocs};
use tantivy::query::{Query, QueryParser};
use tantivy::schema::Schema;
use tantivy::{Index, Searcher, TantivyDocument};
use tantivy_han::search::{FieldOptions, HanField, HanQueryParser, Highlighter};
use tantivy_han::{HanTokenizer, UserDictionary};

pub const NONE: [usize; 0] = [];

/// Those of the layout under test.
pub fn options() -> FieldOptions {
    FieldOptions::default().with_compact(super::IS_COMPACT)
}

pub struct Library {
    pub index: Index,
    pub body: HanField,
    pub searcher: Searcher,
    pub parser: HanQueryParser,
}

impl Library {
    pub fn of(texts: &[impl AsRef<str>]) -> Self {
        Self::with(texts, options(), tantivy_han::register)
    }

    pub fn with(
        texts: &[impl AsRef<str>],
        options: FieldOptions,
        register: impl FnOnce(&Index),
    ) -> Self {
        let mut schema = Schema::builder();
        let body = HanField::declare_with(&mut schema, "body", options);
        let index = Index::create_in_ram(schema.build());
        register(&index);
        commit(&index, texts.iter().map(|text| document(body, &[text.as_ref()])));
        let searcher = index.reader().unwrap().searcher();
        Self { parser: HanQueryParser::new(&index, [body]).unwrap(), index, body, searcher }
    }

    pub fn with_parser(self, change: impl FnOnce(HanQueryParser) -> HanQueryParser) -> Self {
        Self { parser: change(self.parser), ..self }
    }

    /// The documents that `query` finds, best first.
    pub fn ranked(&self, query: &str) -> Vec<usize> {
        ranked(&self.searcher, &self.parser.parse(query).unwrap())
    }

    /// Like [`Self::ranked`], through the entry point for questions.
    pub fn ranked_any(&self, text: &str) -> Vec<usize> {
        ranked(&self.searcher, &self.parser.parse_any(text).unwrap())
    }

    /// Like [`Self::ranked`], through the entry point for a search box.
    pub fn ranked_best(&self, query: &str) -> Vec<usize> {
        ranked(&self.searcher, &self.parser.parse_best(query).unwrap())
    }

    /// The documents that `query` finds, in the order of indexing.
    pub fn found(&self, query: &str) -> Vec<usize> {
        sorted(self.ranked(query))
    }

    /// Like [`Self::found`], through tantivy's own parser.
    pub fn found_by_stock(&self, query: &str) -> Vec<usize> {
        let parser = QueryParser::for_index(&self.index, self.body.fields().collect());
        sorted(ranked(&self.searcher, &parser.parse_query(query).unwrap()))
    }

    pub fn highlighter(&self, query: &str) -> Highlighter {
        Highlighter::new(&self.parser.parse(query).unwrap(), self.body)
    }

    /// Like [`Self::html`], after a search, which alone can tell a typo.
    #[cfg(feature = "sound")]
    pub fn html_of_hit(&self, query: &str, text: &str) -> String {
        let query = self.parser.parse(query).unwrap();
        ranked(&self.searcher, &query);
        Highlighter::new(&query, self.body).snippet(text).to_html()
    }

    pub fn html(&self, query: &str, text: &str) -> String {
        self.highlighter(query).snippet(text).to_html()
    }
}

pub fn document(field: HanField, values: &[&str]) -> TantivyDocument {
    let mut document = TantivyDocument::new();
    for value in values {
        field.add_text(&mut document, value);
    }
    document
}

/// Adds one segment, in which a document's ID is its place in `documents`.
pub fn commit(index: &Index, documents: impl IntoIterator<Item = TantivyDocument>) {
    let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    for document in documents {
        writer.add_document(document).unwrap();
    }
    writer.commit().unwrap();
}

pub fn ranked(searcher: &Searcher, query: &dyn Query) -> Vec<usize> {
    let hits = searcher.search(query, &TopDocs::with_limit(1000).order_by_score()).unwrap();
    // tantivy takes other paths when it does not score.
    assert_eq!(searcher.search(query, &Count).unwrap(), hits.len(), "{query:?}");
    hits.iter().map(|(_, address)| address.doc_id as usize).collect()
}

pub fn sorted(mut documents: Vec<usize>) -> Vec<usize> {
    documents.sort_unstable();
    documents
}

pub fn tokenizer_with_words(words: &[&str]) -> HanTokenizer {
    let mut dictionary = UserDictionary::builder();
    for &word in words {
        dictionary.add_word(word).unwrap();
    }
    HanTokenizer::default().with_user_dictionary(dictionary.build())
}
