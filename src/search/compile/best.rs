//! Queries whose free words need not all match.
//!
//! A word is *free* if it has no quotes, sign, `AND` or field. The free words of a group make one
//! coverage node, and the other members are compiled as strictly as ever.

use tantivy::Score;

use super::analyzed::AnalyzedQuery;
use super::context::Context;
use super::coverage::CoverageBuilder;
use super::ordinary::Compiled;
use super::slots::slots;
use super::stretch::Stretch;
use super::strict::{self, Group, Polarity};

use crate::search::error::QueryError;
use crate::search::field::FieldAnalyzers;
use crate::search::syntax::{Literal, Role, Tree, are_neighbours, chunks_of};

/// Each coverage node has cursors and a window of its own, and hundreds of them outgrow the cache.
const MAX_COVERAGE_NODES: usize = 128;
/// The points of the floor that a hit has anyway, if the query requires no other text.
const NOTHING_REQUIRED: u32 = 0;

pub(super) struct Best<'c, 'a> {
    context: &'c mut Context<'a>,
    /// Cuts the query into what the floor counts.
    query_analyzer: &'c FieldAnalyzers,
    coverage_nodes: usize,
}

/// What free words inherit from the groups around them.
#[derive(Clone, Copy)]
struct Scope {
    boost: Score,
    /// Whether one of those groups is an `OR`, which has a clause for all its strict matches.
    is_inside_or: bool,
}

impl Scope {
    const OUTERMOST: Self = Self { boost: 1.0, is_inside_or: false };
}

impl<'c, 'a> Best<'c, 'a> {
    pub fn new(context: &'c mut Context<'a>, query_analyzer: &'c FieldAnalyzers) -> Self {
        Self { context, query_analyzer, coverage_nodes: 0 }
    }

    pub fn tree(&mut self, tree: &Tree) -> Compiled {
        let may_have_free_words = self.coverage_nodes < MAX_COVERAGE_NODES
            && !self.context.settings.default_fields.is_empty();
        match tree {
            Tree::Boost(tree, boost) => Ok(self.tree(tree)?.map(|node| node.boosted(*boost))),
            Tree::Group(members) if may_have_free_words => self.group(members),
            _ => self.strict(tree),
        }
    }

    fn strict(&mut self, tree: &Tree) -> Compiled {
        strict::tree(self.context, tree, Polarity::Wanted)
    }

    fn group(&mut self, members: &[(Role, Tree)]) -> Compiled {
        // The text that the other members require counts towards the floor.
        let (mut group, mut required_points) = (Group::default(), 0);
        for neighbours in members.chunk_by(are_neighbours).filter(|it| !is_free_member(&it[0])) {
            let (role, tree) = &neighbours[0];
            let node = match role {
                _ if neighbours.len() > 1 => self.strict(&Tree::Group(neighbours.into()))?,
                Role::Plain | Role::Optional => self.tree(tree)?,
                Role::Required => self.strict(tree)?,
                Role::Excluded => strict::tree(self.context, tree, Polarity::Excluded)?,
            };
            group.add(*role, node);
            if matches!(role, Role::Plain | Role::Required) {
                required_points +=
                    neighbours.iter().map(|(_, tree)| self.required_points(tree)).sum::<u32>();
            }
        }

        // No group has both plain and optional members, so the first tells the role of them all.
        let Some(&(role, _)) = members.iter().find(|member| is_free_member(member)) else {
            return Ok(group.finish());
        };
        let mut coverage = CoverageBuilder::new(self.query_analyzer, self.context.settings);
        self.coverage_nodes += 1;
        if role == Role::Plain {
            // What stands between two stretches parts them.
            for members in members.split(|member| !is_free_member(member)) {
                self.add_members(&mut coverage, members, Scope::OUTERMOST)?;
            }
            group.add(role, coverage.finish(required_points));
        } else {
            let free = members.iter().filter(|member| is_free_member(member)).cloned().collect();
            self.add_tree(&mut coverage, &Tree::Group(free), Scope::OUTERMOST)?;
            group.add(role, coverage.finish(NOTHING_REQUIRED));
        }
        Ok(group.finish())
    }

