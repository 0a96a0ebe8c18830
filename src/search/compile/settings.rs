//! What a parser knows of its index, and what it was told.

use std::collections::HashMap;

use tantivy::schema::{Field, Schema};
use tantivy::tokenizer::TokenizerManager;
use tantivy::{Index, Score};

use super::slots::FloorRule;
use crate::search::expand::{Expander, Synonyms};
use crate::search::field::{Analyzer, FieldAnalyzers, HanField};

#[derive(Clone)]
pub(in crate::search) struct Settings {
    pub index: Index,
    pub schema: Schema,
    pub tokenizers: TokenizerManager,
    /// Every text of the schema, as any may be named in a query.
    pub han_fields: Vec<FieldAnalyzers>,
    pub default_fields: Vec<Field>,
    /// The default fields that are no `HanField`s, with an analyzer if they hold ordinary text.
    pub ordinary_defaults: Vec<(Field, Option<Analyzer>)>,
    pub boosts: HashMap<Field, Score>,
    pub has_syntax: bool,
    /// The fields that a query may name. `None` allows all.
    pub allowed_fields: Option<Vec<Field>>,
    pub conjunction_by_default: bool,
    pub floor: FloorRule,
    pub expander: Expander,
    /// `None` leaves it to the entry point.
    pub loose_spelling: Option<bool>,
}

impl Settings {
    pub fn new(index: &Index, default_fields: Vec<Field>) -> tantivy::Result<Self> {
        let schema = index.schema();
        let han_fields = (schema.fields())
            .filter_map(|(field, _)| HanField::find(&schema, field))
            .map(|field| FieldAnalyzers::new(index, field))
            .collect::<tantivy::Result<_>>()?;
        let with_analyzer = |&field| {
            let analyzer = Analyzer::name(index, field).map(|_| Analyzer::new(index, field));
            Ok((field, analyzer.transpose()?))
        };
        let ordinary_defaults = (default_fields.iter())
            .filter(|&&field| HanField::find(&schema, field).is_none())
            .map(with_analyzer)
            .collect::<tantivy::Result<_>>()?;
        Ok(Self {
            index: index.clone(),
            schema,
            tokenizers: index.tokenizers().clone(),
            han_fields,
            default_fields,
            ordinary_defaults,
            boosts: HashMap::new(),
            has_syntax: true,
            allowed_fields: None,
            conjunction_by_default: true,
            floor: FloorRule::Default,
            expander: Expander { synonyms: Synonyms::of(index), ..Expander::default() },
            loose_spelling: None,
        })
    }

    pub fn boost(&self, field: Field) -> Score {
        self.boosts.get(&field).copied().unwrap_or(1.0)
    }

    /// The `HanField` with the given name, or without one, the default ones.
    pub(super) fn han_fields(&self, name: Option<&str>) -> Vec<&FieldAnalyzers> {
        let is_meant = |analyzers: &&FieldAnalyzers| match name {
            Some(name) => self.schema.get_field_name(analyzers.field()) == name,
            None => self.default_fields.contains(&analyzers.field()),
        };
        self.han_fields.iter().filter(is_meant).collect()
    }
}
