//! Queries on fields other than a `HanField`, which are tantivy's own wherever those work.

use std::collections::HashMap;
use std::ops::Bound;

use tantivy::json_utils::convert_to_fast_value_and_append_to_json_term as typed_json_term;
use tantivy::query::{EmptyQuery, EnableScoring, Query, QueryParser, QueryParserError, RangeQuery};
use tantivy::query_grammar::{Delimiter, UserInputBound, UserInputLeaf, UserInputLiteral};
use tantivy::schema::{Field, FieldType, TextFieldIndexing, Type};
use tantivy::tokenizer::{TokenStream, Tokenizer, TokenizerManager};
use tantivy::{TantivyError, Term};

use super::settings::Settings;
use crate::search::error::QueryError;
use crate::search::field::WithoutSymbols;
use crate::search::plan::Node;
use crate::search::plan::pattern::{Key, Phrase};
use crate::search::syntax::Literal;

/// `None` is a part of a query that has no terms, such as punctuation. It neither matches nor
/// stands in the way of the rest.
pub(super) type Compiled = Result<Option<Node>, QueryError>;

pub(super) struct Ordinary<'a> {
    settings: &'a Settings,
    /// What [`Node::TantivyQuery`] refers to.
    pub queries: Vec<Box<dyn Query>>,
    /// A literal that is repeated refers to one query, so that it runs once.
    literals: HashMap<UserInputLiteral, Option<Node>>,
}

impl<'a> Ordinary<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self { settings, queries: Vec::new(), literals: HashMap::new() }
    }

    /// Seeks `literal` in any of `fields`. It is no fault that some of them cannot hold it.
    pub fn in_any(&mut self, fields: impl Iterator<Item = Field>, literal: &Literal) -> Compiled {
        let (mut nodes, mut error) = (Vec::new(), None);
        for field in fields {
            match self.literal(self.settings.schema.get_field_name(field), literal) {
                Ok(node) => nodes.extend(node),
                Err(cause) => error = error.or(Some(cause)),
            }
        }
        error.filter(|_| nodes.is_empty()).map_or_else(|| Ok(Node::any(nodes)), Err)
    }

    pub fn literal(&mut self, name: &str, literal: &Literal) -> Compiled {
        let (field, path) = self.find(name)?;
        if let Some(phrase) = self.prefix(field, path, literal) {
            return Ok(Some(Node::from(phrase).boosted(self.settings.prominence(field))));
        }
        let leaf = UserInputLiteral {
            field_name: Some(name.into()),
            phrase: literal.text.clone(),
            delimiter: Delimiter::None,
            slop: literal.slop,
            prefix: literal.is_prefix && literal.is_quoted,
        };
        if !self.literals.contains_key(&leaf) {
            let node = self.build(field, leaf.clone().into()).and_then(|query| self.add(query))?;
            self.literals.insert(leaf.clone(), node);
        }
        Ok(self.literals[&leaf].clone().map(|node| node.boosted(self.settings.boost(field))))
    }

    pub fn condition(&mut self, leaf: &UserInputLeaf) -> Compiled {
        let name = match leaf {
            UserInputLeaf::Range { field, .. } | UserInputLeaf::Set { field, .. } => {
                field.as_deref()
            }
            UserInputLeaf::Exists { field } => Some(field.as_str()),
            _ => None,
        };
        let name = name.unwrap_or_default();
        let (field, path) = self.find(name)?;
        let kind = self.settings.schema.get_field_entry(field).field_type();
        let query = match leaf {
            UserInputLeaf::Exists { .. } if !kind.is_fast() => {
                return Err(unsupported(format!("{name}:* needs a fast field")));
            }
            UserInputLeaf::Range { lower, upper, .. } => match kind {
                FieldType::JsonObject(json) if kind.is_fast() => {
                    let path =
                        Term::from_field_json_path(field, path, json.is_expand_dots_enabled());
                    json_range(name, &path, [lower, upper])?
                }
                FieldType::Bool(_) if kind.is_fast() => return Err(no_order(name)),
                FieldType::IpAddr(_) if is_past_every_address(lower, upper) => {
                    return Ok(Some(Node::NOTHING));
                }
                _ => self.build(field, leaf.clone())?,
            },
            _ => self.build(field, leaf.clone())?,
        };
        self.add(query)
    }

    /// tantivy's prefix phrase needs two terms, takes the last to be one position after the one
    /// before it, and stops at 50 terms.
    fn prefix(&self, field: Field, path: &str, literal: &Literal) -> Option<Phrase> {
        let indexing = self.indexing(field).filter(|_| literal.is_prefix)?;
        let mut analyzer = WithoutSymbols(self.settings.tokenizers.get(indexing.tokenizer())?);
        let term = |text: &str| match self.settings.schema.get_field_entry(field).field_type() {
            FieldType::JsonObject(json) => {
                let mut term =
                    Term::from_field_json_path(field, path, json.is_expand_dots_enabled());
                term.append_type_and_str(text);
                term
            }
            _ => Term::from_field_text(field, text),
        };
        let (mut keys, mut has_star) = (Vec::new(), false);
        analyzer.token_stream(&literal.text).process(&mut |token| {
            has_star = token.text.ends_with('*') && !literal.is_quoted;
            keys.push((token.position, Key::Term(term(&token.text))));
        });
        let (position, Key::Term(last)) = keys.pop()? else { return None };
        let is_possible = keys.is_empty() || indexing.index_option().has_positions();
        keys.push((position, Key::Prefix(last)));
        (is_possible && !has_star).then(|| Phrase::new(keys, 1))
    }

    fn build(&self, field: Field, leaf: UserInputLeaf) -> Result<Box<dyn Query>, QueryError> {
        let tokenizers = TokenizerManager::new();
        if let Some(name) = self.indexing(field).map(TextFieldIndexing::tokenizer)
            && let Some(analyzer) = self.settings.tokenizers.get(name)
        {
            tokenizers.register(name, WithoutSymbols(analyzer));
        }
        let parser = QueryParser::new(self.settings.schema.clone(), Vec::new(), tokenizers);
        Ok(parser.build_query_from_user_input_ast(leaf.into())?)
    }

    fn add(&mut self, query: Box<dyn Query>) -> Compiled {
        if query.is::<EmptyQuery>() {
            return Ok(None);
        }
        // Much of what a field cannot do, tantivy tells only when the search begins.
        match query.weight(EnableScoring::disabled_from_schema(&self.settings.schema)) {
            Err(TantivyError::InvalidArgument(why) | TantivyError::SchemaError(why)) => {
                return Err(unsupported(why));
            }
            Err(error) => return Err(unsupported(error.to_string())),
            Ok(_) => self.queries.push(query),
        }
        Ok(Some(Node::TantivyQuery(self.queries.len() - 1)))
    }

    fn find<'n>(&self, name: &'n str) -> Result<(Field, &'n str), QueryParserError> {
        let found = self.settings.schema.find_field(name);
        found.ok_or_else(|| QueryParserError::FieldDoesNotExist(name.into()))
    }

    fn indexing(&self, field: Field) -> Option<&'a TextFieldIndexing> {
        match self.settings.schema.get_field_entry(field).field_type() {
            FieldType::Str(options) => options.get_indexing_options(),
            FieldType::JsonObject(options) => options.get_text_indexing_options(),
            _ => None,
        }
    }
}