    fn add_tree(
        &mut self,
        coverage: &mut CoverageBuilder,
        tree: &Tree,
        scope: Scope,
    ) -> Result<(), QueryError> {
        match tree {
            Tree::Boost(tree, boost) => {
                let boost = (scope.boost * boost).min(Score::MAX);
                self.add_tree(coverage, tree, Scope { boost, ..scope })?;
            }
            Tree::Group(members) if !scope.is_inside_or && is_or(members) => {
                let first = coverage.slot_count();
                self.add_members(coverage, members, Scope { is_inside_or: true, ..scope })?;
                // One whole side covers all the sides, however long the others are.
                if let Some(node) = self.strict(tree)? {
                    coverage.add_clause(node.unmarked(), 0.0, first..coverage.slot_count());
                }
            }
            Tree::Group(members) => self.add_members(coverage, members, scope)?,
            Tree::Literal(literal) if literal.is_prefix => {
                coverage.add_indivisible(&literal.text, self.strict(tree)?, scope.boost);
            }
            Tree::Literal(literal) => self.add_chunks(coverage, &[literal], scope.boost)?,
            Tree::Everything | Tree::Condition(_) => {}
        }
        Ok(())
    }

    fn add_members(
        &mut self,
        coverage: &mut CoverageBuilder,
        members: &[(Role, Tree)],
        scope: Scope,
    ) -> Result<(), QueryError> {
        members.chunk_by(are_neighbours).try_for_each(|neighbours| match neighbours {
            [(_, tree)] => self.add_tree(coverage, tree, scope),
            _ => self.add_chunks(coverage, &chunks_of(neighbours), scope.boost),
        })
    }

    fn add_chunks(
        &mut self,
        coverage: &mut CoverageBuilder,
        chunks: &[&Literal],
        boost: Score,
    ) -> Result<(), QueryError> {
        let stretch = Stretch::new(chunks);
        let slots = coverage.add_stretch(self.context, &stretch, boost);
        // A default field of numbers or dates takes each chunk whole.
        let settings = self.context.settings;
        let untokenized =
            settings.ordinary_defaults.iter().filter(|it| it.1.is_none()).map(|it| it.0);
        let has_text_field = untokenized.clone().count() < settings.default_fields.len();
        for (chunk, slots) in chunks.iter().zip(slots) {
            match self.context.ordinary.in_any(untokenized.clone(), chunk) {
                Ok(Some(node)) => _ = coverage.add_clause(node, boost, slots),
                Err(error) if !has_text_field => return Err(error),
                Ok(None) | Err(_) => {}
            }
        }
        Ok(())
    }

    /// The points of the floor for the text that every match of `tree` has.
    fn required_points(&self, tree: &Tree) -> u32 {
        let settings = self.context.settings;
        match tree {
            Tree::Literal(Literal { field, text, .. })
                if field.is_none() || !settings.han_fields(field.as_deref()).is_empty() =>
            {
                let query = AnalyzedQuery::new(self.query_analyzer, text);
                let slots = slots(&query, &query.weighed_words(), settings.floor);
                slots.iter().map(|slot| u32::from(slot.weight)).sum()
            }
            Tree::Boost(tree, _) => self.required_points(tree),
            Tree::Group(members) => {
                let weights = |roles: &'static [Role]| {
                    let members = members.iter().filter(move |(role, _)| roles.contains(role));
                    members.map(|(_, tree)| self.required_points(tree))
                };
                let required = weights(&[Role::Plain, Role::Required]).reduce(|a, b| a + b);
                required.or_else(|| weights(&[Role::Optional]).min()).unwrap_or(0)
            }
            _ => 0,
        }
    }
}

fn is_or(members: &[(Role, Tree)]) -> bool {
    members.iter().any(|(role, _)| *role == Role::Optional)
}

/// Whether a member has no quotes, signs, `AND`, fields or ranges in it.
fn is_free_member((role, tree): &(Role, Tree)) -> bool {
    fn is_free(tree: &Tree) -> bool {
        match tree {
            Tree::Literal(literal) => !literal.is_quoted && literal.field.is_none(),
            Tree::Boost(tree, _) => is_free(tree),
            Tree::Group(members) => members.iter().all(is_free_member),
            Tree::Everything | Tree::Condition(_) => false,
        }
    }
    matches!(role, Role::Plain | Role::Optional) && is_free(tree)
}
