//! Finds the mistakes in a filter that only the documents can show.

use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Included, Unbounded};

use tantivy::Searcher;

use super::compile::key;
use super::{Condition, Filter};
use crate::index::document::ID;
use crate::index::error::{Result, Warning};
use crate::index::fields::Fields;
use crate::index::value::{Type, Value};

impl Filter {
    /// A warning for each key, and each type of a key's values, that no document has. An empty
    /// index gives none.
    pub(in crate::index) fn warnings(
        &self,
        fields: &Fields,
        searcher: &Searcher,
    ) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        if searcher.num_docs() == 0 {
            return Ok(warnings);
        }
        for (path, condition) in self.conditions() {
            let key = key(path, fields)?;
            let is_known = key.has_values(searcher, None)?
                || *condition == Condition::Exists && key.has_inner_values(searcher)?;
            if !is_known {
                warnings.push(Warning::UnknownKey(path.into()));
                continue;
            }
            for type_ in types(path, condition) {
                if !key.has_values(searcher, Some(type_))? {
                    warnings
                        .push(Warning::UnknownType { key: path.into(), type_name: type_.name() });
                }
            }
        }
        warnings.dedup();
        Ok(warnings)
    }
}

/// The types that `condition` needs the key to have.
fn types(path: &str, condition: &Condition) -> BTreeSet<Type> {
    match condition {
        // An id equals both its number and its string.
        Condition::OneOf(values) => {
            values.iter().map(Value::type_).filter(|&it| path != ID || it == Type::Bool).collect()
        }
        Condition::Range(lower, upper) => {
            BTreeSet::from_iter([lower, upper].iter().filter_map(|end| match end {
                Included(limit) | Excluded(limit) => Some(limit.type_()),
                Unbounded => None,
            }))
        }
        Condition::Exists => BTreeSet::new(),
    }
}
