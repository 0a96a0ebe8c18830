//! Queries whose hits have every word.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use tantivy::Score;
use tantivy::query::QueryParserError;
use tantivy::tokenizer::Token;

use super::context::{Context, Stretch};
use super::ordinary::Compiled;
use super::reading::Reading;
use super::respelt;
use crate::search::error::QueryError;
use crate::search::expand::Typed;
use crate::search::field::Text;
use crate::search::pattern::Key;
use crate::search::scorers::Node;
use crate::search::syntax::{Literal, Role, Tree};

/// The weight of words that are apart, beside the substring. Length and repetition move a BM25
/// score by up to about five times, and should not lift those above it.
const SCATTERED: Score = 0.1;
/// The most that another spelling is worth, beside the typed one.
const RESPELT: Score = 0.3;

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

pub(super) fn tree(context: &mut Context, tree: &Tree, is_excluded: bool) -> Compiled {
    match tree {
        Tree::Literal(run) if tree.as_run().is_some() && !is_excluded => runs(context, &[run]),
        Tree::Literal(literal) => self::literal(context, literal, is_excluded),
        Tree::Everything => Ok(Some(Node::All(Vec::new()))),
        Tree::Condition(leaf) => context.ordinary.condition(leaf),
        Tree::Boost(tree, boost) => {
            Ok(self::tree(context, tree, is_excluded)?.map(|node| node.boosted(*boost)))
        }
        Tree::Group(members) => {
            let mut group = Group::default();
            for chunk in members.chunk_by(|a, b| !is_excluded && are_neighbours(a, b)) {
                let (role, first) = &chunk[0];
                let node = match chunk.len() {
                    1 => self::tree(context, first, is_excluded != (*role == Role::Excluded))?,
                    _ => {
                        runs(context, &Vec::from_iter(chunk.iter().filter_map(|it| it.1.as_run())))?
                    }
                };
                group.add(*role, node);
            }
            Ok(group.finish())
        }
    }
}

/// Whether two members are runs of one stretch.
pub(super) fn are_neighbours(a: &(Role, Tree), b: &(Role, Tree)) -> bool {
    let runs = a.1.as_run().zip(b.1.as_run());
    a.0 == Role::Plain && b.0 == Role::Plain && runs.is_some_and(|(a, b)| a.field == b.field)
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
        let optional = Node::any(optional);
        let optional = if required.is_empty() { optional } else { optional.map(Node::optional) };
        Node::all(
            required.into_iter().chain(optional).chain(Node::any(excluded).map(Node::negated)),
        )
    }
}

/// What is quoted, excluded or a prefix. To exclude by scattered words would hide documents that
/// never say the thing.
fn literal(context: &mut Context, literal: &Literal, is_excluded: bool) -> Compiled {
    let texts = context.settings.texts(literal.field.as_deref());
    let leeway = if literal.is_prefix { Leeway::Prefix } else { Leeway::Spelling };
    let in_texts = context.in_any(&read(&texts, &literal.text), |reading| {
        let near = (literal.slop > 0).then(|| reading.near(literal.slop)).flatten();
        let near = near.map(|near| Node::Pattern(Arc::new(near)));
        let found = Node::any([together(reading, leeway)?].into_iter().chain(near))?;
        Some(with_bonus(found, symbols(reading)))
    });
    if !is_excluded {
        context.note(|| [in_texts.clone()]);
    }
    or_in_ordinary_fields(context, &texts, in_texts, literal)
}

/// Each run as a substring, or else all of its words, in any order and in any of the texts.
fn runs(context: &mut Context, runs: &[&Literal]) -> Compiled {
    let texts = context.settings.texts(runs[0].field.as_deref());
    let stretch = Stretch::new(runs.iter().map(|run| run.text.as_str()));
    let cut = texts.first().map(|text| Reading::of_runs(text, &stretch.text, stretch.runs.clone()));
    let ranges = cut.as_ref().map(Reading::word_ranges).unwrap_or_default();
    let typed = Typed { text: &stretch.text, words: &ranges };
    let respelt = respell(context, &texts, &typed);

    let (mut nodes, mut seen) = (Vec::new(), HashSet::new());
    for (run, bytes) in runs.iter().zip(&stretch.runs) {
        let first = ranges.partition_point(|word| word.start < bytes.start);
        let words = first..ranges.partition_point(|word| word.start < bytes.end);
        let is_respelt = respelt[words.clone()].iter().any(|nodes| !nodes.is_empty());
        // A repeat would cost time and skew the score.
        if !seen.insert(&run.text) && !is_respelt {
            continue;
        }
        let is_one_word = words.len() == 1
            && cut.as_ref().is_some_and(|cut| cut.units_in(bytes) == cut.units_in(&ranges[first]));
        let readings = read(&texts, &run.text);
        let whole = context.in_any(&readings, |reading| together(reading, Leeway::Punctuation));
        let symbols = context.in_any(&readings, symbols);
        let words = match is_one_word {
            true => Vec::from_iter(Node::best(respelt[first].clone())),
            false => each_word(context, &texts, &typed, words, &respelt),
        };
        context.note(|| [whole.clone(), Node::any(words.clone())]);
        context.note(|| [symbols.clone()]);
        let scattered = Node::all(words).map(|node| node.boosted(SCATTERED));
        let in_texts = Node::best(whole.into_iter().chain(scattered));
        let in_texts = in_texts.map(|node| with_bonus(node, symbols));
        nodes.extend(or_in_ordinary_fields(context, &texts, in_texts, run)?);
    }
    Ok(Node::all(nodes))
}

