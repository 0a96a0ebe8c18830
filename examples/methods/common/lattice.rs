//! Beam search for the likeliest path through a lattice.

/// The paths kept at each character: Lin's figure.
const BEAM: usize = 20;

/// A candidate that covers `len` characters.
#[derive(Clone, Copy)]
pub struct Edge<L> {
    pub len: usize,
    pub label: L,
}

struct Path<L, S> {
    log_probability: f64,
    state: S,
    /// The last edge, and the rank of the path that it extends among those that end at its start.
    last: Option<(Edge<L>, usize)>,
}

/// The likeliest edges that cover `len` characters.
///
/// `edges` gives those that start at a character, of which one must be one character long.
/// `step` gives the state after an edge and the edge's probability. Of the paths that reach a
/// state only the best is kept, so this is Viterbi's search wherever the states fit the beam.
pub fn best_path<L: Copy, S: Copy + PartialEq>(
    len: usize,
    start: S,
    edges: impl Fn(usize) -> Vec<Edge<L>>,
    step: impl Fn(S, L) -> (S, f64),
) -> Vec<Edge<L>> {
    let mut beams = Vec::from_iter((0..=len).map(|_| Vec::new()));
    beams[0].push(Path { log_probability: 0.0, state: start, last: None });
    for at in 0..len {
        let (behind, ahead) = beams.split_at_mut(at + 1);
        for edge in edges(at) {
            let beam = &mut ahead[edge.len - 1];
            for (rank, path) in behind[at].iter().enumerate() {
                let (state, probability) = step(path.state, edge.label);
                let log_probability = path.log_probability + probability.ln();
                let longer = Path { log_probability, state, last: Some((edge, rank)) };
                match beam.iter_mut().find(|rival| rival.state == state) {
                    Some(rival) if rival.log_probability < log_probability => *rival = longer,
                    Some(_) => {}
                    None => beam.push(longer),
                }
            }
        }
        ahead[0].sort_by(|a, b| b.log_probability.total_cmp(&a.log_probability));
        ahead[0].truncate(BEAM);
    }

    let (mut path, mut at, mut rank) = (Vec::new(), len, 0);
    while let Some((edge, previous_rank)) = beams[at][rank].last {
        path.push(edge);
        (at, rank) = (at - edge.len, previous_rank);
    }
    path.reverse();
    path
}
