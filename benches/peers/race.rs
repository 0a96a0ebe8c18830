//! Times two contenders with criterion, and then by turns for their ratio.

use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput};

const TURNS: usize = 15;
const TURN: Duration = Duration::from_millis(40);

pub struct Races {
    criterion: Criterion,
    rows: Vec<String>,
}

impl Races {
    pub fn from_arguments() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(600))
            .nresamples(10_000)
            .configure_from_args();
        Self { criterion, rows: Vec::new() }
    }

    /// Runs both on the same `bytes` of a set of passages. Tells whether the filter let them.
    pub fn run(
        &mut self,
        (task, set): (&str, &str),
        bytes: usize,
        mut ours: impl FnMut(),
        peer_name: &str,
        mut peer: impl FnMut(),
    ) -> bool {
        let mut group = self.criterion.benchmark_group(format!("{task}/{set}/{peer_name}"));
        group.throughput(Throughput::BytesDecimal(bytes as u64));
        let mut is_selected = false;
        for (name, pass) in [("ours", &mut ours as &mut dyn FnMut()), ("peer", &mut peer)] {
            group.bench_function(name, |bencher| {
                is_selected = true;
                bencher.iter(&mut *pass);
            });
        }
        // `cargo test --benches` runs each once, without this flag.
        if !is_selected || !std::env::args().any(|argument| argument == "--bench") {
            return false;
        }

        // A shared machine changes speed between two benchmarks, but seldom within a turn.
        let turns = [(); TURNS].map(|()| (speed(bytes, &mut ours), speed(bytes, &mut peer)));
        let (ours, peer) = (median(turns.map(|it| it.0)), median(turns.map(|it| it.1)));
        let ratio = median(turns.map(|(ours, peer)| ours / peer));
        self.rows.push(format!(
            "| {task} | {set} | {ours:.1} | {peer_name} | {peer:.1} | {ratio:.2}× |"
        ));
        true
    }

    pub fn finish(mut self) {
        self.criterion.final_summary();
        self.rows.sort();
        println!("\n| Ours | Passages | MB/s | Peer | MB/s | Ratio |\n|---|---|--:|---|--:|--:|");
        self.rows.iter().for_each(|row| println!("{row}"));
    }
}

/// In MB/s, after one pass that takes the cache back from the other contender.
fn speed(bytes: usize, mut pass: impl FnMut()) -> f64 {
    pass();
    let (start, mut passes) = (Instant::now(), 0);
    while start.elapsed() < TURN {
        pass();
        passes += 1;
    }
    (passes * bytes) as f64 / 1e6 / start.elapsed().as_secs_f64()
}

fn median(mut values: [f64; TURNS]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[TURNS / 2]
}
