//! An index in one of the set-ups, and the ways to search it.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use fastrand::Rng;
use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery, ConstScoreQuery, Query, QueryParser, TermQuery};
use tantivy::schema::{FAST, Field, IndexRecordOption, Schema, TextFieldIndexing, TextOptions};
use tantivy::snippet::SnippetGenerator;
use tantivy::{DocAddress, Index, Score, Searcher, TantivyDocument, Term};
use tantivy_han::search::{HanQuery, HanQueryParser, Highlighter};

use crate::Result;
use crate::set_up::{Body, SetUp};

/// Enough to keep everything in one segment.
const WRITER_BYTES: usize = 2_000_000_000;
const WRITER_BYTES_ON_DISK: usize = 100_000_000;

/// A fast field with each passage's place in the input, since merging changes the documents' order.
const NUMBER_FIELD: &str = "number";
/// A random half of the passages have the term `tag:a`.
const TAG_FIELD: &str = "tag";
const TAG: &str = "a";

/// A way to turn what was typed into a query.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    /// As the set-up's users search it: a peer with `Union`, and ours with `Best`.
    Usual,
    /// tantivy's own union of the distinct terms, with its own BM25.
    Union,
    Parse,
    ParseLoosely,
    Any,
    Best,
    BestAsSpelt,
    BestWithoutFloor,
    BestOfHalf,
}

impl Entry {
    /// What it adds to the label of a row.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Usual => "",
            Self::Union => ", tantivy's `OR`",
            Self::Parse => ", `parse`",
            Self::ParseLoosely => ", `parse`, loose spellings",
            Self::Any => ", `parse_any`",
            Self::Best => ", `parse_best`",
            Self::BestAsSpelt => ", `parse_best`, no loose spellings",
            Self::BestWithoutFloor => ", `parse_best`, floor 0",
            Self::BestOfHalf => ", `parse_best`, floor 0.5",
        }
    }
}

pub struct Engine {
    pub set_up: SetUp,
    pub searcher: Searcher,
    pub stock_parser: QueryParser,
    pub indexing_time: Duration,
    parser: HanQueryParser,
    loose_parser: HanQueryParser,
    tight_parser: HanQueryParser,
    body: Body,
    /// With its boost.
    title: Option<(Body, Score)>,
    tag: Field,
}

impl Engine {
    /// In memory, unless a `folder` is given.
    pub fn build(
        set_up: SetUp,
        passages: impl IntoIterator<Item = impl AsRef<str>>,
        folder: Option<&Path>,
    ) -> Result<Self> {
        Self::index(set_up, passages, None, folder)
    }

    /// Each of the `records` is a title, a tab and a text.
    pub fn of_records(
        set_up: SetUp,
        records: impl IntoIterator<Item = impl AsRef<str>>,
        title_boost: Score,
    ) -> Result<Self> {
        Self::index(set_up, records, Some(title_boost), None)
    }

    fn index(
        set_up: SetUp,
        passages: impl IntoIterator<Item = impl AsRef<str>>,
        title_boost: Option<Score>,
        folder: Option<&Path>,
    ) -> Result<Self> {
        let mut schema = Schema::builder();
        let body = set_up.declare(&mut schema, "body");
        let title = title_boost.map(|boost| (set_up.declare(&mut schema, "title"), boost));
        let number = schema.add_u64_field(NUMBER_FIELD, FAST);
        let raw = TextFieldIndexing::default().set_tokenizer("raw").set_fieldnorms(false);
        let tag =
            schema.add_text_field(TAG_FIELD, TextOptions::default().set_indexing_options(raw));
        let (index, bytes) = match folder {
            Some(folder) => (Index::create_in_dir(folder, schema.build())?, WRITER_BYTES_ON_DISK),
            None => (Index::create_in_ram(schema.build()), WRITER_BYTES),
        };
        set_up.register(&index)?;

        let mut writer = index.writer_with_num_threads(1, bytes)?;
        let (fields, mut rng, start) = (body.fields(), Rng::with_seed(3), Instant::now());
        for (place, passage) in (0..).zip(passages) {
            let mut document = TantivyDocument::new();
            let mut text = passage.as_ref();
            if let Some((title, _)) = title {
                let heading;
                (heading, text) = text.split_once('\t').ok_or("a record has no tab")?;
                title.fields().iter().for_each(|&field| document.add_text(field, heading));
            }
            fields.iter().for_each(|&field| document.add_text(field, text));
            document.add_u64(number, place);
            if rng.bool() {
                document.add_text(tag, TAG);
            }
            writer.add_document(document)?;
        }
        writer.commit()?;
        writer.wait_merging_threads()?;
        let indexing_time = start.elapsed();

        let parser = match title.map(|(title, boost)| (title.fields()[0], boost)) {
            Some((title, boost)) => {
                HanQueryParser::new(&index, [title, fields[0]])?.with_boost(title, boost)
            }
            None => HanQueryParser::new(&index, [fields[0]])?,
        };
        Ok(Self {
            set_up,
            indexing_time,
            searcher: index.reader()?.searcher(),
            stock_parser: QueryParser::for_index(&index, fields),
            loose_parser: parser.clone().with_loose_spelling(true),
            tight_parser: parser.clone().with_loose_spelling(false),
            parser,
            body,
            title,
            tag,
        })
    }

