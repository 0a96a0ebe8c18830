//! What set-ups cost on a large collection.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;

use crate::data::Collection;
use crate::engine::{Engine, Entry, SetUp};
use crate::substrings::sample;
use crate::{Figure, Result, remix};

const QUERIES_PER_COLLECTION: usize = 200;
/// The set-ups take turns, and each keeps its best time, as the machine's speed drifts.
const ROUNDS: usize = 5;

pub struct Workload<'a> {
    collections: &'a [Collection],
    count: usize,
    keywords: Vec<&'a str>,
    questions: Vec<&'a str>,
}

impl<'a> Workload<'a> {
    pub fn new(collections: &'a [Collection], count: usize) -> Self {
        let mut rng = Rng::with_seed(2);
        let (mut keywords, mut questions) = (Vec::new(), Vec::new());
        for collection in collections {
            for question in rng.choose_multiple(&collection.questions, QUERIES_PER_COLLECTION) {
                keywords.extend(sample(&mut rng, &question.as_written, 2..=6));
                questions.push(question.as_written.as_str());
            }
        }
        Self { collections, count, keywords, questions }
    }

    fn passages(&self) -> impl Iterator<Item = String> {
        remix::passages(self.collections.iter().map(|it| &it.passages)).take(self.count)
    }

    /// A column for each set-up, with one segment in memory.
    pub fn in_memory(&self, set_ups: &[SetUp]) -> Result<Vec<Vec<Figure>>> {
        let passages = Vec::from_iter(self.passages());
        let engines = set_ups.iter().map(|&set_up| Engine::build(set_up, &passages, None));
        self.measure(&engines.collect::<Result<Vec<_>>>()?)
    }

    /// Peak memory is that of the process, so it takes one set-up.
    pub fn on_disk(&self, set_up: SetUp) -> Result<Vec<Figure>> {
        let folder = tempfile::tempdir()?;
        let engine = Engine::build(set_up, self.passages(), Some(folder.path()))?;
        let segments = engine.searcher.segment_readers().len();
        let mut figures = self.measure(&[engine])?.remove(0);
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
        figures.push(("Segments".into(), segments.to_string()));
        figures.push(("Peak memory, with mapped files".into(), peak.trim().into()));
        Ok(figures)
    }

    fn measure(&self, engines: &[Engine]) -> Result<Vec<Vec<Figure>>> {
        let text = self.passages().map(|passage| passage.len()).sum::<usize>() as f64 / 1e6;
        let mut columns = Vec::new();
        for engine in engines {
            let index = engine.searcher.space_usage()?.total().get_bytes() as f64 / 1e6;
            let time = engine.indexing_time.as_secs_f64();
            columns.push(vec![
                (
                    format!("Index of {} passages ({text:.1} MB), MB", self.count),
                    format!("{index:.1}"),
                ),
                ("Indexing on one thread, s".into(), format!("{time:.2}")),
            ]);
        }
        for (kind, queries, entry) in [
            ("Keyword", &self.keywords, Entry::Parse),
            ("Keyword", &self.keywords, Entry::ParseLoosely),
            ("Keyword", &self.keywords, Entry::BestAsSpelt),
            ("Keyword", &self.keywords, Entry::Best),
            ("Question", &self.questions, Entry::Union),
            ("Question", &self.questions, Entry::Any),
            ("Question", &self.questions, Entry::BestAsSpelt),
            ("Question", &self.questions, Entry::Best),
        ] {
            let mut times = vec![vec![f64::INFINITY; queries.len()]; engines.len()];
            for _ in 0..ROUNDS {
                for (engine, times) in engines.iter().zip(&mut times) {
                    time_each(engine, entry, queries, times)?;
                }
            }
            for (column, mut times) in columns.iter_mut().zip(times) {
                times.sort_by(f64::total_cmp);
                let mean = times.iter().sum::<f64>() / times.len() as f64;
                let label = format!("{kind}, {}, ms (mean / median)", entry.name());
                column.push((label, format!("{mean:.3} / {:.3}", times[times.len() / 2])));
            }
        }
        Ok(columns)
    }
}

/// Lowers `times` to the milliseconds that it takes to parse each query and collect ten hits.
fn time_each(engine: &Engine, entry: Entry, queries: &[&str], times: &mut [f64]) -> Result<()> {
    for (query, time) in queries.iter().zip(times) {
        let start = Instant::now();
        black_box(engine.top_ten(&engine.query(entry, query)?)?);
        *time = time.min(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(())
}
