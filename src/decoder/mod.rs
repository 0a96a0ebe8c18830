//! The streaming decoder: the best path through the lattice of a sliding window.

mod compounds;
mod hop;
mod lattice;
mod path;
mod scratch;
#[cfg(test)]
mod tests;

pub(crate) use self::scratch::Scratch;

use self::lattice::{Edges, Scorer};
use self::path::Path;
use crate::candidates::{self, Edge, Evidence, MAX_EDGE, Starts, lexicon};
use crate::dictionary::records::Role;
use crate::dictionary::{Dictionary, UserLexicon};
use crate::normalize::{Cells, Encoded};

/// Words that start this near the end of a window wait for the next, where the text after them
/// is in view. Any word that starts earlier ends inside the window.
const MARGIN: usize = MAX_EDGE + 17;

/// A text, and the dictionaries to cut it with.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub text: &'a str,
    pub dictionary: &'a Dictionary,
    pub user: Option<&'a UserLexicon>,
}

/// How to cut a text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cutting {
    /// Whether compounds are put together.
    pub long: bool,
    /// Whether names and expressions are left out.
    pub skips_generators: bool,
    /// Whether [`Decoder::encoded`] is wanted.
    pub encodes: bool,
}

/// The buffers for one text at a time. Their size is fixed.
pub(crate) struct Decoder {
    pub cells: Box<Cells>,
    pub encoded: Box<Encoded>,
    evidence: Box<Evidence>,
    starts: Box<Starts>,
    probes: Box<lexicon::Probes>,
    edges: Box<Edges>,
    path: Box<Path>,
    cutting: Cutting,
}

impl Decoder {
    pub fn new() -> Self {
        Self {
            cells: Box::new(Cells::new()),
            encoded: Box::new(Encoded::new()),
            evidence: Box::new(Evidence::new()),
            starts: Box::default(),
            probes: Box::default(),
            edges: Box::new(Edges::new()),
            path: Box::new(Path::new()),
            cutting: Cutting::default(),
        }
    }

    /// Normalises the first window of a text, without cutting it.
    pub fn open(&mut self, input: &Input, cutting: Cutting) {
        self.cutting = cutting;
        self.cells.start(input.text);
        self.finish_cells(input);
    }

    /// Does so for the next one, from the cell `keep`.
    pub fn read_on(&mut self, input: &Input, keep: usize) {
        self.cells.slide(keep, input.text);
        self.finish_cells(input);
    }

    #[inline(always)]
    fn finish_cells(&mut self, input: &Input) {
        if let Some(user) = input.user {
            user.variants.apply(&mut self.cells);
        }
        if self.cutting.encodes {
            self.encoded.encode(&self.cells);
        }
    }

    pub fn start(&mut self, input: &Input) {
        self.start_with(input, Cutting::default());
    }

    #[inline]
    pub fn start_with(&mut self, input: &Input, cutting: Cutting) {
        self.open(input, cutting);
        self.decode(input);
    }

    /// The next word, space or punctuation mark. Its cells are valid until the next call.
    #[inline(always)]
    pub fn next(&mut self, input: &Input) -> Option<Edge> {
        if self.path.is_read() && !self.slide(input) {
            return None;
        }
        let edge = self.path.peek(&self.edges);
        self.path.skip();
        Some(edge)
    }

    /// The next edge, if it is short and in this window. [`skip`](Self::skip) takes it.
    #[inline(always)]
    pub fn peek_short(&self) -> Option<Edge> {
        self.path.peek_short()
    }

    #[inline(always)]
    pub fn skip(&mut self) {
        self.path.skip();
    }

    /// Whether a word at `cell` may be a spelling that has another term.
    #[inline(always)]
    pub fn may_be_respelled(&self, cell: usize) -> bool {
        self.evidence.roles(cell, 2).has(Role::RESPELLED)
    }

    /// Moves on to the next window, if there is one.
    #[cold]
    fn slide(&mut self, input: &Input) -> bool {
        if self.cells.is_last(input.text) {
            return false;
        }
        self.read_on(input, self.path.start());
        self.decode(input);
        !self.path.is_read()
    }

    fn decode(&mut self, input: &Input) {
        let Self { cells, evidence, starts, probes, edges, path, .. } = self;
        let tables = &input.dictionary.tables();
        evidence.gather(cells, tables);
        probes.send(evidence, tables);
        edges.reset(evidence, tables);
        probes.receive(evidence, tables, |evidence, edge, bonus| {
            edges.add_known(edge, bonus, evidence, tables);
        });
        if let Some(user) = input.user {
            candidates::user::search(cells, user, |edge, score| edges.insert(edge, score));
        }
        if !self.cutting.skips_generators {
            candidates::generate(
                cells,
                evidence,
                starts,
                &mut Scorer::new(edges, evidence, tables),
            );
        }
        path.search(edges, evidence);
        if self.cutting.long {
            path.join_compounds(evidence, tables);
        }
        if !cells.is_last(input.text) {
            path.defer_from(cells.end - MARGIN);
        }
    }
}
