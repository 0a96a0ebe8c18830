//! Spellings that have been declared equal.

use std::collections::HashMap;
use std::hash::Hash;

/// Disjoint sets, each led by its standard spelling.
#[derive(Default)]
pub(super) struct Groups<T> {
    /// Leads from each variant towards its standard.
    links: HashMap<T, T>,
}

impl<T: Clone + Eq + Hash> Groups<T> {
    /// Joins the group of `variant` to that of `standard`.
    pub fn join(&mut self, variant: T, standard: T) {
        let (variant, standard) = (self.standard(variant), self.standard(standard));
        if variant != standard {
            self.links.insert(variant, standard);
        }
    }

    /// Each variant with its standard, in no particular order.
    pub fn into_pairs(mut self) -> impl Iterator<Item = (T, T)> {
        let variants = Vec::from_iter(self.links.keys().cloned());
        variants.into_iter().map(move |variant| (variant.clone(), self.standard(variant)))
    }

    /// Shortens the path that it walks, so that a long chain is not walked again.
    fn standard(&mut self, mut spelling: T) -> T {
        let mut path = Vec::new();
        while let Some(next) = self.links.get(&spelling) {
            path.push(std::mem::replace(&mut spelling, next.clone()));
        }
        self.links.extend(path.into_iter().map(|variant| (variant, spelling.clone())));
        spelling
    }
}
