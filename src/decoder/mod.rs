//! The streaming decoder: the best path through the lattice of a sliding window.

mod lattice;
mod path;
mod scratch;

pub(crate) use self::scratch::Scratch;

use self::lattice::{Edges, Scorer};
use self::path::Path;
use crate::candidates::{self, Edge, Evidence, Lattice, MAX_EDGE, lexicon};
use crate::dictionary::{Dictionary, UserLexicon};
use crate::normalize::Cells;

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

/// The buffers for one text at a time. Their size is fixed.
pub(crate) struct Decoder {
    pub cells: Box<Cells>,
    evidence: Box<Evidence>,
    probes: Box<lexicon::Probes>,
    edges: Box<Edges>,
    path: Box<Path>,
    /// Words from this cell on belong to the next window.
    limit: usize,
}

impl Decoder {
    pub fn new() -> Self {
        Self {
            cells: Box::new(Cells::new()),
            evidence: Box::new(Evidence::new()),
            probes: Box::default(),
            edges: Box::new(Edges::new()),
            path: Box::new(Path::new()),
            limit: 0,
        }
    }

    /// Normalises the first window, or the next one from the cell `keep`, without cutting it.
    pub fn read(&mut self, input: &Input, keep: Option<usize>) {
        match keep {
            None => self.cells.start(input.text),
            Some(keep) => self.cells.slide(keep, input.text),
        }
        if let Some(user) = input.user {
            user.variants.apply(&mut self.cells);
        }
    }

    pub fn start(&mut self, input: &Input) {
        self.read(input, None);
        self.decode(input);
    }

    /// The next word, space or punctuation mark. Its cells are valid until the next call.
    #[inline(always)]
    pub fn next(&mut self, input: &Input) -> Option<Edge> {
        loop {
            match self.path.next(&self.edges, self.limit) {
                Ok(edge) => return Some(edge),
                Err(_) if self.limit == usize::MAX => return None,
                Err(keep) => self.slide(input, keep),
            }
        }
    }

    #[cold]
    fn slide(&mut self, input: &Input, keep: usize) {
        self.read(input, Some(keep));
        self.decode(input);
    }

    fn decode(&mut self, input: &Input) {
        let is_last = self.cells.is_last(input.text);
        self.limit = if is_last { usize::MAX } else { self.cells.end - MARGIN };

        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
            // SAFETY: the processor has the features that the function is compiled for.
            return unsafe { self.decode_with_avx2(input) };
        }
        self.decode_portably(input);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi2")]
    fn decode_with_avx2(&mut self, input: &Input) {
        self.decode_portably(input);
    }

    /// Every stage is inlined here, so that each caller compiles them for its own instructions.
    #[inline(always)]
    fn decode_portably(&mut self, input: &Input) {
        let Self { cells, evidence, probes, edges, path, .. } = self;
        let tables = &input.dictionary.tables();
        evidence.gather(cells, tables);
        edges.reset(cells, evidence, tables);
        lexicon::search(cells, evidence, tables, probes, |evidence, edge, bonus| {
            let mut scorer = Scorer { edges, evidence, tables, score: bonus };
            scorer.plain(edge.start, edge.end);
            let score = scorer.score;
            edges.replace(edge, score);
        });
        if let Some(user) = input.user {
            candidates::user::search(cells, user, |edge, score| edges.insert(edge, score));
        }
        candidates::generate(cells, evidence, &mut Scorer { edges, evidence, tables, score: 0 });
        path.search(edges, &evidence.cuts, cells.end);
    }
}
