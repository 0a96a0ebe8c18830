//! What the timed parts share: their queries, and a way to time them on a busy machine.

use std::time::Instant;

use fastrand::Rng;

use crate::Result;
use crate::data::Collection;
use crate::engine::Engine;
use crate::substrings::sample;

/// Questions from each collection, and a keyword of 2 to 6 units cut from each question.
pub fn queries(collections: &[Collection], each: usize) -> [(&'static str, Vec<&str>); 2] {
    let mut rng = Rng::with_seed(2);
    let (mut keywords, mut questions) = (Vec::new(), Vec::new());
    for collection in collections {
        for question in rng.choose_multiple(&collection.questions, each) {
            keywords.extend(sample(&mut rng, &question.as_written, 2..=6));
            questions.push(question.as_written.as_str());
        }
    }
    [("Keyword", keywords), ("Question", questions)]
}

/// For each engine, the milliseconds that `run` takes on each input.
///
/// The engines take turns, and each input keeps its best time, as the machine's speed drifts.
pub fn best_times(
    rounds: usize,
    engines: &[&Engine],
    inputs: &[&str],
    run: impl Fn(&Engine, &str) -> Result<()>,
) -> Result<Vec<Vec<f64>>> {
    let mut times = vec![vec![f64::INFINITY; inputs.len()]; engines.len()];
    for _ in 0..rounds {
        for (engine, times) in engines.iter().zip(&mut times) {
            for (input, time) in inputs.iter().zip(times) {
                let start = Instant::now();
                run(engine, input)?;
                *time = time.min(start.elapsed().as_secs_f64() * 1e3);
            }
        }
    }
    Ok(times)
}