    pub fn query(&self, entry: Entry, typed: &str) -> Result<Box<dyn Query>> {
        Ok(Box::new(match entry {
            Entry::Usual if self.set_up.is_peer() => return self.union(typed),
            Entry::Union => return self.union(typed),
            Entry::Parse => self.parser.parse(typed)?,
            Entry::ParseLoosely => self.loose_parser.parse(typed)?,
            Entry::Any => self.parser.parse_any(typed)?,
            Entry::Usual | Entry::Best => self.parser.parse_best(typed)?,
            Entry::BestAsSpelt => self.tight_parser.parse_best(typed)?,
            Entry::BestWithoutFloor => self.parser.clone().with_floor(0.0).parse_best(typed)?,
            Entry::BestOfHalf => self.parser.clone().with_floor(0.5).parse_best(typed)?,
        }))
    }

    /// The usual query, with one plan for a search and its snippets.
    pub fn rewritten(&self, typed: &str) -> Result<Box<dyn Query>> {
        if self.set_up.is_peer() {
            return self.union(typed);
        }
        Ok(Box::new(self.parser.parse_best(typed)?.rewrite(&self.searcher)?))
    }

    /// The usual query, with the tag as the caller's own unscored `Must` clause beside it.
    pub fn query_with_clause(&self, typed: &str) -> Result<Box<dyn Query>> {
        let unscored = Box::new(ConstScoreQuery::new(self.filter(), 0.0));
        let clauses = vec![self.query(Entry::Usual, typed)?, unscored];
        Ok(Box::new(BooleanQuery::intersection(clauses)))
    }

    /// The usual query, with the tag typed before it. A peer has no syntax, so it gets the clause.
    pub fn query_with_typed_filter(&self, typed: &str) -> Result<Box<dyn Query>> {
        if self.set_up.is_peer() {
            return self.query_with_clause(typed);
        }
        self.query(Entry::Usual, &format!("{TAG_FIELD}:{TAG} {typed}"))
    }

    /// The usual query, with the tag given to `with_filter`. A peer gets the clause here too.
    pub fn query_with_filter(&self, typed: &str) -> Result<Box<dyn Query>> {
        if self.set_up.is_peer() {
            return self.query_with_clause(typed);
        }
        Ok(Box::new(self.parser.parse_best(typed)?.with_filter(self.filter())))
    }

    fn filter(&self) -> Box<dyn Query> {
        Box::new(TermQuery::new(Term::from_field_text(self.tag, TAG), IndexRecordOption::Basic))
    }

    fn union(&self, typed: &str) -> Result<Box<dyn Query>> {
        /// With more terms, tantivy's skipping is slower than scoring every document.
        const MOST_WORTH_SKIPPING: usize = 24;

        let mut terms = BTreeSet::new();
        self.tokenize(typed, |field, text| _ = terms.insert(Term::from_field_text(field, text)))?;
        let is_long = terms.len() > MOST_WORTH_SKIPPING;
        let in_title = self.title.map(|(title, boost)| {
            let in_title = |it: &Term| {
                Term::from_field_text(
                    title.fields()[0],
                    &String::from_utf8_lossy(it.serialized_value_bytes()),
                )
            };
            let union = BooleanQuery::new_multiterms_query(terms.iter().map(in_title).collect());
            Box::new(BoostQuery::new(Box::new(union), boost)) as Box<dyn Query>
        });
        let union = Box::new(BooleanQuery::new_multiterms_query(terms.into_iter().collect()));
        if let Some(in_title) = in_title {
            return Ok(Box::new(BooleanQuery::union(vec![in_title, union])));
        }
        // Any wrapper hides the union from that optimisation.
        Ok(if is_long { Box::new(BoostQuery::new(union, 1.0)) } else { union })
    }

    /// Gives the terms of `text` in every field of the body.
    pub fn tokenize(&self, text: &str, mut take: impl FnMut(Field, &str)) -> Result<()> {
        for field in self.body.fields() {
            let mut analyzer = self.searcher.index().tokenizer_for_field(field)?;
            analyzer.token_stream(text).process(&mut |token| take(field, &token.text));
        }
        Ok(())
    }

    pub fn top_ten(&self, query: &dyn Query) -> Result<Vec<DocAddress>> {
        let hits = self.searcher.search(query, &TopDocs::with_limit(10).order_by_score())?;
        Ok(hits.into_iter().map(|(_, address)| address).collect())
    }

    /// The place of each hit's passage in the input.
    pub fn places(&self, hits: impl IntoIterator<Item = DocAddress>) -> Result<Vec<usize>> {
        let segments = self.searcher.segment_readers().iter();
        let columns = segments.map(|segment| segment.fast_fields().u64(NUMBER_FIELD));
        let columns = columns.collect::<tantivy::Result<Vec<_>>>()?;
        let place = |hit: DocAddress| {
            let number = columns[hit.segment_ord as usize].first(hit.doc_id);
            Ok(number.ok_or("a document has no number")? as usize)
        };
        hits.into_iter().map(place).collect()
    }

    /// Finds the ranges of a snippet of each text.
    ///
    /// It stops short of HTML, where tantivy can panic on a peer's overlapping tokens.
    pub fn highlight<'t>(
        &self,
        query: &dyn Query,
        texts: impl IntoIterator<Item = &'t str>,
    ) -> Result<()> {
        match self.body {
            Body::Plain(field) => {
                let generator = SnippetGenerator::create(&self.searcher, query, field)?;
                texts.into_iter().for_each(|text| _ = black_box(generator.snippet(text)));
            }
            Body::Han(field) => {
                let query = query.downcast_ref::<HanQuery>().ok_or("not a `HanQuery`")?;
                let highlighter = Highlighter::new(query, field);
                texts.into_iter().for_each(|text| _ = black_box(highlighter.snippet(text)));
            }
        }
        Ok(())
    }

    /// `han_words` alone has neither tantivy's query nor the `HanField` that a highlighter takes.
    pub fn can_highlight(&self) -> bool {
        self.set_up != SetUp::Words
    }
}
