//! Fields, queries and highlighting for tantivy (feature `tantivy`).
//!
//! A query has no context, so it may be cut into other words than the document that holds it. A
//! [`HanField`] therefore indexes a text twice: grams make sure that every substring is found,
//! and words put whole-word matches first. [`HanQueryParser`] searches both, and [`Highlighter`]
//! shows what matched.
//!
//! ```
//! use tantivy::collector::TopDocs;
//! use tantivy::schema::Schema;
//! use tantivy::{Index, TantivyDocument};
//! use tantivy_han::search::{HanField, HanQueryParser, Highlighter};
//!
//! let mut schema = Schema::builder();
//! let body = HanField::compact(&mut schema, "body");
//! let index = Index::create_in_ram(schema.build());
//! tantivy_han::register(&index);
//!
//! let mut writer = index.writer(50_000_000)?;
//! let mut document = TantivyDocument::new();
//! body.add_text(&mut document, "市立図書館は月曜休館です");
//! writer.add_document(document)?;
//! writer.commit()?;
//!
//! let searcher = index.reader()?.searcher();
//! let query = HanQueryParser::new(&index, [body])?.parse_best("图书馆")?.rewrite(&searcher)?;
//! let hits = searcher.search(&query, &TopDocs::with_limit(10).order_by_score())?;
//! let document: TantivyDocument = searcher.doc(hits[0].1)?;
//! let snippet = Highlighter::new(&query, body).snippet_from_doc(&document);
//! assert_eq!(snippet.to_html(), "市立<b>図書館</b>は月曜休館です");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compile;
mod correction;
mod deletion;
mod error;
mod expand;
mod field;
mod highlight;
mod parser;
mod plan;
mod planner;
mod query;
mod register;
mod scorers;
mod syntax;

pub use self::compile::{FloorCondition, WeightedTerms};
pub use self::error::QueryError;
pub use self::field::{FieldOptions, HanField, check_fingerprint, record_fingerprint, stop_words};
pub use self::highlight::Highlighter;
pub use self::parser::HanQueryParser;
pub use self::query::HanQuery;
pub use self::register::{register, register_checked, register_with};
pub use crate::snippet::Snippet;
