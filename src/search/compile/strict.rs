//! Queries whose hits have every word.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use tantivy::query::QueryParserError;
use tantivy::tokenizer::Token;

use super::analyzed::AnalyzedQuery;
use super::context::Context;
use super::ordinary::Compiled;
use super::spellings;
use super::stretch::Stretch;
use crate::query::WEIGHTS;
use crate::search::error::QueryError;
use crate::search::expand::{Relation, Spelling, Typed};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::pattern::Key;
use crate::search::plan::{Node, merge_equals};
use crate::search::syntax::{Literal, Role, Tree, are_neighbours, chunks_of};

/// How far a match may depart from the substring.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leeway {
    /// Variant spellings only.
    Spelling,
    /// The last unit may go on.
    Prefix,
    /// The same words or units, even with punctuation between them.
    Punctuation,
}

/// Whether a match of a part of a query makes a hit, or under an odd number of `-`, prevents one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Polarity {
    Wanted,
    Excluded,
}

impl Polarity {
    /// That of a member with this `role`.
    fn of(self, role: Role) -> Self {
        match (self, role) {
            (Self::Wanted, Role::Excluded) => Self::Excluded,
            (Self::Excluded, Role::Excluded) => Self::Wanted,
            _ => self,
        }
    }
}

pub(super) fn tree(context: &mut Context, tree: &Tree, polarity: Polarity) -> Compiled {
    let is_wanted = polarity == Polarity::Wanted;
    match tree {
        Tree::Literal(chunk) if tree.as_chunk().is_some() && is_wanted => chunks(context, &[chunk]),
        Tree::Literal(literal) => self::literal(context, literal, polarity),
        Tree::Everything => Ok(Some(Node::All(Vec::new()))),
        Tree::Condition(leaf) => context.ordinary.condition(leaf),
        Tree::Boost(tree, boost) => {
            Ok(self::tree(context, tree, polarity)?.map(|node| node.boosted(*boost)))
        }
        Tree::Group(members) => {
            let mut group = Group::default();
            for neighbours in members.chunk_by(|a, b| is_wanted && are_neighbours(a, b)) {
                let node = match neighbours {
                    [(role, member)] => self::tree(context, member, polarity.of(*role))?,
                    _ => chunks(context, &chunks_of(neighbours))?,
                };
                group.add(neighbours[0].0, node);
            }
            Ok(group.finish())
        }
    }
}

/// The compiled members of a group.
#[derive(Default)]
pub(super) struct Group {
    required: Vec<Node>,
    optional: Vec<Node>,
    excluded: Vec<Node>,
}

impl Group {
    pub fn add(&mut self, role: Role, node: Option<Node>) {
        match role {
            Role::Plain | Role::Required => self.required.extend(node),
            Role::Optional => self.optional.extend(node),
            Role::Excluded => self.excluded.extend(node),
        }
    }

    /// Exclusions alone find everything else.
    pub fn finish(self) -> Option<Node> {
        let Self { required, optional, excluded } = self;
        let [required, optional, excluded] = [required, optional, excluded].map(merge_equals);
        let optional = Node::any(optional);
        let optional = if required.is_empty() { optional } else { optional.map(Node::optional) };
        let excluded = Node::any(excluded).map(Node::negated);
        Node::all(required.into_iter().chain(optional).chain(excluded))
    }
}

/// What is quoted, excluded or a prefix. To exclude by scattered words would hide documents that
/// never say the thing.
fn literal(context: &mut Context, literal: &Literal, polarity: Polarity) -> Compiled {
    let fields = context.settings.han_fields(literal.field.as_deref());
    let leeway = if literal.is_prefix { Leeway::Prefix } else { Leeway::Spelling };
    let in_fields = in_best_field(context, &read(&fields, &literal.text), |query| {
        let near = (literal.slop > 0).then(|| query.near(literal.slop)).flatten();
        let near = near.map(|near| Node::Pattern(Arc::new(near)));
        let found = Node::any([together(query, leeway)?].into_iter().chain(near))?;
        match polarity {
            Polarity::Wanted => Some(with_bonus(found, symbols(query))),
            // A search for C++ may show C too, but to exclude it must not hide C or C#.
            Polarity::Excluded => Node::all([found].into_iter().chain(query.symbol_keys())),
        }
    });
    or_in_ordinary_fields(context, &fields, in_fields, literal)
}

