//! Builds tantivy queries, and notes what a highlighter should mark.
//!
//! Throughout, `None` is a part of a query that has no terms, such as punctuation. It neither
//! matches nor stands in the way of the rest.

mod combine;
mod matcher;

use tantivy::Score;
use tantivy::query::{AllQuery, ConstScoreQuery, EmptyQuery, Occur, Query, QueryParserError};
use tantivy::query_grammar::{Delimiter, UserInputAst, UserInputLeaf, UserInputLiteral};
use tantivy::schema::Field;

use self::combine::{all_of, any_of, any_of_many, boolean, boosted, unique};
use self::matcher::{Match, Matcher};
use super::phrase::{Pattern, Phrase};
use super::query::Sought;
use super::{HanQuery, HanQueryParser, QueryError};

/// The weight of words and of exact spellings beside grams, when any term is a hit. Grams are the
/// better evidence there, as a question is not cut like its answer.
const TIE_BREAK: Score = 0.3;

type Compiled = Result<Option<Box<dyn Query>>, QueryError>;

pub(super) struct Compiler<'a> {
    parser: &'a HanQueryParser,
    sought: Vec<Sought>,
}

impl<'a> Compiler<'a> {
    pub fn new(parser: &'a HanQueryParser) -> Self {
        Self { parser, sought: Vec::new() }
    }

    /// Compiles the parse of a [repaired](super::syntax::repair) query.
    pub fn syntax(mut self, tree: UserInputAst) -> Result<HanQuery, QueryError> {
        let query = self.node(tree, false)?;
        Ok(self.finish(query))
    }

    pub fn all_words(mut self, text: &str) -> Result<HanQuery, QueryError> {
        let matcher = Matcher::new(self.parser, &self.parser.default_fields);
        let mut runs = Vec::new();
        for run in unique(text.split_whitespace()) {
            let literal = UserInputLiteral {
                field_name: None,
                phrase: run.into(),
                delimiter: Delimiter::None,
                slop: 0,
                prefix: false,
            };
            let in_texts = self.note(matcher.run(run));
            runs.extend(self.or_in_ordinary_fields(in_texts, literal)?);
        }
        Ok(self.finish(all_of(runs)))
    }

    pub fn any_term(mut self, text: &str) -> HanQuery {
        let matcher = Matcher::new(self.parser, &self.parser.default_fields);
        let mut queries = matcher.all_synonyms(text);
        let mut add = |phrases: Vec<Phrase>, boost| {
            queries.extend(unique(phrases).map(|phrase| boosted(phrase.query(), boost)));
        };
        for han in &matcher.texts {
            let boost = matcher.boost(han.field());
            add(han.grams.terms(text), boost);
            add(han.read(text).missing_pairs(), boost);
            for analyzer in [&han.words].into_iter().chain(&han.exact) {
                add(analyzer.terms(text), boost * TIE_BREAK);
            }
        }
        for analyzer in &self.parser.ordinary_texts {
            add(analyzer.terms(text), matcher.boost(analyzer.field));
        }

        for run in unique(text.split_whitespace()) {
            let Sought(mut ways) = matcher.run(run).sought;
            let grams = matcher.texts.iter().flat_map(|han| han.grams.terms(run));
            ways.push(unique(grams).map(Pattern::from).collect());
            self.sought.push(Sought(ways));
        }
        self.finish(any_of_many(queries))
    }

    fn finish(self, query: Option<Box<dyn Query>>) -> HanQuery {
        HanQuery {
            query: query.unwrap_or_else(|| Box::new(EmptyQuery)).into(),
            sought: self.sought.into(),
            texts: self.parser.texts.clone(),
        }
    }

