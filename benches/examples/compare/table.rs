//! A Markdown table with a column for each set-up.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::set_up::SetUp;

pub struct Table {
    /// Says what the cells hold.
    caption: &'static str,
    rows: Vec<(String, BTreeMap<SetUp, String>)>,
}

impl Table {
    pub fn new(caption: &'static str) -> Self {
        Self { caption, rows: Vec::new() }
    }

    /// Rows come in the order in which their labels are first used.
    pub fn put(&mut self, label: &str, set_up: SetUp, cell: String) {
        match self.rows.iter_mut().find(|(known, _)| known == label) {
            Some((_, cells)) => _ = cells.insert(set_up, cell),
            None => self.rows.push((label.into(), [(set_up, cell)].into())),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = BTreeSet::from_iter(self.rows.iter().flat_map(|(_, cells)| cells.keys()));
        let names = Vec::from_iter(columns.iter().map(|set_up| set_up.name()));
        writeln!(f, "| {} | {} |", self.caption, names.join(" | "))?;
        writeln!(f, "|---|{}", "--:|".repeat(columns.len()))?;
        for (label, cells) in &self.rows {
            let cells = columns.iter().map(|set_up| cells.get(set_up).map_or("–", String::as_str));
            writeln!(f, "| {label} | {} |", Vec::from_iter(cells).join(" | "))?;
        }
        Ok(())
    }
}

/// A `summary` of all `values`, and of the held-out half.
///
/// Weights are chosen on every other query, from the first. The rest are held out.
pub fn all_and_held_out<T: Copy>(values: &[T], summary: impl Fn(Vec<T>) -> String) -> String {
    let held_out = values.iter().copied().skip(1).step_by(2).collect();
    format!("{} / {}", summary(values.into()), summary(held_out))
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