fn read<'a>(texts: &[&'a Text], source: &'a str) -> Vec<Reading<'a>> {
    texts.iter().map(|text| Reading::new(text, source)).collect()
}

/// For each typed word, the other spellings that stand for it.
fn respell(context: &mut Context, texts: &[&Text], typed: &Typed) -> Vec<Vec<Node>> {
    let mut respelt = vec![Vec::new(); typed.words.len()];
    for spelling in context.spellings(texts, typed) {
        for text in texts {
            let Some(node) = respelt::node(text, &spelling.form) else { continue };
            for word in spelling.words.clone() {
                let reading = Reading::new(text, typed.word(word));
                let typed = (!reading.units.is_empty()).then(|| reading.substring(reading.all()));
                let node = node.clone().instead_of(typed.map_or(Node::NOTHING, Node::from));
                respelt[word].push(node.boosted(RESPELT * context.settings.boost(text.field())));
            }
        }
    }
    respelt
}

fn each_word(
    context: &Context,
    texts: &[&Text],
    typed: &Typed,
    words: Range<usize>,
    respelt: &[Vec<Node>],
) -> Vec<Node> {
    let mut seen = HashSet::new();
    let new = words.filter(|&word| seen.insert(typed.word(word)) || !respelt[word].is_empty());
    new.filter_map(|word| {
        let readings = read(texts, typed.word(word));
        let as_typed = context.in_any(&readings, |reading| together(reading, Leeway::Punctuation));
        Node::best(as_typed.into_iter().chain(respelt[word].iter().cloned()))
    })
    .collect()
}

/// The source in one piece. Whole words and the spelling as typed each add to the score.
fn together(reading: &Reading, leeway: Leeway) -> Option<Node> {
    reading.units.first()?;
    let substring = match leeway {
        Leeway::Prefix => reading.prefix(),
        Leeway::Spelling | Leeway::Punctuation => reading.substring(reading.all()),
    };
    let compound = |it: &Token| Node::Key(Key::text(reading.text.field(), &it.text)).unmarked();
    let bonus = Node::any(reading.compounds().iter().map(compound).chain(reading.exact_spelling()));
    let substring = with_bonus(substring.into(), bonus);
    let is_loose = leeway == Leeway::Punctuation;
    let mut ways = Vec::new();
    if reading.are_words_enough() && (is_loose || reading.may_have_word_variants()) {
        ways.extend(Node::any([substring].into_iter().chain(reading.whole_words())));
    } else {
        ways.push(with_bonus(substring, reading.whole_words().map(Node::unmarked)));
        // Unquoted words are also sought one by one, which finds their variants.
        if !is_loose && reading.has_all_words() {
            ways.extend(reading.respelt_units().map(|node| node.boosted(SCATTERED)));
        }
    }
    if is_loose && reading.may_lack_punctuation(reading.all()) {
        ways.push(Node::from(reading.unpunctuated(reading.all())).boosted(SCATTERED));
    }
    Node::best(ways)
}

fn symbols(reading: &Reading) -> Option<Node> {
    let terms = HashSet::<&String>::from_iter(reading.symbols.iter().map(|symbol| &symbol.text));
    let mut terms = Vec::from_iter(terms);
    terms.sort_unstable();
    Node::any(terms.into_iter().map(|term| Node::Key(Key::text(reading.text.field(), term))))
}

fn with_bonus(node: Node, bonus: Option<Node>) -> Node {
    match bonus {
        Some(bonus) => Node::All(vec![node, bonus.optional()]),
        None => node,
    }
}

fn or_in_ordinary_fields(
    context: &mut Context,
    texts: &[&Text],
    in_texts: Option<Node>,
    literal: &Literal,
) -> Compiled {
    let defaults = context.settings.ordinary_defaults.iter().map(|&(field, _)| field);
    match &literal.field {
        Some(name) if texts.is_empty() => context.ordinary.literal(name, literal),
        Some(_) => Ok(in_texts),
        None if context.settings.default_fields.is_empty() => {
            Err(QueryError::Field(QueryParserError::NoDefaultFieldDeclared))
        }
        None if texts.is_empty() => context.ordinary.in_any(defaults, literal),
        // Punctuation must not be required just because an untokenized field could hold it.
        None => Ok(in_texts.and_then(|in_texts| {
            let elsewhere = context.ordinary.in_any(defaults, literal).unwrap_or_default();
            Node::any([in_texts].into_iter().chain(elsewhere))
        })),
    }
}
