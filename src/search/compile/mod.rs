//! Turns a query into a [`Plan`].
//!
//! `strict` compiles what a hit must have. For `parse_best`, `best` first takes out the free words,
//! which become one [`Coverage`](super::plan::Coverage) node in these steps:
//!
//! | File | Step |
//! |---|---|
//! | `analyzed` | cuts the text into units and words |
//! | `words` | tells content words from wording, and weighs them |
//! | `slots` | parts the text into what the floor counts |
//! | `evidence` | lists the units, pairs, phrases and words that score |
//! | `expansions`, `spellings` | find other spellings, and let them stand in for evidence |
//! | `coverage` | makes a clause of each, with the slots that it covers |
//!
//! A *chunk* is unquoted text between two spaces, and a *stretch* is chunks that follow each other.
//! A *run* is letters or digits that make one unit.

mod analyzed;
mod best;
mod context;
mod coverage;
mod evidence;
mod expansions;
mod ordinary;
mod settings;
mod slots;
mod spellings;
mod strict;
mod terms;
mod words;

use tantivy::schema::Field;

use self::best::Best;
use self::context::Context;
use self::expansions::Expansions;
pub(super) use self::settings::Settings;
pub(super) use self::slots::FloorRule;
use self::strict::Polarity;
pub use self::terms::{FloorCondition, WeightedTerms};
use super::error::QueryError;
use super::expand::{Expander, Spelling, Typed, Vocabulary};
use super::field::FieldAnalyzers;
use super::plan::{Node, Plan};
use super::syntax::Tree;
use crate::tokenizer::HanTokenizer;

/// What was typed, by what a hit must have of it.
#[derive(Debug)]
pub(super) enum Request {
    EveryWord(Tree),
    EnoughWords(Tree),
    AnyTerm(String),
}

impl Request {
    /// The plan, and the fields in which it seeks other spellings.
    pub fn plan(
        &self,
        typed: &str,
        settings: &Settings,
        vocabulary: &dyn Vocabulary,
    ) -> Result<(Plan, Vec<Field>), QueryError> {
        let expander = Expander { loose: self.is_loose(settings), ..settings.expander.clone() };
        let mut context =
            Context::new(settings, Expansions::new(self, typed, expander, vocabulary));
        let root = self.compile(&mut context)?.unwrap_or(Node::NOTHING);
        let with_pairs = settings.han_fields.iter().filter(|it| it.layout.has_pairs());
        let pair_fields = with_pairs.map(|it| it.grams.field).collect();
        let word_fields = Vec::from_iter(settings.han_fields.iter().flat_map(|text| {
            [&text.grams].into_iter().chain(&text.exact).map(|it| (it.field, text.field()))
        }));
        let tantivy_queries = context.ordinary.queries;
        let plan = Plan { root, tantivy_queries, pair_fields, word_fields };
        Ok((plan, context.expansions.fields))
    }

    /// Passes `visit` each stretch with the spellings that it has if they are loose. Gives the fields
    /// in which those are sought.
    pub fn respell(
        &self,
        typed: &str,
        settings: &Settings,
        vocabulary: &dyn Vocabulary,
        mut visit: impl FnMut(&Typed, &[Spelling]),
    ) -> Vec<Field> {
        let expander = Expander { loose: true, ..settings.expander.clone() };
        let mut context =
            Context::new(settings, Expansions::new(self, typed, expander, vocabulary));
        // A request with a fault never becomes a query.
        _ = self.compile(&mut context);
        context.expansions.all().for_each(|(typed, spellings)| visit(&typed, spellings));
        context.expansions.fields
    }

    /// Whether it seeks other spellings in the default fields, which are `HanField`s, and names no
    /// other. Such a request cannot fail.
    pub fn can_defer_compilation(&self, settings: &Settings) -> bool {
        let is_plain = match self {
            Self::EveryWord(tree) | Self::EnoughWords(tree) => !tree.names_a_field(),
            Self::AnyTerm(_) => true,
        };
        let has_only_han_fields =
            settings.ordinary_defaults.is_empty() && !settings.default_fields.is_empty();
        is_plain && has_only_han_fields && (self.is_loose(settings) || settings.expander.sound)
    }

    fn is_loose(&self, settings: &Settings) -> bool {
        settings.loose_spelling.unwrap_or(matches!(self, Self::EnoughWords(_)))
    }

    fn compile(&self, context: &mut Context) -> Result<Option<Node>, QueryError> {
        let detached;
        let query_analyzer = match context.settings.han_fields(None).first() {
            Some(&analyzers) => analyzers,
            None => {
                detached = FieldAnalyzers::detached(&HanTokenizer::default());
                &detached
            }
        };
        match self {
            Self::EveryWord(tree) => strict::tree(context, tree, Polarity::Wanted),
            Self::EnoughWords(tree) => Best::new(context, query_analyzer).tree(tree),
            Self::AnyTerm(text) => Ok(Best::new(context, query_analyzer).any_term(text)),
        }
    }
}