    fn node(&mut self, node: UserInputAst, is_excluded: bool) -> Compiled {
        match node {
            UserInputAst::Leaf(leaf) => self.leaf(*leaf, is_excluded),
            UserInputAst::Boost(node, boost) => {
                Ok(self.node(*node, is_excluded)?.map(|query| boosted(query, boost.0 as Score)))
            }
            UserInputAst::Clause(nodes) => {
                let mut clauses = Vec::new();
                for (occur, node) in nodes {
                    let occur = occur.unwrap_or(Occur::Should);
                    let query = self.node(node, is_excluded != (occur == Occur::MustNot))?;
                    clauses.extend(query.map(|query| (occur, query)));
                }
                // tantivy finds nothing for exclusions alone, even in `a AND (NOT b)`.
                if !clauses.is_empty() && clauses.iter().all(|(occur, _)| *occur == Occur::MustNot)
                {
                    let everything = ConstScoreQuery::new(Box::new(AllQuery), 0.0);
                    clauses.push((Occur::Must, Box::new(everything)));
                }
                Ok(boolean(clauses))
            }
        }
    }

    fn leaf(&mut self, leaf: UserInputLeaf, is_excluded: bool) -> Compiled {
        match leaf {
            UserInputLeaf::Literal(literal) => match &literal.field_name {
                None => {
                    let in_texts = self.literal(&literal, &self.parser.default_fields, is_excluded);
                    self.or_in_ordinary_fields(in_texts, literal)
                }
                Some(name) => match self.text_named(name) {
                    Some(text) => Ok(self.literal(&literal, &[text], is_excluded)),
                    None => self.stock(literal.into()),
                },
            },
            // tantivy would fail only once the search runs.
            UserInputLeaf::Exists { field } if !self.is_fast(&field) => {
                let reason = format!("{field}:* needs a fast field");
                Err(QueryParserError::UnsupportedQuery(reason).into())
            }
            leaf => self.stock(leaf),
        }
    }

    /// Searches those of `fields` that are texts.
    fn literal(
        &mut self,
        literal: &UserInputLiteral,
        fields: &[Field],
        is_excluded: bool,
    ) -> Option<Box<dyn Query>> {
        let matcher = Matcher::new(self.parser, fields);
        let source = &literal.phrase;
        let is_quoted = literal.delimiter == Delimiter::DoubleQuotes;
        let found = if literal.prefix || !is_quoted && source.ends_with('*') {
            matcher.prefix(source)
        } else if literal.slop > 0 {
            matcher.near(source, literal.slop)
        } else if is_quoted || is_excluded {
            // To exclude by scattered words would hide documents that never say the thing.
            matcher.substring(source)
        } else {
            matcher.run(source)
        };
        if is_excluded { found.query } else { self.note(found) }
    }

    fn note(&mut self, found: Match) -> Option<Box<dyn Query>> {
        self.sought.push(found.sought);
        found.query
    }

    fn or_in_ordinary_fields(
        &self,
        in_texts: Option<Box<dyn Query>>,
        literal: UserInputLiteral,
    ) -> Compiled {
        let HanQueryParser { texts, default_fields, .. } = self.parser;
        if !texts.iter().any(|text| default_fields.contains(&text.field())) {
            return self.stock(literal.into());
        }
        // Punctuation must not be required just because an untokenized field could hold it.
        let Some(in_texts) = in_texts else { return Ok(None) };
        // Nor is it a fault that a field of numbers cannot hold a word.
        let elsewhere = self.stock(literal.into()).unwrap_or_default();
        Ok(any_of([in_texts].into_iter().chain(elsewhere)))
    }

    fn stock(&self, leaf: UserInputLeaf) -> Compiled {
        let query = self.parser.stock.build_query_from_user_input_ast(leaf.into())?;
        Ok(Some(query).filter(|query| !query.is::<EmptyQuery>()))
    }

    fn text_named(&self, name: &str) -> Option<Field> {
        let field = self.parser.schema.get_field(name).ok()?;
        self.parser.texts.iter().any(|text| text.field() == field).then_some(field)
    }

    fn is_fast(&self, path: &str) -> bool {
        let schema = &self.parser.schema;
        schema.find_field(path).is_some_and(|(field, _)| schema.get_field_entry(field).is_fast())
    }
}