/// Each chunk as a substring, or else all of its words, in any order and in any of the fields.
fn chunks(context: &mut Context, chunks: &[&Literal]) -> Compiled {
    let fields = context.settings.han_fields(chunks[0].field.as_deref());
    let stretch = Stretch::new(chunks);
    let cut = fields.first().map(|analyzers| {
        AnalyzedQuery::of_chunks(analyzers, &stretch.text, stretch.chunks.clone())
    });
    let ranges = cut.as_ref().map(AnalyzedQuery::word_ranges).unwrap_or_default();
    let typed = Typed::new(&stretch.text, &ranges);
    let spellings = context.expansions.of(&stretch, &typed, &fields);
    let respelt = respell(&spellings, &fields, &typed);

    let (mut nodes, mut seen) = (Vec::new(), HashSet::new());
    for (chunk, bytes) in chunks.iter().zip(&stretch.chunks) {
        let first = ranges.partition_point(|word| word.start < bytes.start);
        let words = first..ranges.partition_point(|word| word.start < bytes.end);
        let is_respelt = respelt[words.clone()].iter().any(|nodes| !nodes.is_empty());
        // A repeat would cost time and skew the score.
        if !seen.insert(&chunk.text) && !is_respelt {
            continue;
        }
        let is_one_word = words.len() == 1
            && cut.as_ref().is_some_and(|cut| cut.units_in(bytes) == cut.units_in(&ranges[first]));
        let queries = read(&fields, &chunk.text);
        let whole = in_best_field(context, &queries, |query| together(query, Leeway::Punctuation));
        let symbols = in_best_field(context, &queries, symbols);
        let words = match is_one_word {
            true => Vec::from_iter(Node::dis_max(respelt[first].clone())),
            false => each_word(&fields, &typed, with_values_joined(words, &spellings), &respelt),
        };
        let scattered = Node::all(words).map(|node| node.boosted(WEIGHTS.scattered));
        let in_fields = Node::first_of(whole.into_iter().chain(scattered));
        let in_fields = in_fields.map(|node| with_bonus(node, symbols));
        nodes.extend(or_in_ordinary_fields(context, &fields, in_fields, chunk)?);
    }
    Ok(Node::all(nodes))
}

/// Matches where `node` does in any of the `queries`, times the prominence of its field.
fn in_best_field(
    context: &Context,
    queries: &[AnalyzedQuery],
    node: impl Fn(&AnalyzedQuery) -> Option<Node>,
) -> Option<Node> {
    let prominence = |query: &AnalyzedQuery| context.settings.prominence(query.analyzers.field());
    Node::dis_max(queries.iter().filter_map(|it| Some(node(it)?.boosted(prominence(it)))))
}

fn read<'a>(fields: &[&'a FieldAnalyzers], source: &'a str) -> Vec<AnalyzedQuery<'a>> {
    fields.iter().map(|analyzers| AnalyzedQuery::new(analyzers, source)).collect()
}

/// For each typed word, the other spellings that stand for it.
fn respell(spellings: &[Spelling], fields: &[&FieldAnalyzers], typed: &Typed) -> Vec<Vec<Node>> {
    let mut respelt = vec![Vec::new(); typed.words.len()];
    for spelling in spellings {
        for analyzers in fields {
            let Some(node) = spellings::node(analyzers, &spelling.rule) else { continue };
            for word in spelling.words.clone() {
                let query = AnalyzedQuery::new(analyzers, typed.word(word));
                let typed = (!query.units.is_empty()).then(|| query.substring(query.all()));
                let typed = typed.map_or(Node::NOTHING, Node::from);
                let weight = WEIGHTS.respelt * spellings::worth(spelling).min(WEIGHTS.variant);
                respelt[word].push(node.clone().instead_of(typed).boosted(weight));
            }
        }
    }
    respelt
}