/// tantivy reads both bounds as of the type of the first, and panics if the second is not.
fn json_range(
    name: &str,
    path: &Term,
    bounds: [&UserInputBound; 2],
) -> Result<Box<dyn Query>, QueryError> {
    let texts = bounds.map(|bound| match bound {
        UserInputBound::Inclusive(text) if text != "*" => Bound::Included(text.as_str()),
        UserInputBound::Exclusive(text) if text != "*" => Bound::Excluded(text.as_str()),
        _ => Bound::Unbounded,
    });
    let typed = |text: &str| {
        // Fast fields keep a date whole, where terms cut it to seconds.
        let truncates_dates = false;
        typed_json_term(path, text, truncates_dates).unwrap_or_else(|| {
            let mut term = path.clone();
            term.append_type_and_str(text);
            term
        })
    };
    let float = |text: &str| {
        let mut term = path.clone();
        term.append_type_and_fast_value(text.parse::<f64>().unwrap_or_default());
        term
    };
    let kind = |bound| match bound {
        Bound::Included(text) | Bound::Excluded(text) => typed(text).value().json_path_type(),
        Bound::Unbounded => None,
    };
    let is_number = |kind| matches!(kind, Type::U64 | Type::I64 | Type::F64);
    let [lower, upper] = match texts.map(kind) {
        [None, None] => return Ok(Box::new(EmptyQuery)),
        [Some(Type::Bool), _] | [_, Some(Type::Bool)] => return Err(no_order(name)),
        [Some(a), Some(b)] if a != b && is_number(a) && is_number(b) => {
            texts.map(|it| it.map(float))
        }
        [Some(a), Some(b)] if a != b => {
            return Err(unsupported(format!("the bounds of a range on {name} differ in type")));
        }
        _ => texts.map(|bound| bound.map(typed)),
    };
    Ok(Box::new(RangeQuery::new(lower, upper)))
}

/// tantivy overflows on a range that starts after the last address, or ends before the first.
fn is_past_every_address(lower: &UserInputBound, upper: &UserInputBound) -> bool {
    let excludes = |bound: &UserInputBound, bits| {
        matches!(bound, UserInputBound::Exclusive(text)
            if text.parse() == Ok(std::net::Ipv6Addr::from_bits(bits)))
    };
    excludes(lower, u128::MAX) || excludes(upper, 0)
}

fn no_order(name: &str) -> QueryError {
    unsupported(format!("a range on {name} cannot be of true and false"))
}

fn unsupported(reason: String) -> QueryError {
    QueryParserError::UnsupportedQuery(reason).into()
}
