//! What a parser knows of its index, and what it was told.

use std::collections::HashMap;

use tantivy::schema::{Field, Schema};
use tantivy::tokenizer::TokenizerManager;
use tantivy::{Index, Score};

use super::slots::FloorRule;
use super::word_variants::WordVariants;
use crate::search::expand::{Expander, Synonyms};
use crate::search::field::{Analyzer, FieldAnalyzers, HanField, registered_dictionary};
use crate::search::plan::{BoostedField, FieldGroup};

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
    pub(super) word_variants: WordVariants,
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
        let dictionary = registered_dictionary(index);
        Ok(Self {
            word_variants: WordVariants::new(&dictionary),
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
            expander: Expander { synonyms: Synonyms::of(dictionary), ..Expander::default() },
            loose_spelling: None,
        })
    }

    pub fn boost(&self, field: Field) -> Score {
        self.boosts.get(&field).copied().unwrap_or(1.0)
    }

    /// What multiplies a match of a whole query or chunk in `field`. Among the default fields it is
    /// 1 for the lowest boost, and one more for each doubling.
    pub(super) fn prominence(&self, field: Field) -> Score {
        let boosts = self.default_fields.iter().map(|&field| self.boost(field));
        let lowest = boosts.filter(|&boost| boost > 0.0).fold(Score::MAX, Score::min);
        match self.boost(field) {
            _ if !self.default_fields.contains(&field) => 1.0,
            0.0 => 0.0,
            boost => 1.0 + (boost.log2() - lowest.log2()),
        }
    }

    /// The default fields score together: their grams, their words, and their exact spellings.
    ///
    /// Their boosts count against the one that is nearest to 1, which multiplies the scores. So
    /// 30 and 10 rank as 3 and 1 do.
    pub(super) fn field_groups(&self) -> Vec<FieldGroup> {
        /// A term must still be seen to be there, and to saturate.
        const MAX_RATIO: Score = 1e6;
        let boosts = self.default_fields.iter().map(|&field| self.boost(field));
        let unit = boosts.min_by(|a, b| a.ln().abs().total_cmp(&b.ln().abs())).unwrap_or(1.0);
        let mut groups =
            Vec::from_iter((0..3).map(|_| FieldGroup { boost: unit, fields: Vec::new() }));
        let mut add = |group: usize, field, text, has_pairs| {
            let boost = self.boost(text);
            if self.default_fields.contains(&text) {
                let boost =
                    (boost / unit.max(Score::MIN_POSITIVE)).clamp(MAX_RATIO.recip(), MAX_RATIO);
                groups[group].fields.push(BoostedField { field, boost, has_pairs });
            } else {
                groups.push(FieldGroup {
                    boost,
                    fields: vec![BoostedField { field, boost: 1.0, has_pairs }],
                });
            }
        };
        for analyzers in &self.han_fields {
            let text = analyzers.field();
            add(0, analyzers.grams.field, text, analyzers.layout.has_pairs());
            add(1, text, text, false);
            analyzers.exact.iter().for_each(|exact| add(2, exact.field, text, false));
        }
        let defaults = self.ordinary_defaults.iter().filter(|it| it.1.is_some()).map(|it| it.0);
        let others = self.boosts.keys().copied().filter(|&field| {
            !self.default_fields.contains(&field)
                && self.han_fields.iter().all(|it| it.field() != field)
        });
        defaults.chain(others).for_each(|field| add(0, field, field, false));
        groups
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
