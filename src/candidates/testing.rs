//! A plain lattice, for checking the fast paths.

use super::{Edge, Evidence, Lattice, Term};
use crate::dictionary::Dictionary;
use crate::normalize::Cells;
use crate::random_text;

/// Edges with their terms.
#[derive(Debug, Default)]
pub(crate) struct Collector {
    pub edges: Vec<(Edge, Vec<Term>)>,
    terms: Vec<Term>,
    sums: Vec<Vec<Term>>,
}

impl Collector {
    pub fn spans(&self) -> Vec<Edge> {
        self.edges.iter().map(|(edge, _)| *edge).collect()
    }
}

impl Lattice for Collector {
    /// One more than an index into `sums`.
    type Sum = usize;

    fn add(&mut self, term: Term) {
        self.terms.push(term);
    }

    fn finish(&mut self, edge: Edge) {
        self.edges.push((edge, std::mem::take(&mut self.terms)));
    }

    fn set_aside(&mut self) -> usize {
        self.sums.push(std::mem::take(&mut self.terms));
        self.sums.len()
    }

    fn add_sum(&mut self, sum: usize) {
        self.terms.extend(sum.checked_sub(1).into_iter().flat_map(|index| &self.sums[index]));
    }
}

/// Calls `check` with the first window of each of some random texts.
pub(crate) fn for_each_window(mut check: impl FnMut(&Cells, &Evidence)) {
    let dictionary = Dictionary::default();
    let (mut cells, mut evidence) = (Box::new(Cells::new()), Box::new(Evidence::new()));
    let mut probes = super::lexicon::Probes::default();
    for text in random_text::samples(64) {
        cells.start(&text);
        evidence.gather(&cells, &dictionary.tables());
        probes.send(&evidence, &dictionary.tables());
        probes.receive(&mut evidence, &dictionary.tables(), |_, _, _| {});
        check(&cells, &evidence);
    }
}
