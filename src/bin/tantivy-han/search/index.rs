//! The lines of a file, indexed in memory.

use std::num::NonZeroUsize;

use tantivy::collector::TopDocs;
use tantivy::schema::{FAST, Schema};
use tantivy::{Index, ReloadPolicy, Searcher, TantivyDocument};
use tantivy_han::Error;
use tantivy_han::search::{FieldOptions, HanField, HanQuery, HanQueryParser, Highlighter, Snippet};

use super::method::Method;
use crate::failure::Failure;
use crate::input::Input;
use crate::progress::Progress;
use crate::settings::Settings;

/// The field that holds a document's index in `lines`.
const ROW: &str = "_row";
const WRITER_BYTES: usize = 256 << 20;

pub struct LineIndex {
    lines: Vec<String>,
    text: HanField,
    method: Method,
    parser: HanQueryParser,
    searcher: Searcher,
}

pub struct Hit {
    /// Counted from 1.
    pub line: usize,
    pub score: f32,
    pub snippet: Snippet,
}

impl LineIndex {
    pub fn build(input: &Input, settings: &Settings, method: Method) -> Result<Self, Failure> {
        let mut schema = Schema::builder();
        let options = FieldOptions::default().with_stored(false).with_compact(method.compact);
        let text = HanField::declare_with(&mut schema, "text", options);
        let row = schema.add_u64_field(ROW, FAST);
        let index = Index::create_in_ram(schema.build());
        tantivy_han::register_with(&index, &settings.tokenizer()?);

        // One thread keeps the lines in order, and so equal scores.
        let mut writer = index.writer_with_num_threads(1, WRITER_BYTES)?;
        let progress = Progress::bytes(input.size());
        let mut reader = input.lines(settings.encoding, &progress)?;
        let mut lines = Vec::new();
        while let Some(line) = reader.next_line().map_err(|error| input.blame(error))? {
            // Blank lines would lower the mean length, and change every score.
            if !line.trim().is_empty() {
                let mut document = TantivyDocument::new();
                text.add_text(&mut document, line);
                document.add_u64(row, lines.len() as u64);
                writer.add_document(document)?;
            }
            lines.push(line.to_owned());
        }
        writer.commit()?;
        writer.wait_merging_threads()?;

        let reader = index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?;
        let parser = method.parser(HanQueryParser::new(&index, [text])?);
        Ok(Self { lines, text, method, parser, searcher: reader.searcher() })
    }

    pub fn parse(&self, query: &str) -> Result<HanQuery, Error> {
        let parsed = self.method.parse(&self.parser, query);
        parsed.map_err(|error| Error::Invalid(error.to_string()))
    }

    pub fn correction(&self, query: &HanQuery) -> tantivy::Result<Option<String>> {
        query.correction(&self.searcher)
    }

    /// The best hits, best first.
    pub fn search(&self, query: &HanQuery, limit: NonZeroUsize) -> tantivy::Result<Vec<Hit>> {
        // The collector allocates for its limit.
        let top = TopDocs::with_limit(limit.get().min(self.lines.len() + 1)).order_by_score();
        let highlighter = Highlighter::new(query, self.text);
        let mut hits = Vec::new();
        for (score, address) in self.searcher.search(query, &top)? {
            let rows = self.searcher.segment_reader(address.segment_ord).fast_fields().u64(ROW)?;
            hits.extend(rows.first(address.doc_id).map(|row| Hit {
                line: row as usize + 1,
                score,
                snippet: highlighter.snippet(&self.lines[row as usize]),
            }));
        }
        Ok(hits)
    }
}
