//! What was typed, and what a hit must have of it.

use super::best::Best;
use super::context::Context;
use super::expansions::Expansions;
use super::settings::Settings;
use super::strict::{self, Polarity};
use crate::search::error::QueryError;
use crate::search::expand::{EmptyVocabulary, Expander, Vocabulary};
use crate::search::field::FieldAnalyzers;
use crate::search::plan::{Node, Plan};
use crate::search::syntax::{Role, Tree};
use crate::tokenizer::HanTokenizer;

#[derive(Clone, Debug)]
pub(in crate::search) struct Request {
    pub typed: String,
    pub tree: Tree,
    /// If not, a hit needs only enough of the free words.
    pub needs_every_word: bool,
    pub is_loose: bool,
}

impl Request {
    /// One that needs every word of `tree`, just as it is.
    pub fn exactly(tree: Tree) -> Self {
        Self { typed: String::new(), tree, needs_every_word: true, is_loose: false }
    }

    pub fn plan(
        &self,
        settings: &Settings,
        vocabulary: &dyn Vocabulary,
    ) -> Result<Plan, QueryError> {
        let expander = Expander { loose: self.is_loose, ..settings.expander.clone() };
        let expansions = Expansions::new(&self.tree, &self.typed, expander, vocabulary);
        let mut context = Context::new(settings, expansions);
        let root = match settings.han_fields(None).first() {
            _ if self.needs_every_word => strict::tree(&mut context, &self.tree, Polarity::Wanted),
            Some(analyzers) => Best::new(&mut context, analyzers).tree(&self.tree),
            None => {
                let detached = FieldAnalyzers::detached(&HanTokenizer::default());
                Best::new(&mut context, &detached).tree(&self.tree)
            }
        };
        Ok(Plan {
            root: root?.unwrap_or(Node::NOTHING),
            tantivy_queries: context.ordinary.queries,
            field_groups: settings.field_groups(),
            respelt_fields: context.expansions.fields,
            typos: context.expansions.typos,
        })
    }

    /// What it requires of ordinary fields, such as `owner:mei`.
    pub fn filters(&self, settings: &Settings) -> Vec<(Role, Tree)> {
        let mut members = Vec::new();
        add_filters(&self.tree, settings, &mut members);
        members
    }

    /// The plan of those, if it has any.
    pub fn filter_plan(&self, settings: &Settings) -> Option<Plan> {
        let members = self.filters(settings);
        let request = (!members.is_empty()).then(|| Self::exactly(Tree::Group(members)))?;
        // Punctuation alone compiles to nothing, and filters nothing.
        request
            .plan(settings, &EmptyVocabulary::default())
            .ok()
            .filter(|it| it.root != Node::NOTHING)
    }

    /// Whether it seeks other spellings in the default fields, which are `HanField`s, and names no
    /// other. Such a request cannot fail.
    pub fn can_defer_compilation(&self, settings: &Settings) -> bool {
        let has_only_han_fields =
            settings.ordinary_defaults.is_empty() && !settings.default_fields.is_empty();
        !self.tree.names_a_field()
            && has_only_han_fields
            && (self.is_loose || settings.expander.sound)
    }
}

fn add_filters(tree: &Tree, settings: &Settings, filters: &mut Vec<(Role, Tree)>) {
    fn is_ordinary(tree: &Tree, settings: &Settings) -> bool {
        match tree {
            Tree::Literal(it) => {
                it.field.is_some() && settings.han_fields(it.field.as_deref()).is_empty()
            }
            Tree::Condition(_) => true,
            Tree::Everything => false,
            Tree::Boost(tree, _) => is_ordinary(tree, settings),
            Tree::Group(members) => members.iter().all(|it| is_ordinary(&it.1, settings)),
        }
    }
    let Tree::Group(members) = tree else { return };
    for (role, member) in members.iter().filter(|it| it.0 != Role::Optional) {
        if is_ordinary(member, settings) {
            filters.push((*role, member.clone()));
        } else if *role != Role::Excluded {
            add_filters(member, settings, filters);
        }
    }
}
