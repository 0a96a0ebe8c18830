//! Turns a query into a [`Plan`], and into what a highlighter should mark.

mod best;
mod context;
mod evidence;
mod marks;
mod ordinary;
mod pool;
mod reading;
mod respelt;
mod settings;
mod slots;
mod strict;

use tantivy::schema::Field;

use self::best::Best;
use self::context::Context;
pub(super) use self::context::Sought;
pub(super) use self::settings::Settings;
use super::error::QueryError;
use super::expand::Vocabulary;
use super::field::Text;
use super::scorers::{Node, Plan};
use super::syntax::Tree;

/// What was typed, by what a hit must have of it.
#[derive(Debug)]
pub(super) enum Request {
    EveryWord(Tree),
    EnoughWords(Tree),
    AnyTerm(String),
}

impl Request {
    /// The plan, and the texts in which it seeks other spellings.
    pub fn plan(
        &self,
        settings: &Settings,
        vocabulary: &dyn Vocabulary,
    ) -> Result<(Plan, Vec<Field>), QueryError> {
        let mut context = self.context(settings, vocabulary);
        let root = self.compile(&mut context)?.unwrap_or(Node::NOTHING);
        Ok((Plan { root, stock: context.ordinary.queries }, context.respelt))
    }

    /// Whether it seeks other spellings in the default fields, which are texts, and names no other.
    /// Such a request cannot fail.
    pub fn only_respells_texts(&self, settings: &Settings) -> bool {
        let is_plain = match self {
            Self::EveryWord(tree) | Self::EnoughWords(tree) => !tree.names_a_field(),
            Self::AnyTerm(_) => true,
        };
        let has_only_texts =
            settings.ordinary_defaults.is_empty() && !settings.default_fields.is_empty();
        is_plain && has_only_texts && (self.is_loose(settings) || settings.expander.sound)
    }

    pub fn sought(&self, settings: &Settings, vocabulary: &dyn Vocabulary) -> Sought {
        let mut context = self.context(settings, vocabulary);
        context.sought = Some(Sought::default());
        // A request with a fault never becomes a query.
        self.compile(&mut context).ok().and(context.sought).unwrap_or_default()
    }

    fn context<'a>(&self, settings: &'a Settings, vocabulary: &'a dyn Vocabulary) -> Context<'a> {
        Context::new(settings, vocabulary, self.is_loose(settings))
    }

    fn is_loose(&self, settings: &Settings) -> bool {
        settings.loose_spelling.unwrap_or(matches!(self, Self::EnoughWords(_)))
    }

    fn compile(&self, context: &mut Context) -> Result<Option<Node>, QueryError> {
        let detached;
        let cutter = match context.settings.texts(None).first() {
            Some(&text) => text,
            None => {
                detached = Text::detached();
                &detached
            }
        };
        match self {
            Self::EveryWord(tree) => strict::tree(context, tree, false),
            Self::EnoughWords(tree) => Best::new(context, cutter).tree(tree),
            Self::AnyTerm(text) => Ok(Best::new(context, cutter).any_term(text)),
        }
    }
}
