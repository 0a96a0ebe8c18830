//! The first-order hidden Markov tagger.

use crate::common::counts::{Counts, ratio};
use crate::common::lattice::{Edge, best_path};
use crate::common::position::Position;
use crate::common::text::Line;

/// Added to each count of a character's position, so that an unseen character favours none.
const SMOOTHING: f64 = 0.01;

pub struct Hmm {
    /// The probability of a position, by the one before.
    transitions: [[f64; 4]; 4],
    positions: Counts<(char, Position)>,
}

impl Hmm {
    pub fn train(lines: &[Line]) -> Self {
        let pairs = lines.iter().flat_map(|line| line.positions.windows(2));
        let pairs = Counts::from_iter(pairs.map(|pair| (pair[0], pair[1])));
        let transitions = Position::ALL.map(|from| {
            let counts = Position::ALL.map(|to| pairs.of((from, to)));
            counts.map(|count| ratio(count, counts.iter().sum()))
        });
        Self { transitions, positions: lines.iter().flat_map(Line::tagged_chars).collect() }
    }

    pub fn tag(&self, text: &[char]) -> Vec<Position> {
        // Every path shares the denominators of P(position | character), so counts will do.
        let edges = |at: usize| {
            let label = |position| (position, self.positions.of((text[at], position)) + SMOOTHING);
            Position::ALL.map(|position| Edge { len: 1, label: label(position) }).into()
        };
        let step = |from: Position, (to, weight): (Position, f64)| {
            (to, self.transitions[from as usize][to as usize] * weight)
        };
        let path = best_path(text.len(), Position::Single, edges, step);
        path.iter().map(|edge| edge.label.0).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn characters_keep_their_positions_in_new_words() {
        let hmm = Hmm::train(&lines("他 在 北京 和 南海 了"));
        assert_eq!(cut("他在南京和北海", |text| hmm.tag(text)), "他 在 南京 和 北海");
    }
}