/// Each of the `words` by itself, except that those of a value are together.
fn with_values_joined(words: Range<usize>, spellings: &[Spelling]) -> Vec<Range<usize>> {
    let values = spellings.iter().filter(|it| it.relation == Relation::SameValue);
    let are_joined = |a: &usize, b: &usize| {
        values.clone().any(|it| it.words.contains(a) && it.words.contains(b))
    };
    Vec::from_iter(words).chunk_by(are_joined).map(|it| it[0]..it[0] + it.len()).collect()
}

fn each_word(
    fields: &[&FieldAnalyzers],
    typed: &Typed,
    words: Vec<Range<usize>>,
    respelt: &[Vec<Node>],
) -> Vec<Node> {
    let mut seen = HashSet::new();
    let words = words.into_iter().map(|words| (typed.span(words.clone()), &respelt[words.start]));
    let new = words.filter(|&(text, respelt)| seen.insert(text) || !respelt.is_empty());
    new.filter_map(|(text, respelt)| {
        let queries = read(fields, text);
        let as_typed = queries.iter().filter_map(|query| together(query, Leeway::Punctuation));
        Node::dis_max(as_typed.chain(respelt.iter().cloned()))
    })
    .collect()
}

/// The source in one piece. Whole words and the spelling as typed each add to the score.
fn together(query: &AnalyzedQuery, leeway: Leeway) -> Option<Node> {
    query.units.first()?;
    let substring = match leeway {
        Leeway::Prefix => query.prefix(),
        Leeway::Spelling | Leeway::Punctuation => query.substring(query.all()),
    };
    let compound = |it: &Token| Node::Key(Key::text(query.analyzers.field(), &it.text)).unmarked();
    let bonus = Node::any(query.compounds().iter().map(compound).chain(query.exact_spelling()));
    let substring = with_bonus(substring.into(), bonus);
    let is_loose = leeway == Leeway::Punctuation;
    let mut ways = Vec::new();
    if query.are_words_enough() && (is_loose || query.may_have_word_variants()) {
        ways.extend(Node::any([substring].into_iter().chain(query.whole_words())));
    } else {
        ways.push(with_bonus(substring, query.whole_words().map(Node::unmarked)));
        // Unquoted words are also sought one by one, which finds their variants.
        if !is_loose && query.has_all_words() {
            ways.extend(query.respelt_units().map(|node| node.boosted(WEIGHTS.scattered)));
        }
    }
    if is_loose && query.may_lack_punctuation(query.all()) {
        ways.push(Node::from(query.unpunctuated(query.all())).boosted(WEIGHTS.scattered));
    }
    Node::dis_max(ways)
}

fn symbols(query: &AnalyzedQuery) -> Option<Node> {
    Node::any(query.symbol_keys())
}

fn with_bonus(node: Node, bonus: Option<Node>) -> Node {
    match bonus {
        Some(bonus) => Node::All(vec![node, bonus.optional()]),
        None => node,
    }
}

fn or_in_ordinary_fields(
    context: &mut Context,
    fields: &[&FieldAnalyzers],
    in_fields: Option<Node>,
    literal: &Literal,
) -> Compiled {
    let defaults = context.settings.ordinary_defaults.iter().map(|&(field, _)| field);
    match &literal.field {
        Some(name) if fields.is_empty() => context.ordinary.literal(name, literal),
        Some(_) => Ok(in_fields),
        None if context.settings.default_fields.is_empty() => {
            Err(QueryError::Field(QueryParserError::NoDefaultFieldDeclared))
        }
        None if fields.is_empty() => context.ordinary.in_any(defaults, literal),
        // Punctuation must not be required just because an untokenized field could hold it.
        None => Ok(in_fields.and_then(|in_fields| {
            let elsewhere = context.ordinary.in_any(defaults, literal).unwrap_or_default();
            Node::any([in_fields].into_iter().chain(elsewhere))
        })),
    }
}
